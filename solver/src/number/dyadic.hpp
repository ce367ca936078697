#pragma once

// Fractions whose denominators are powers of two. Sums of them stay short.

#include <cmath>

#include "arithmetic.hpp"

namespace clpq::detail {

inline Rational two_to(std::int64_t exponent) {
  constexpr std::int64_t word_bits = 62;
  if (std::abs(exponent) >= word_bits) return power(2, exponent, Integer::max_bits);
  const Integer size = std::int64_t{1} << std::abs(exponent);
  return exponent < 0 ? Word::fraction(1, size) : size;
}

/// The base-2 logarithm of the magnitude of a nonzero number, with an error below 1.
inline std::int64_t rough_log2(const Rational& a) noexcept {
  return static_cast<std::int64_t>(a.numerator().bits()) -
         static_cast<std::int64_t>(a.denominator().bits());
}

/// The multiple of 2^exponent that is nearest to `a`.
inline Rational round_to_multiple(const Rational& a, std::int64_t exponent) {
  const Rational unit = two_to(exponent);
  const Integer divisor = a.denominator() * unit.numerator();
  return floor_div(2 * a.numerator() * unit.denominator() + divisor, 2 * divisor) * unit;
}

/// The exact value of a finite double.
inline Rational exact_value(double a) {
  constexpr int digits = 53;
  int exponent = 0;
  const auto mantissa = static_cast<std::int64_t>(std::ldexp(std::frexp(a, &exponent), digits));
  return mantissa * two_to(exponent - digits);
}

/// a / divisor, which is quick for the usual divisors 1 and -1.
inline Rational divided(const Rational& a, const Integer& divisor) {
  if (divisor.is_one()) return a;
  return divisor == -1 ? -a : a / divisor;
}

/// a / divisor, roughly; it may overflow to infinity.
inline double ratio(const Rational& a, const Integer& divisor) {
  return ratio(a.numerator(), a.denominator() * divisor);
}

}  // namespace clpq::detail
