#pragma once

#include <algorithm>
#include <string_view>

#include <clpq/error.hpp>

namespace clpq::detail {

/// The longest number that is read from text: 20 million digits, which take seconds to convert and
/// cannot be interrupted.
inline constexpr std::size_t max_text_bits = std::size_t{1} << 26;

/// Throws LimitExceeded if `text` has a run of decimal digits that is too long for a number of
/// `max_bits`, or of one word. Leading zeros do not count, and a point does not end a run.
inline void check_digits(std::string_view text, std::size_t max_bits) {
  // A number of n digits has more than 3.3219 * (n - 1) bits.
  const std::size_t bits = std::clamp<std::size_t>(max_bits, 64, max_text_bits);
  const std::size_t most_digits = bits * 10'000 / 33'219 + 1;
  if (text.size() <= most_digits) return;
  std::size_t run = 0;
  for (const char c : text) {
    if (c == '.' || (c == '0' && run == 0)) continue;
    run = c >= '0' && c <= '9' ? run + 1 : 0;
    if (run > most_digits)
      throw LimitExceeded(Limit::number_bits, std::min(max_bits, max_text_bits));
  }
}

}  // namespace clpq::detail
