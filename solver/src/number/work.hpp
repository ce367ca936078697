#pragma once

// What arithmetic costs, for Monitor::step. An operation is one multiplication and addition of
// words or doubles, with the memory traffic around it.

#include <algorithm>

#include "arithmetic.hpp"

namespace clpq::detail {

/// A step takes about 20 ns.
inline constexpr std::uint64_t operations_per_step = 6;

inline void count_operations(Monitor& monitor, std::uint64_t operations) {
  monitor.step(1 + operations / operations_per_step);
}

inline std::uint64_t words_of(const Integer& a) noexcept {
  return Word::is_big(a) ? 1 + a.bits() / 64 : 1;
}

/// The operations in multiplying or dividing two numbers.
inline std::uint64_t cost_of_product(const Integer& a, const Integer& b) noexcept {
  if (all_small(a, b)) return 2;
  constexpr std::uint64_t schoolbook_words = 256;  // Beyond this, GMP's cost per word levels off.
  const auto [shorter, longer] = std::minmax({words_of(a), words_of(b)});
  return 10 + longer * (1 + std::min(shorter, schoolbook_words)) / 4;
}

/// The operations in cancelling the common factor of two numbers.
inline std::uint64_t cost_of_gcd(const Integer& a, const Integer& b) noexcept {
  if (a.is_one() || b.is_one()) return 2;
  if (all_small(a, b)) return 16;
  return 80 * std::min(words_of(a), words_of(b)) + 4 * cost_of_product(a, b);
}

}  // namespace clpq::detail
