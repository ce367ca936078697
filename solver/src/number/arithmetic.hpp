#pragma once

// The operations on numbers that rows are made of. Each is inline on words and calls FLINT on
// overflow.

#include <optional>
#include <span>

#include "../support/monitor.hpp"
#include "word.hpp"

namespace clpq::detail {

Integer big_from_int128(Int128 value);
/// `a` must fit 128 bits.
Int128 to_int128(const Integer& a) noexcept;
/// a/b, roughly; it may overflow to infinity.
double big_ratio(const Integer& a, const Integer& b) noexcept;
void big_add_product(Integer& sum, const Integer& a, const Integer& b);
void big_divide_content(std::span<Integer* const> numbers);
Integer big_gcd(const Integer& a, const Integer& b);
Integer big_mul_add(const Integer& a, const Integer& x, const Integer& b, const Integer& y);
void big_divide_exactly(Integer& a, const Integer& divisor);
int big_compare_products(const Integer& a, const Integer& x, const Integer& b, const Integer& y);

void big_check_number(Monitor& monitor, const Integer& number);

/// Throws LimitExceeded if `number` is longer than Limits::number_bits. A word always passes.
/// A long number also counts as work, so that a loop over such numbers heeds the host's Control.
inline void check_number(Monitor& monitor, const Integer& number) {
  if (Word::is_big(number)) big_check_number(monitor, number);
}
inline void check_number(Monitor& monitor, const Rational& number) {
  check_number(monitor, number.numerator());
  check_number(monitor, number.denominator());
}

template <class... Integers>
bool all_small(const Integers&... values) noexcept {
  return (!Word::is_big(values) && ...);
}

inline Integer from_int128(Int128 value) {
  return Word::fits(value) ? Word::small(static_cast<std::int64_t>(value)) : big_from_int128(value);
}

inline double ratio(const Integer& a, const Integer& b) noexcept {
  if (!all_small(a, b)) return big_ratio(a, b);
  return static_cast<double>(Word::of(a)) / static_cast<double>(Word::of(b));
}

inline Integer fast_gcd(const Integer& a, const Integer& b) {
  if (!all_small(a, b)) return big_gcd(a, b);
  return Word::small(
      static_cast<std::int64_t>(word_gcd(magnitude(Word::of(a)), magnitude(Word::of(b)))));
}

/// a*x + b*y
inline Integer mul_add(const Integer& a, const Integer& x, const Integer& b, const Integer& y) {
  if (!all_small(a, x, b, y)) return big_mul_add(a, x, b, y);
  return from_int128(Int128{Word::of(a)} * Word::of(x) + Int128{Word::of(b)} * Word::of(y));
}

/// sum += a*b
inline void add_product(Integer& sum, const Integer& a, const Integer& b) {
  if (b.is_zero()) return;
  const Int128 result = Word::of(sum) + Int128{Word::of(a)} * Word::of(b);
  if (all_small(sum, a, b) && Word::fits(result)) {
    Word::of(sum) = static_cast<std::int64_t>(result);
  } else {
    big_add_product(sum, a, b);
  }
}

/// The sign of a*x - b*y.
inline int compare_products(const Integer& a, const Integer& x, const Integer& b,
                            const Integer& y) {
  if (!all_small(a, x, b, y)) return big_compare_products(a, x, b, y);
  const Int128 left = Int128{Word::of(a)} * Word::of(x);
  const Int128 right = Int128{Word::of(b)} * Word::of(y);
  return static_cast<int>(left > right) - static_cast<int>(left < right);
}

/// Divides `a` by a number that is known to divide it.
inline void divide_exactly(Integer& a, const Integer& divisor) {
  if (all_small(a, divisor)) {
    Word::of(a) /= Word::of(divisor);
  } else {
    big_divide_exactly(a, divisor);
  }
}

inline Integer exact_quotient(Integer a, const Integer& divisor) {
  divide_exactly(a, divisor);
  return a;
}

inline void negate(Integer& a) noexcept {
  if (all_small(a)) {
    Word::of(a) = -Word::of(a);
  } else {
    a = -std::move(a);
  }
}

/// Divides both by their greatest common divisor, which must not be zero.
inline void cancel(Integer& a, Integer& b) {
  const Integer divisor = fast_gcd(a, b);
  if (divisor.is_one()) return;
  divide_exactly(a, divisor);
  divide_exactly(b, divisor);
}

/// The remainder that floor_div leaves. The divisor must not be zero.
Integer floor_mod(const Integer& dividend, const Integer& divisor);

inline bool is_even(const Integer& n) { return floor_mod(n, 2).is_zero(); }

/// The least common multiple of two positive numbers.
inline Integer lcm(const Integer& a, const Integer& b) {
  return b.is_one() ? a : a * exact_quotient(b, fast_gcd(a, b));
}

/// Throws LimitExceeded, before any long work, if the result would have more than `max_bits`.
/// Throws DivisionByZero for a negative power of zero.
Rational power(const Rational& base, const Integer& exponent, std::size_t max_bits);

/// Returns the root of a positive degree if it is rational. Where there are two, it is the positive
/// one.
std::optional<Rational> exact_root(const Rational& radicand, const Integer& degree);

/// The rational r with base^r = value, if there is one. Both are positive, and `base` is not 1.
std::optional<Rational> exact_logarithm(const Rational& base, const Rational& value);

}  // namespace clpq::detail
