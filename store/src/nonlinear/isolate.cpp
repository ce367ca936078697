#include "isolate.hpp"

#include <algorithm>

namespace clpq::detail {
namespace {

using Kind = Isolation::Kind;

// The outcome when no rational value of `unknown` solves the equation.
Isolation irrational(const Expr& unknown) {
  return {is_rational_valued(unknown) ? Kind::irrational : Kind::waits};
}

// unknown^exponent = value. A root of even degree is the nonnegative one.
Isolation isolate_base(const Expr& unknown, const Rational& exponent, const Rational& value,
                       Monitor& monitor) {
  if (value.is_zero()) return {exponent.sign() > 0 ? Kind::solved : Kind::impossible, unknown};
  const bool loses_sign = is_even(exponent.numerator());
  if (value.sign() < 0 && (loses_sign || is_even(exponent.denominator()))) {
    return {Kind::impossible};
  }
  const auto root = exact_root(value, abs(exponent.numerator()));
  if (!root) return irrational(unknown);
  if (loses_sign && exponent.is_integer()) return {Kind::waits};
  const Integer degree = exponent.sign() * exponent.denominator();
  const Rational size = power(*root, degree, monitor.limits().number_bits);
  return {Kind::solved, (loses_sign ? abs(unknown) : unknown) - size};
}

// base^unknown = value, where the base is not 1.
Isolation isolate_exponent(const Rational& base, const Expr& unknown, const Rational& value) {
  if (base.is_zero()) {
    if (value == 1) return {Kind::solved, unknown};
    return {value.is_zero() ? Kind::waits : Kind::impossible};
  }
  if (base == -1) return {abs(value) == 1 ? Kind::waits : Kind::impossible};
  if (value.is_zero() || (value.sign() < 0 && base.sign() > 0)) return {Kind::impossible};
  const auto exponent = exact_logarithm(abs(base), abs(value));
  if (!exponent) return irrational(unknown);
  if (base.sign() < 0 &&
      (is_even(exponent->denominator()) || is_even(exponent->numerator()) != (value.sign() > 0))) {
    return {Kind::impossible};
  }
  return {Kind::solved, unknown - *exponent};
}

}  // namespace

Isolation isolate(const Polynomial& polynomial, const Expander& expander, Monitor& monitor) {
  const Rational constant = polynomial.constant();
  const auto& [coefficient, factors] = polynomial.monomials().back();
  if (polynomial.monomials().size() != (constant.is_zero() ? 1 : 2)) return {};
  const auto divides = [](const Polynomial::Factor& factor) { return factor.exponent.sign() < 0; };
  if (constant.is_zero() && std::ranges::all_of(factors, divides)) return {Kind::impossible};
  if (factors.size() != 1) return {};
  const Rational value = -constant / coefficient;
  const Expr& atom = expander.meaning(factors[0].atom);
  if (!factors[0].exponent.is_one()) return isolate_base(atom, factors[0].exponent, value, monitor);

  const NonlinearTerm& call = atom.nonlinear_terms().front();
  if (call.op() != Operator::power) return {};
  const Expr& base = call.arguments()[0];
  const Expr& exponent = call.arguments()[1];
  // A power of two numbers that is left as it is has no rational value.
  if (base.is_constant() && exponent.is_constant()) return {Kind::impossible};
  if (base.is_constant()) return isolate_exponent(base.constant(), exponent, value);
  if (exponent.is_constant()) return isolate_base(base, exponent.constant(), value, monitor);
  return {};
}

}  // namespace clpq::detail
