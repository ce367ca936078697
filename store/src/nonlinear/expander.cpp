#include "expander.hpp"

#include <algorithm>

namespace clpq::detail {
namespace {

using Monomial = Polynomial::Monomial;

// Halving keeps a long product within Expr::max_nesting.
Expr product_of(std::span<const Expr> factors) {
  if (factors.size() <= 1) return factors.empty() ? 1 : factors[0];
  // A shorter product nests to the left, as it is written.
  constexpr std::size_t longest_flat = 16;
  const std::size_t left = factors.size() > longest_flat ? factors.size() / 2 : factors.size() - 1;
  return {Operator::multiply, {product_of(factors.first(left)), product_of(factors.subspan(left))}};
}

bool has_whole_exponent(const NonlinearTerm& power) {
  const Expr& exponent = power.arguments().back();
  return exponent.is_constant() && exponent.constant().is_integer();
}

// Whether the normal form writes its divisors in the shape of `divisor`.
bool is_product_of_factors(const Expr& divisor) {
  if (divisor.nonlinear_terms().size() != 1 || !divisor.terms().empty() ||
      !divisor.constant().is_zero()) {
    return false;
  }
  const NonlinearTerm& term = divisor.nonlinear_terms()[0];
  return term.op() == Operator::multiply ||
         (term.op() == Operator::power && has_whole_exponent(term) &&
          term.arguments()[1].constant().sign() > 0);
}

// Whether `expr` has an algebraic value at every rational point at which it is defined.
bool is_algebraic_valued(const Expr& expr) {
  bool is_algebraic = true;
  for_each_call(expr, [&](const NonlinearTerm& term) {
    if (term.op() > Operator::abs ||
        (term.op() == Operator::power && !term.arguments().back().is_linear()))
      is_algebraic = false;
  });
  return is_algebraic;
}

}  // namespace

std::optional<Polynomial> Expander::expand(const Expr& expr) {
  known_calls_.clear();
  try {
    return sum_of(expr);
  } catch (const DivisionByZero&) {
    return std::nullopt;
  }
}

Polynomial Expander::sum_of(const Expr& expr) {
  std::vector<Monomial> monomials{{expr.constant()}};
  for (const auto& [coefficient, var] : expr.terms()) {
    Expr image = image_(var);
    monomials.push_back(image.is_constant()
                            ? Monomial{coefficient * image.constant()}
                            : Monomial{coefficient, {{atom_for(std::move(image)), 1}}});
  }
  const std::size_t maximum = monitor_->limits().polynomial_terms;
  const std::size_t written = monomials.size() + expr.nonlinear_terms().size();
  for (const NonlinearTerm& term : expr.nonlinear_terms()) {
    const Polynomial value = remembered(term, false);
    for (const auto& [coefficient, factors] : value.monomials()) {
      monomials.push_back({coefficient * term.coefficient(), factors});
    }
    if (monomials.size() > std::max(maximum, written)) {
      throw LimitExceeded(Limit::polynomial_terms, maximum);
    }
  }
  return {std::move(monomials), *monitor_};
}

// A product is inverted factor by factor. So expanding a normal form gives that form again.
Polynomial Expander::reciprocal_of(const Expr& divisor) {
  if (!is_product_of_factors(divisor))
    return invert(sum_of(divisor), quotients_ == Quotients::fresh);
  const NonlinearTerm& term = divisor.nonlinear_terms()[0];
  return remembered(term, true).times(Polynomial(1 / term.coefficient()), *monitor_);
}

Polynomial Expander::remembered(const NonlinearTerm& term, bool is_divisor) {
  const auto compute = [&] {
    if (!is_divisor) return call(term);
    const Polynomial first = reciprocal_of(term.arguments()[0]);
    const Expr& second = term.arguments()[1];
    return term.op() == Operator::multiply ? first.times(reciprocal_of(second), *monitor_)
                                           : first.to_the(second.constant().numerator(), *monitor_);
  };
  if (!is_nested(term)) return compute();
  const std::pair key(call_id(term), is_divisor);
  const auto known = known_calls_.find(key);
  return known != known_calls_.end() ? known->second : known_calls_[key] = compute();
}

Polynomial Expander::call(const NonlinearTerm& term) {
  const Operator op = term.op();
  const Polynomial a = sum_of(term.arguments().front());
  if (op >= Operator::abs) return unary(op, a);
  if (op == Operator::divide) return a.times(reciprocal_of(term.arguments().back()), *monitor_);
  const Polynomial b = sum_of(term.arguments().back());
  switch (op) {
    case Operator::multiply: return a.times(b, *monitor_);
    case Operator::power: return raise(a, b);
    default: return extremum(op, a, b);
  }
}

Polynomial Expander::unary(Operator op, const Polynomial& a) {
  if (a.is_constant() && op == Operator::abs) return Polynomial(abs(a.constant()));
  // At any other rational, the sine, the cosine and the tangent are transcendental.
  if (a.monomials().empty()) return Polynomial(op == Operator::cos ? 1 : 0);
  Expr argument = write(a);
  if (op == Operator::abs) {
    if (const auto is_nonnegative = reals_.decide(argument, Relation::greater_equal))
      return *is_nonnegative ? a : a.times(Polynomial(Rational(-1)), *monitor_);
  }
  // The poles of the tangent are transcendental.
  const bool may_be_pole = op == Operator::tan && !is_algebraic_valued(argument);
  const Atom atom = atom_for(Expr(op, {std::move(argument)}));
  if (may_be_pole) partial_calls_.insert(meaning(atom));
  return Polynomial(atom);
}

Polynomial Expander::raise(const Polynomial& base, const Polynomial& exponent) {
  const Rational n = exponent.constant();
  if (exponent.is_constant() && n.is_integer()) {
    return (n.sign() < 0 ? invert(base, true) : base).to_the(abs(n.numerator()), *monitor_);
  }
  if (base.is_constant() && base.constant() == 1) return base;
  const bool is_even_root = exponent.is_constant() && is_even(n.denominator());
  if (base.is_constant() && exponent.is_constant()) {
    if (is_even_root && base.constant().sign() < 0) throw DivisionByZero();  // As undefined.
    if (const auto root = exact_root(base.constant(), n.denominator())) {
      return Polynomial(power(*root, n.numerator(), monitor_->limits().number_bits));
    }
  }
  const Atom atom = atom_for(pow(write(base), write(exponent)));
  const bool is_defined = base.is_constant()
                              ? exponent.is_constant() || base.constant().sign() > 0
                              : exponent.is_constant() && n.sign() > 0 && !is_even_root;
  if (is_defined) return Polynomial(atom);
  const auto has_value = reals_.decide(meaning(atom) * 0, Relation::equal);
  if (has_value == false) throw DivisionByZero();  // As undefined.
  if (!has_value) partial_calls_.insert(meaning(atom));
  return Polynomial(atom);
}

Polynomial Expander::invert(const Polynomial& divisor, bool must_record) {
  if (divisor.is_constant()) return Polynomial(1 / divisor.constant());
  if (divisor.monomials().size() > 1) {
    const Expr sum = write(divisor);
    const Polynomial scale(1 / (sum.is_linear() ? sum.terms()[0].coefficient
                                                : sum.nonlinear_terms()[0].coefficient()));
    const Atom atom = atom_for(sum * scale.constant());
    sums_.try_emplace(atom, divisor.times(scale, *monitor_));
    if (must_record) divisors_.insert(meaning(atom));
    return Polynomial(atom).to_the(-1, *monitor_).times(scale, *monitor_);
  }
  Polynomial inverse(1 / divisor.monomials()[0].coefficient);
  for (const auto& [atom, exponent] : divisor.monomials()[0].factors) {
    if (must_record && exponent.sign() > 0) divisors_.insert(meaning(atom));
    const Polynomial base = sums_.contains(atom) ? sums_.at(atom) : Polynomial(atom);
    inverse = inverse.times(base.to_the(-exponent, *monitor_), *monitor_);
  }
  return inverse;
}

Polynomial Expander::extremum(Operator op, const Polynomial& a, const Polynomial& b) {
  Expr first = write(a);
  Expr second = write(b);
  if (identical(first - a.constant(), second - b.constant())) {
    return (a.constant() < b.constant()) == (op == Operator::min) ? a : b;
  }
  // If an operand is undefined, its divisors and powers say so, whichever operand is kept.
  if (first.terms().empty() && second.terms().empty()) {
    if (const auto is_less = reals_.decide(first - second, Relation::less))
      return *is_less == (op == Operator::min) ? a : b;
  }
  if (compare(first, second) < 0) std::swap(first, second);
  return opaque(op, {std::move(first), std::move(second)});
}

Atom Expander::atom_for(Expr meaning) {
  const auto [place, is_new] =
      ids_.try_emplace(std::move(meaning), static_cast<Atom>(atoms_.size()));
  if (is_new) atoms_.emplace_back(place);
  return place->second;
}

Polynomial Expander::opaque(Operator op, std::vector<Expr> arguments) {
  return Polynomial(atom_for(Expr(op, std::move(arguments))));
}

// The factors whose exponents have the given sign.
Expr Expander::write_product(const Monomial& monomial, int sign) const {
  auto factors = monomial.factors;
  factors.erase_if([&](const auto& factor) { return factor.exponent.sign() != sign; });
  std::ranges::sort(factors, ExprOrder(),
                    [&](const auto& factor) -> const Expr& { return meaning(factor.atom); });
  std::vector<Expr> powers;
  for (const auto& [atom, exponent] : factors) {
    powers.push_back(exponent == sign ? meaning(atom) : pow(meaning(atom), abs(exponent)));
  }
  return product_of(powers);
}

Expr Expander::write(const Polynomial& polynomial) const {
  std::vector<std::pair<Expr, Rational>> products;
  for (const Monomial& monomial : polynomial.monomials()) {
    monitor_->step();
    products.emplace_back(write_product(monomial, 1) / write_product(monomial, -1),
                          monomial.coefficient);
  }
  std::ranges::sort(products, ExprOrder(), &std::pair<Expr, Rational>::first);
  std::vector<Expr> addends;
  addends.reserve(products.size());
  for (auto& [product, coefficient] : products) addends.push_back(std::move(product) * coefficient);
  return sum(addends);
}

ExprSet Expander::powers_missing_from(const Expr& normal) const {
  ExprSet missing = partial_calls_;
  std::erase_if(missing,
                [](const Expr& call) { return call.nonlinear_terms()[0].op() != Operator::power; });
  if (missing.empty()) return missing;
  for_each_call(normal, [&](const NonlinearTerm& term) {
    if (term.op() == Operator::power) missing.erase(call_of(term));
  });
  return missing;
}

bool is_rational_valued(const Expr& expr) {
  bool is_rational = true;
  for_each_call(expr, [&](const NonlinearTerm& term) {
    if (term.op() > Operator::abs || (term.op() == Operator::power && !has_whole_exponent(term)))
      is_rational = false;
  });
  return is_rational;
}

}  // namespace clpq::detail
