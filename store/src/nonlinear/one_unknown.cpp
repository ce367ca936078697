// Each choice of sides for the calls of abs, min and max is a case, in which the expression is a
// quotient of polynomials. The roots of its numerator are candidates, and evaluating the whole
// expression at a candidate decides.
//
// The sine, cosine and tangent of a nonzero rational are transcendental. So a polynomial in one of
// them is zero only where the argument is zero, or where all its coefficients are.

#include "one_unknown.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "expander.hpp"

namespace clpq::detail {
namespace {

constexpr Atom unknown_atom{0};
constexpr Atom trigonometric_atom{1};
// Beyond these, the equation waits. FLINT takes some 20 ms, in one call, at the highest degree.
constexpr std::size_t most_cases = 4096;
constexpr std::int64_t highest_degree = 4096;

// Thrown for an expression that this file cannot solve.
struct Undecided {};

struct Fraction {
  Polynomial above;
  Polynomial below{Rational(1)};

  [[nodiscard]] bool is_zero() const noexcept { return above.monomials().empty(); }
  [[nodiscard]] bool is_constant() const noexcept {
    return is_zero() || (above.is_constant() && below.is_constant());
  }
};

Integer exponent_of(const Polynomial::Monomial& monomial, Atom atom) {
  const auto* const found = std::ranges::find(monomial.factors, atom, &Polynomial::Factor::atom);
  return found != monomial.factors.end() ? found->exponent : 0;
}

bool has_atom(const Polynomial& polynomial, Atom atom) {
  return std::ranges::any_of(polynomial.monomials(),
                             [&](const auto& each) { return !exponent_of(each, atom).is_zero(); });
}

// Evaluates an expression in one case, or at one value. Throws DivisionByZero or Undecided.
class Case {
 public:
  // `sides` answers the questions that the range leaves open, and grows when it runs out.
  Case(Polynomial unknown, std::vector<bool>& sides, Monitor& monitor)
      : unknown_(std::move(unknown)), sides_(sides), monitor_(monitor) {}

  Fraction value(const Expr& expr) {
    std::vector<Polynomial::Monomial> whole{{expr.constant()}};
    const auto add_whole = [&](const Rational& factor, const Polynomial& addend) {
      for (const auto& [coefficient, factors] : addend.monomials())
        whole.push_back({coefficient * factor, factors});
    };
    for (const Term& term : expr.terms()) add_whole(term.coefficient, unknown_);
    Fraction rest;
    for (const NonlinearTerm& term : expr.nonlinear_terms()) {
      if (!known_.contains(call_id(term))) known_.emplace(call_id(term), call(term));
      const Fraction& addend = known_.at(call_id(term));
      if (addend.below.is_constant()) {
        add_whole(term.coefficient() / addend.below.constant(), addend.above);
      } else {
        rest = plus(rest, term.coefficient(), addend);
      }
    }
    return plus({{std::move(whole), monitor_}}, 1, rest);
  }

  Interval range;                 // The case lies within this.
  bool range_is_exact = true;     // False if the case also rests on the sign of a curve.
  std::optional<Fraction> angle;  // The argument of the trigonometric atom.
  Operator angle_op{};

 private:
  Fraction plus(const Fraction& a, const Rational& factor, const Fraction& b) {
    if (b.is_zero()) return a;
    return {
        a.above.times(b.below, monitor_).plus(factor, b.above.times(a.below, monitor_), monitor_),
        a.below.times(b.below, monitor_)};
  }
  static Fraction inverse(Fraction a) {
    if (a.is_zero()) throw DivisionByZero();
    return {std::move(a.below), std::move(a.above)};
  }

  Fraction call(const NonlinearTerm& term) {
    const Operator op = term.op();
    Fraction a = value(term.arguments().front());
    if (op > Operator::abs) return trigonometric(term, std::move(a));
    Fraction b = op == Operator::abs ? plus({}, -1, a) : value(term.arguments().back());
    if (op >= Operator::min) return is_nonnegative(plus(a, -1, b)) == (op == Operator::min) ? b : a;
    if (op == Operator::power) {
      const Expr& exponent = term.arguments().back();
      if (!exponent.is_constant() || !exponent.constant().is_integer()) throw Undecided();
      const Integer& n = exponent.constant().numerator();
      if (n.sign() < 0) a = inverse(std::move(a));
      return {a.above.to_the(abs(n), monitor_), a.below.to_the(abs(n), monitor_)};
    }
    if (op == Operator::divide) b = inverse(std::move(b));
    return {a.above.times(b.above, monitor_), a.below.times(b.below, monitor_)};
  }

  Fraction trigonometric(const NonlinearTerm& term, Fraction argument) {
    require_algebraic(argument);
    if (argument.is_zero()) return {Polynomial(term.op() == Operator::cos ? 1 : 0)};
    if (angle && (angle_op != term.op() || !plus(*angle, -1, argument).is_zero()))
      throw Undecided();
    angle = std::move(argument);
    angle_op = term.op();
    return {Polynomial(trigonometric_atom)};
  }

  static void require_algebraic(const Fraction& a) {
    if (has_atom(a.above, trigonometric_atom) || has_atom(a.below, trigonometric_atom))
      throw Undecided();
  }

  bool is_nonnegative(const Fraction& guard) {
    require_algebraic(guard);
    if (guard.is_constant())
      return guard.above.constant().sign() * guard.below.constant().sign() >= 0;
    const auto& [slope, factors] = guard.above.monomials().back();
    if (!guard.below.is_constant() || !factors[0].exponent.is_one()) {
      range_is_exact = false;
      return choose();
    }
    const Rational corner = -guard.above.constant() / slope;
    const bool rises = slope.sign() == guard.below.constant().sign();
    if (range.low && *range.low >= corner) return rises;
    if (range.high && *range.high <= corner) return !rises;
    const bool is_above = choose();
    (is_above ? range.low : range.high) = corner;
    return is_above == rises;
  }

  bool choose() {
    if (asked_ == sides_.size()) sides_.push_back(false);
    return sides_[asked_++];
  }

  Polynomial unknown_;
  std::vector<bool>& sides_;
  std::size_t asked_ = 0;
  Monitor& monitor_;
  std::unordered_map<CallId, Fraction> known_;
};

class Search {
 public:
  Search(const Expr& expr, Monitor& monitor) : expr_(expr), monitor_(monitor) {}

  Solutions run() {
    if (variables(expr_).empty()) return is_solution(0) ? Solutions{{{}}} : Solutions{};
    std::vector<bool> sides;
    for (std::size_t cases = 0;; ++cases) {
      if (cases == most_cases) throw Undecided();
      examine(sides);
      while (!sides.empty() && sides.back()) sides.pop_back();
      if (sides.empty()) break;
      sides.back() = true;
    }
    for (const Rational& candidate : candidates_) {
      if (is_solution(candidate)) found_.pieces.push_back({candidate, candidate});
    }
    merge_pieces();
    return std::move(found_);
  }

 private:
  bool is_solution(const Rational& candidate) {
    std::vector<bool> no_sides;
    try {
      return Case(Polynomial(candidate), no_sides, monitor_).value(expr_).is_zero();
    } catch (const DivisionByZero&) {
      return false;
    }
  }

  void examine(std::vector<bool>& sides) {
    Case one(Polynomial(unknown_atom), sides, monitor_);
    Fraction whole;
    try {
      whole = one.value(expr_);
    } catch (const DivisionByZero&) {
      return;
    }
    if (one.angle && one.angle->is_constant()) throw Undecided();
    if (whole.is_zero()) {
      if (!one.range_is_exact) throw Undecided();
      found_.pieces.push_back(one.range);
      return;
    }
    add_roots(whole.above);
    if (!has_atom(whole.above, trigonometric_atom)) return;
    add_roots(one.angle->above);
    if (wants_reals() && !is_out_of_reach(whole.above, one.angle_op))
      found_.may_have_irrational = true;
  }

  [[nodiscard]] bool wants_reals() const { return monitor_.control().irrational_is_error; }

  // Whether the polynomial equates a sine or cosine with a number beyond 1.
  static bool is_out_of_reach(const Polynomial& polynomial, Operator op) {
    const auto& [coefficient, factors] = polynomial.monomials().back();
    return op != Operator::tan && polynomial.monomials().size() == 2 && factors.size() == 1 &&
           abs(polynomial.constant()) > abs(coefficient);
  }

  // Takes one coefficient of the polynomial in the trigonometric atom, as x^least * p(x^stride).
  void add_roots(const Polynomial& polynomial) {
    std::vector<std::pair<Integer, Rational>> terms;
    const Integer level = exponent_of(polynomial.monomials()[0], trigonometric_atom);
    for (const Polynomial::Monomial& each : polynomial.monomials()) {
      if (exponent_of(each, trigonometric_atom) == level)
        terms.emplace_back(exponent_of(each, unknown_atom), each.coefficient);
    }
    std::ranges::sort(terms);
    const Integer least = terms[0].first;
    if (!least.is_zero()) candidates_.insert(0);
    if (terms.size() == 1) return;
    Integer stride;
    Integer scale = 1;
    for (const auto& [exponent, coefficient] : terms) {
      stride = gcd(stride, exponent - least);
      check_number(monitor_, scale = lcm(scale, coefficient.denominator()));
    }
    std::vector<Integer> dense;
    for (const auto& [exponent, coefficient] : terms) {
      const Integer degree = floor_div(exponent - least, stride);
      if (degree > highest_degree) throw Undecided();
      dense.resize(static_cast<std::size_t>(Word::of(degree)));
      dense.push_back((coefficient * scale).numerator());
    }
    const std::vector<Rational> roots = rational_roots(dense, monitor_);
    if (wants_reals() && count_real_roots(dense) > roots.size()) found_.may_have_irrational = true;
    for (const Rational& root : roots) add_radicals(root, stride);
  }

  void add_radicals(const Rational& radicand, const Integer& degree) {
    if (const auto root = exact_root(radicand, degree)) {
      candidates_.insert(*root);
      if (is_even(degree)) candidates_.insert(-*root);
    } else if (wants_reals() && (radicand.sign() > 0 || !is_even(degree))) {
      found_.may_have_irrational = true;
    }
  }

  // A missing lower end sorts first.
  void merge_pieces() {
    std::ranges::sort(found_.pieces, {}, &Interval::low);
    std::vector<Interval> merged;
    for (Interval& piece : found_.pieces) {
      if (merged.empty() || (merged.back().high && merged.back().high < piece.low)) {
        merged.push_back(std::move(piece));
      } else if (merged.back().high && (!piece.high || piece.high > merged.back().high)) {
        merged.back().high = std::move(piece.high);
      }
    }
    found_.pieces = std::move(merged);
  }

  const Expr& expr_;
  Monitor& monitor_;
  std::set<Rational> candidates_;
  Solutions found_;
};

}  // namespace

std::optional<Solutions> solve_for_one(const Expr& expr, Monitor& monitor) {
  try {
    return Search(expr, monitor).run();
  } catch (const Undecided&) {
    return std::nullopt;
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
}

}  // namespace clpq::detail
