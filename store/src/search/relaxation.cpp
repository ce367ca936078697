// A constraint e <= 0 implies l <= 0 for each linear l that is nowhere above e. Such an l is a sum
// with one part for each variable's polynomial, and one for each other term.

#include "relaxation.hpp"

#include <map>
#include <unordered_map>

#include "../expr/calls.hpp"
#include "squares.hpp"
#include "univariate.hpp"

namespace clpq::detail {
namespace {

// Higher powers of a variable are bounded one by one, and not as a polynomial.
constexpr std::int64_t highest_joint_degree = 64;
// A longer end of a range is weakened, so that bounds which feed on each other stay short.
constexpr std::size_t longest_end_bits = 8192;
// Roots are enclosed to within 1 over this.
constexpr std::int64_t root_grid = std::int64_t{1} << 32;
// The rows of one round narrow the ranges for the next. Further rounds follow only while they give
// ranges new finite ends.
constexpr std::size_t least_relaxation_rounds = 2;

// Which linear function stands in for a term: a constant, or one of two with a slope.
enum class Fit : std::uint8_t { flat, first, second };

Extended longest_end() { return {0, power(2, longest_end_bits, Integer::max_bits)}; }

Extended short_lower_end(const Extended& end) {
  if (end.value.bits() <= longest_end_bits) return end;
  const Integer whole = floor(end.value);
  if (whole.bits() <= longest_end_bits) return {0, whole};
  return whole.sign() > 0 ? longest_end() : Extended{-1};
}

ValueRange shortened(const ValueRange& a) {
  return {short_lower_end(a.low), -short_lower_end(-a.high)};
}

ValueRange magnitude_of(const ValueRange& a) {
  return {std::max({a.low, -a.high, Extended()}), std::max(a.high, -a.low)};
}

ValueRange reciprocal_range(const ValueRange& a) {
  if (a.low.sign() * a.high.sign() < 0 || a.low.sign() + a.high.sign() == 0) return {};
  const auto inverse = [](const Extended& end, int at_zero) {
    if (!end.is_finite()) return Extended();
    return end.sign() == 0 ? Extended{at_zero} : Extended{0, 1 / end.value};
  };
  return {inverse(a.high, -1), inverse(a.low, 1)};
}

// Encloses base^n, for a whole n.
ValueRange whole_power(ValueRange base, Integer n, Monitor& monitor) {
  if (n.sign() < 0) return reciprocal_range(whole_power(base, -n, monitor));
  const auto of_end = [&](const Extended& end) {
    if (!end.is_finite()) return ValueRange{end, end};
    ValueRange result = ValueRange::at(1);
    ValueRange square = ValueRange::at(end.value);
    for (Integer rest = n; !rest.is_zero(); rest = floor_div(rest, 2), monitor.step()) {
      if (!is_even(rest)) result = shortened(result * square);
      square = shortened(square * square);
    }
    return result;
  };
  if (n.is_zero()) return ValueRange::at(1);
  if (is_even(n)) base = magnitude_of(base);
  return {of_end(base.low).low, of_end(base.high).high};
}

// Encloses the root of a nonnegative end. A rational root is found exactly.
ValueRange root_of(const Extended& end, const Integer& degree, Monitor& monitor) {
  if (!end.is_finite()) return {end, end};
  const Integer grid = end.value.denominator() * root_grid;
  const auto power_at = [&](const Integer& numerator) {
    return whole_power(ValueRange::at({numerator, grid}), degree, monitor);
  };
  Integer low = 0;
  Integer high = grid;
  for (; power_at(high).low <= end; high *= 2) {
    if (high.bits() > longest_end_bits) return {{}, {1}};
  }
  while (high - low > 1) {
    const Integer middle = floor_div(low + high, 2);
    const ValueRange value = power_at(middle);
    if (value.low <= end && value.high > end) break;
    (value.high <= end ? low : high) = middle;
  }
  if (power_at(low).low == end) high = low;
  return {{0, {low, grid}}, {0, {high, grid}}};
}

ValueRange power_range(ValueRange base, const ValueRange& exponent, Monitor& monitor) {
  const auto& [low, high] = exponent;
  if (low == high && low.value.is_integer())
    return whole_power(base, low.value.numerator(), monitor);
  // An even root is defined only where its base is not negative.
  if (low == high && is_even(low.value.denominator())) {
    base = {std::max(base.low, Extended()), std::max(base.high, Extended())};
  }
  if (base.low.sign() < 0) return {};
  if (low == high) {
    const Integer& degree = low.value.denominator();
    const ValueRange root{root_of(base.low, degree, monitor).low,
                          root_of(base.high, degree, monitor).high};
    return whole_power(root, low.value.numerator(), monitor);
  }
  // A power of a nonnegative base is monotone in each argument, so it is extreme at the corners.
  const Extended one{0, 1};
  const auto at = [&](const Extended& end, const Integer& n) {
    if (end.is_finite()) return whole_power(base, n, monitor);
    const bool may_vanish = end.sign() > 0 ? base.low < one : base.high > one;
    const bool may_grow = end.sign() > 0 ? base.high > one : base.low < one;
    // On the side of 1 that neither holds for, the other end of the exponent decides.
    return ValueRange{may_vanish ? Extended() : Extended{1}, may_grow ? Extended{1} : Extended()};
  };
  if (base.low == one && base.high == one) return base;
  const ValueRange first = at(low, floor(low.value));
  const ValueRange last = at(high, ceil(high.value));
  return {std::max(Extended(), std::min(first.low, last.low)), std::max(first.high, last.high)};
}

// The variable and the degree, if the term is a power of one variable.
std::optional<std::pair<Var, std::size_t>> as_monomial(const NonlinearTerm& term) {
  const Expr& base = term.arguments().front();
  const Expr& exponent = term.arguments().back();
  if (term.op() != Operator::power || !exponent.is_constant() || base.terms().size() != 1)
    return std::nullopt;
  const Rational& n = exponent.constant();
  const Var var = base.terms()[0].var;
  if (!identical(base, var) || !n.is_integer() || n < 2 || n > highest_joint_degree)
    return std::nullopt;
  return std::pair(var, static_cast<std::size_t>(Word::of(n.numerator())));
}

// Bounds expressions under a solver that does not change meanwhile.
class Estimator {
 public:
  Estimator(std::span<const Col> integers, Solver& solver, Monitor& monitor)
      : integers_(integers), solver_(solver), monitor_(monitor) {}

  // Returns a linear expression that is at most sign * expr, if it finds one.
  std::optional<Expr> below(const Expr& expr, int sign, Fit fit) {
    std::vector<Expr> parts{Expr(expr.terms(), expr.constant()) * sign};
    std::map<Var, Univariate> polynomials;
    for (const NonlinearTerm& term : expr.nonlinear_terms()) {
      monitor_.step();
      const Rational coefficient = sign * term.coefficient();
      if (const auto monomial = as_monomial(term)) {
        Univariate& polynomial = polynomials[monomial->first];
        polynomial.resize(std::max(polynomial.size(), monomial->second + 1));
        polynomial[monomial->second] += coefficient;
      } else if (!coefficient.is_zero()) {
        const auto part = below_call(term, coefficient.sign(), fit);
        if (!part) return std::nullopt;
        parts.push_back(*part * abs(coefficient));
      }
    }
    // For any slope s, p(x) is at least s*x plus the least value of p(x) - s*x. The flat fit takes
    // the slope that cancels the variable's linear term.
    for (auto& [var, polynomial] : polynomials) {
      const ValueRange range = of_variable(var);
      const Rational slope =
          fit == Fit::flat ? -sign * expr.coefficient(var) : slope_on(polynomial, range);
      polynomial[1] = -slope;
      const Extended least = is_integer(var) ? least_at_integers(polynomial, range, monitor_)
                                             : lower_bound_on(polynomial, range);
      if (!least.is_finite()) return std::nullopt;
      parts.push_back(Expr(var) * slope + least.value);
    }
    return sum(parts);
  }

  // The same for an expression whose quadratic part is convex. Each square is at least its tangent
  // where it is least.
  std::optional<Expr> below_by_squares(const Expr& expr) {
    const auto completed = complete_squares(expr, monitor_);
    if (!completed) return std::nullopt;
    std::optional<Expr> linear = below(completed->rest, 1, Fit::flat);
    if (!linear) return std::nullopt;
    for (const auto& [weight, base] : completed->squares) {
      const ValueRange range = of(base);
      const Rational nearest = std::clamp(Extended(), range.low, range.high).value;
      *linear += (base * 2 - nearest) * (weight * nearest);
    }
    return linear;
  }

  // The number of finite ends among the ranges that have been asked for.
  [[nodiscard]] std::size_t finite_ends() const noexcept { return finite_ends_; }

 private:
  [[nodiscard]] bool is_integer(Var var) const {
    return std::ranges::binary_search(integers_, col_of(var));
  }

  // The slope of the chord over the range, or over one step from its only end.
  static Rational slope_on(const Univariate& polynomial, const ValueRange& range) {
    const auto& [low, high] = range;
    if (low == high || (!low.is_finite() && !high.is_finite())) return 0;
    const Rational from = low.is_finite() ? low.value : high.value - 1;
    const Rational to = high.is_finite() ? high.value : low.value + 1;
    return floor_if_long((value_at(polynomial, to) - value_at(polynomial, from)) / (to - from));
  }
  static Rational floor_if_long(const Rational& slope) {
    return Word::is_big(slope.denominator()) ? floor(slope) : slope;
  }

  std::optional<Expr> below_call(const NonlinearTerm& term, int sign, Fit fit) {
    if (fit != Fit::flat && !is_nested(term)) {
      if (auto sloped = sloped_below(term, sign, fit == Fit::first)) return sloped;
    }
    const ValueRange range = of_call(term);
    const Extended least = sign > 0 ? range.low : -range.high;
    return least.is_finite() ? std::optional<Expr>(least.value) : std::nullopt;
  }

  // The term's arguments are linear.
  std::optional<Expr> sloped_below(const NonlinearTerm& term, int sign, bool is_first) {
    const Operator op = term.op();
    const Expr& a = term.arguments().front();
    if (op == Operator::multiply) {
      // (a - p) * (b - q) is not negative if p and q are both lower or both upper ends (McCormick).
      const Expr b = term.arguments().back() * sign;
      const ValueRange of_a = of(a);
      const ValueRange of_b = sign > 0 ? of(term.arguments().back()) : -of(term.arguments().back());
      const Extended& p = is_first ? of_a.low : of_a.high;
      const Extended& q = is_first ? of_b.low : of_b.high;
      if (!p.is_finite() || !q.is_finite()) return std::nullopt;
      return a * q.value + b * p.value - p.value * q.value;
    }
    if (op != Operator::abs && op != Operator::min && op != Operator::max) return std::nullopt;
    // The term times the sign is the greater or the lesser of two linear expressions.
    Expr one = a * sign;
    const Expr other = op == Operator::abs ? -one : term.arguments().back() * sign;
    const ValueRange lead = of(one - other);
    if ((op == Operator::min) == (sign < 0)) {
      if (lead.low.sign() >= 0) return one;
      return lead.high.sign() <= 0 || is_first ? other : one;
    }
    if (lead.high.is_finite() && (is_first || !lead.low.is_finite()) && lead.low.sign() < 0)
      return one - std::max(lead.high.value, Rational());
    if (!lead.low.is_finite()) return std::nullopt;
    return other + std::min(lead.low.value, Rational());
  }

  ValueRange counted(const ValueRange& range) {
    finite_ends_ += (range.low.is_finite() ? 1U : 0U) + (range.high.is_finite() ? 1U : 0U);
    return shortened(range);
  }

  ValueRange of_variable(Var var) {
    if (const auto known = variables_.find(var); known != variables_.end()) return known->second;
    ValueRange range = counted(linear_range(var, solver_, monitor_));
    if (is_integer(var)) {
      range.low.value = ceil(range.low.value);
      range.high.value = floor(range.high.value);
      // Without a whole value there is no solution, and any range will do.
      range.high = std::max(range.low, range.high);
    }
    return variables_[var] = range;
  }

  ValueRange of(const Expr& expr) {
    if (expr.is_linear() && expr.terms().size() == 1) {
      const auto& [coefficient, var] = expr.terms()[0];
      return of_variable(var) * ValueRange::at(coefficient) + ValueRange::at(expr.constant());
    }
    if (expr.is_linear()) return counted(linear_range(expr, solver_, monitor_));
    const auto least = [&](int sign) {
      const auto linear = below(expr, sign, Fit::flat);
      return linear ? of(*linear).low : Extended{-1};
    };
    const Extended low = least(1);
    return {low, std::max(low, -least(-1))};
  }

  ValueRange of_call(const NonlinearTerm& term) {
    if (const auto known = calls_.find(call_id(term)); known != calls_.end())
      return known->second.second;
    const ValueRange range = shortened(evaluate(term));
    calls_.try_emplace(call_id(term), term, range);
    return range;
  }

  ValueRange evaluate(const NonlinearTerm& term) {
    const Operator op = term.op();
    if (op > Operator::abs) return op == Operator::tan ? ValueRange() : ValueRange{{0, -1}, {0, 1}};
    const ValueRange a = of(term.arguments().front());
    if (op == Operator::abs) return magnitude_of(a);
    const ValueRange b = of(term.arguments().back());
    switch (op) {
      case Operator::multiply: return a * b;
      case Operator::divide: return a * reciprocal_range(b);
      case Operator::min: return {std::min(a.low, b.low), std::min(a.high, b.high)};
      case Operator::max: return {std::max(a.low, b.low), std::max(a.high, b.high)};
      default: return power_range(a, b, monitor_);
    }
  }

  std::span<const Col> integers_;
  Solver& solver_;
  Monitor& monitor_;
  std::unordered_map<Var, ValueRange> variables_;
  // Each entry holds its term, so that the key stays valid.
  std::unordered_map<CallId, std::pair<NonlinearTerm, ValueRange>> calls_;
  std::size_t finite_ends_ = 0;
};

void append_relaxation(const Constraint& constraint, Estimator& estimator, Rows& rows,
                       Monitor& monitor) {
  if (constraint.relation() == Relation::not_equal) return;
  for (const int sign : {1, -1}) {
    Relation relation = sign > 0 ? constraint.relation() : mirrored(constraint.relation());
    if (relation == Relation::equal) relation = Relation::less_equal;
    if (relation != Relation::less_equal && relation != Relation::less) continue;
    if (const auto linear = estimator.below_by_squares(constraint.expr() * sign))
      fill_row(rows.emplace_back(), *linear, relation, monitor);
    std::optional<Expr> previous;
    for (const Fit fit : {Fit::flat, Fit::first, Fit::second}) {
      std::optional<Expr> linear = estimator.below(constraint.expr(), sign, fit);
      if (!linear || (previous && identical(*previous, *linear))) continue;
      fill_row(rows.emplace_back(), *linear, relation, monitor);
      previous = std::move(linear);
    }
  }
}

}  // namespace

ValueRange linear_range(const Expr& expr, Solver& solver, Monitor& monitor) {
  if (expr.terms().empty()) return ValueRange::at(expr.constant());
  const Integer scale = common_denominator(expr, monitor);
  Row form = scaled_form(expr, scale, monitor);
  const auto least = [&] {
    const Optimum optimum = solver.infimum(form, {}, monitor);
    return optimum.has_value() ? Extended{0, optimum.value / scale} : Extended{-1};
  };
  const Extended low = least();
  negate_form(form);
  return {low, -least()};
}

Vars nonlinear_variables(std::span<const Constraint> constraints) {
  Vars vars;
  for (const Constraint& constraint : constraints) {
    for_each_call(constraint.expr(), [&](const NonlinearTerm& call) {
      for (const Expr& argument : call.arguments()) {
        for (const Term& term : argument.terms()) vars.push_back(term.var);
      }
    });
  }
  std::ranges::sort(vars, {}, col_of);
  vars.erase(std::ranges::unique(vars, {}, col_of).begin(), vars.end());
  return vars;
}

bool tell_relaxation(std::span<const Constraint> constraints, std::span<const Col> integers,
                     Solver& solver, Monitor& monitor) {
  for (std::size_t round = 1, finite_ends = 0;; ++round) {
    Estimator estimator(integers, solver, monitor);
    Rows rows;
    for (const Constraint& each : constraints) append_relaxation(each, estimator, rows, monitor);
    for (Row& row : rows) solver.post(std::move(row));
    if (!solver.settle(monitor)) return false;
    if (round >= least_relaxation_rounds && estimator.finite_ends() <= finite_ends) return true;
    finite_ends = std::max(finite_ends, estimator.finite_ends());
  }
}

}  // namespace clpq::detail
