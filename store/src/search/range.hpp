#pragma once

// Interval arithmetic over the rationals.

#include <algorithm>

#include <clpq/rational.hpp>

namespace clpq::detail {

/// A rational number or an infinity, in their natural order.
struct Extended {
  int infinity = 0;  ///< -1, 0 or 1. An infinity has the value 0.
  Rational value{};

  [[nodiscard]] bool is_finite() const noexcept { return infinity == 0; }
  [[nodiscard]] int sign() const noexcept { return infinity != 0 ? infinity : value.sign(); }
  friend auto operator<=>(const Extended&, const Extended&) = default;
  friend Extended operator-(const Extended& a) { return {-a.infinity, -a.value}; }
  friend Extended operator+(const Extended& a, const Extended& b) {
    return a.infinity != 0 ? a : b.infinity != 0 ? b : Extended{0, a.value + b.value};
  }
  friend Extended operator*(const Extended& a, const Extended& b) {
    return a.infinity != 0 || b.infinity != 0 ? Extended{a.sign() * b.sign()}
                                              : Extended{0, a.value * b.value};
  }
};

/// The numbers from `low` to `high`.
struct ValueRange {
  Extended low{-1};
  Extended high{1};

  static ValueRange at(const Rational& value) { return {{0, value}, {0, value}}; }
  [[nodiscard]] bool is_bounded() const noexcept { return low.is_finite() && high.is_finite(); }
  friend ValueRange operator-(const ValueRange& a) { return {-a.high, -a.low}; }
  friend ValueRange operator+(const ValueRange& a, const ValueRange& b) {
    return {a.low + b.low, a.high + b.high};
  }
  friend ValueRange operator*(const ValueRange& a, const ValueRange& b) {
    const auto [least, most] =
        std::ranges::minmax({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
    return {least, most};
  }
};

}  // namespace clpq::detail
