#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include <clpq/rational.hpp>

namespace clpq::detail {

/// 2^64 divided by the golden ratio. Multiplying by it spreads a hash over all bits.
inline constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;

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
  /// Makes an Integer of a value for which fits() holds.
  static Integer small(std::int64_t value) noexcept {
    Integer result;
    result.word_ = value;
    return result;
  }
  /// Makes a Rational without reducing it. The fraction must be in lowest terms.
  static Rational fraction(Integer numerator, Integer denominator) noexcept {
    Rational result(std::move(numerator));
    result.denominator_ = std::move(denominator);
    return result;
  }
};

/// Lets a loop compute on bare words, and ask afterwards whether that was safe. A word is short if
/// it is below 2^28. If every word that the loop read is short, a sum of fewer than max_products
/// products of two words fits an Integer's word.
class ShortWords {
 public:
  static constexpr std::size_t max_products = 32;

  void note(const Integer& a) noexcept { seen_ |= static_cast<std::uint64_t>(Word::of(a)) + limit; }
  /// Unsigned, so that arithmetic on a word that was not short wraps harmlessly.
  std::uint64_t operator()(const Integer& a) noexcept {
    note(a);
    return static_cast<std::uint64_t>(Word::of(a));
  }
  [[nodiscard]] bool all_short() const noexcept { return seen_ < 2 * limit; }
  static Integer result(std::uint64_t sum) noexcept {
    return Word::small(static_cast<std::int64_t>(sum));
  }

 private:
  static constexpr std::uint64_t limit = std::uint64_t{1} << 28;

  std::uint64_t seen_ = 0;
};

inline std::uint64_t magnitude(std::int64_t word) noexcept {
  return static_cast<std::uint64_t>(word < 0 ? -word : word);
}

/// Stein's algorithm, after one division if the operands differ much in length.
inline std::uint64_t word_gcd(std::uint64_t a, std::uint64_t b) noexcept {
  if (a < b) std::swap(a, b);
  if (b <= 1) return b == 0 ? a : 1;
  if ((b & (b - 1)) == 0) return (a | b) & -(a | b);  // Their lowest set bit.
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

/// The greatest common divisor of some words, which may be the words of Integers. It starts from
/// the least, so that most of them cost one division.
template <class Range, class Project = std::identity>
std::uint64_t word_content(const Range& numbers, Project word = {}) noexcept {
  std::uint64_t below_least = UINT64_MAX;  // Zero wraps round, and so does not count.
  for (const auto& each : numbers) below_least = std::min(below_least, magnitude(word(each)) - 1);
  std::uint64_t content = below_least + 1;
  for (auto each = numbers.begin(); content > 1 && each != numbers.end(); ++each) {
    const std::uint64_t rest = magnitude(word(*each)) % content;
    if (rest != 0) content = word_gcd(content, rest);
  }
  return content;
}

inline UInt128 magnitude128(Int128 number) noexcept {
  return static_cast<UInt128>(number < 0 ? -number : number);
}

/// The number of trailing zeros of a number that is not zero.
inline int twos_in(UInt128 number) noexcept {
  const auto low = static_cast<std::uint64_t>(number);
  return low != 0 ? std::countr_zero(low)
                  : 64 + std::countr_zero(static_cast<std::uint64_t>(number >> 64));
}

/// Stein's algorithm, until both operands fit words. One division comes first, since the smaller
/// often divides the larger.
inline UInt128 double_word_gcd(UInt128 a, UInt128 b) noexcept {
  if (a < b) std::swap(a, b);
  if (b == 0) return a;
  if (a >> 63 != 0) a %= b;
  if (a == 0) return b;
  const int shared_twos = twos_in(a | b);
  a >>= twos_in(a);
  b >>= twos_in(b);
  while ((a | b) >> 63 != 0) {
    const UInt128 is_less = -UInt128{a < b};
    const UInt128 difference = a - b;
    if (difference == 0) return a << shared_twos;
    b += difference & is_less;
    a = ((difference ^ is_less) - is_less) >> twos_in(difference);
  }
  return UInt128{word_gcd(static_cast<std::uint64_t>(a), static_cast<std::uint64_t>(b))}
         << shared_twos;
}

/// The smallest (keep, add) with keep*target + add*source = 0 and a positive `keep`.
inline std::pair<std::int64_t, std::int64_t> word_multipliers(std::int64_t target,
                                                              std::int64_t source) noexcept {
  const std::int64_t keep = source < 0 ? -source : source;
  const std::int64_t add = source < 0 ? target : -target;
  if (keep == 1) return {1, add};
  const auto divisor = static_cast<std::int64_t>(word_gcd(magnitude(add), magnitude(keep)));
  return divisor == 1 ? std::pair(keep, add) : std::pair(keep / divisor, add / divisor);
}

/// The inverse of an odd word modulo 2^64.
inline std::uint64_t inverse_modulo_word(std::uint64_t odd) noexcept {
  std::uint64_t inverse =
      (3 * odd) ^ 2;  // Right to 5 bits, and each of Newton's steps doubles that.
  for (int step = 0; step < 4; ++step) inverse *= 2 - odd * inverse;
  return inverse;
}

/// Divides multiples of one positive word by multiplying with its inverse.
class ExactDivisor {
 public:
  explicit ExactDivisor(std::uint64_t divisor) noexcept
      : twos_(std::countr_zero(divisor)), inverse_(inverse_modulo_word(divisor >> twos_)) {}
  /// `word` must be a multiple of the divisor.
  [[nodiscard]] std::int64_t quotient(std::int64_t word) const noexcept {
    return static_cast<std::int64_t>(static_cast<std::uint64_t>(word >> twos_) * inverse_);
  }
  /// The same for an Integer of one word.
  void divide(Integer& a) const noexcept { Word::of(a) = quotient(Word::of(a)); }

 private:
  int twos_;
  std::uint64_t inverse_;
};

}  // namespace clpq::detail
