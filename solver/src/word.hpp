#pragma once

#include <bit>
#include <cstdint>

#include <clpq/rational.hpp>

namespace clpq::detail {

__extension__ using Int128 = __int128;
__extension__ using UInt128 = unsigned __int128;

/// The solver's view of the word inside an Integer.
struct Word {
  static std::int64_t of(const Integer& a) noexcept { return a.word_; }
  static std::int64_t& of(Integer& a) noexcept { return a.word_; }
  static bool is_big(const Integer& a) noexcept { return a.is_big(); }
  static bool fits(Int128 value) noexcept {
    return value >= -Integer::max_small && value <= Integer::max_small;
  }
  /// For a value that fits.
  static Integer small(std::int64_t value) noexcept {
    Integer result;
    result.word_ = value;
    return result;
  }
  /// For a fraction that is in lowest terms already.
  static Rational fraction(Integer numerator, Integer denominator) noexcept {
    Rational result(std::move(numerator));
    result.denominator_ = std::move(denominator);
    return result;
  }
};

inline std::uint64_t magnitude(std::int64_t word) noexcept {
  return static_cast<std::uint64_t>(word < 0 ? -word : word);
}

/// Stein's algorithm, after one division if the operands differ much in length.
inline std::uint64_t word_gcd(std::uint64_t a, std::uint64_t b) noexcept {
  if (a < b) std::swap(a, b);
  if (b <= 1) return b == 0 ? a : 1;
  a %= b;
  if (a == 0) return b;
  const int shared_twos = std::countr_zero(a | b);
  b >>= std::countr_zero(b);
  int twos = std::countr_zero(a);
  while (a != 0) {
    a >>= twos;
    const auto difference = static_cast<std::int64_t>(a - b);
    twos = std::countr_zero(static_cast<std::uint64_t>(difference) | std::uint64_t{1} << 63);
    b = a < b ? a : b;
    a = magnitude(difference);
  }
  return b << shared_twos;
}

}  // namespace clpq::detail
