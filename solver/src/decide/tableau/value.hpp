#pragma once

#include "../../number/arithmetic.hpp"

namespace clpq::detail {

/// (real + delta*d) / denominator, where d is a positive infinitesimal.
/// The denominator is positive; the fraction need not be in lowest terms.
struct Value {
  Integer real{};
  Integer delta{};
  Integer denominator = 1;

  [[nodiscard]] Rational real_part() const { return {real, denominator}; }
  [[nodiscard]] int sign() const noexcept { return real.is_zero() ? delta.sign() : real.sign(); }
};

/// The sign of a - b.
inline int compare(const Value& a, const Value& b) {
  const int by_real = compare_products(a.real, b.denominator, b.real, a.denominator);
  return by_real != 0 ? by_real : compare_products(a.delta, b.denominator, b.delta, a.denominator);
}

inline Value operator-(Value a) noexcept {
  negate(a.real);
  negate(a.delta);
  return a;
}

/// Rounds down to a value whose two parts are whole. If the real part had to be rounded, the
/// infinitesimal part of the result is zero.
inline Value round_down(const Value& a) {
  if (a.denominator.is_one()) return a;
  Integer real = floor_div(a.real, a.denominator);
  if (real * a.denominator != a.real) return {std::move(real)};
  return {std::move(real), floor_div(a.delta, a.denominator)};
}

}  // namespace clpq::detail
