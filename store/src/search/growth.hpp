#pragma once

#include <map>
#include <optional>

#include "numbers.hpp"

namespace clpq::detail {

/// The function base^t * t^degree, with a positive base. A greater one grows faster.
struct Order {
  Rational base = 1;
  std::int64_t degree = 0;

  friend auto operator<=>(const Order&, const Order&) = default;
};

/// A sum of multiples of such functions, the fastest first. No coefficient is zero.
using Series = std::map<Order, Rational, std::greater<>>;

/// Is thrown for a function that Growth cannot hold, or that is undefined.
struct UnknownGrowth {};

/// A function of a whole number t, of which only the values at large t matter. It is a quotient of
/// two Series, so it has one sign from some t on.
class Growth {
 public:
  Growth(const Rational& coefficient = 0, const Order& order = {});

  [[nodiscard]] int sign() const noexcept;
  /// Returns the terms that do not vanish as t grows, and the sign of what is left.
  [[nodiscard]] std::pair<Series, int> expansion() const;
  [[nodiscard]] std::optional<Rational> constant() const;
  /// Whether the value is whole at each multiple of some positive number.
  [[nodiscard]] bool is_whole() const;
  [[nodiscard]] Growth to_the(const Growth& exponent) const;

  friend Growth operator+(const Growth& a, const Growth& b);
  friend Growth operator*(const Growth& a, const Growth& b);
  friend Growth operator/(const Growth& a, const Growth& b);
  friend Growth operator-(const Growth& a, const Growth& b) { return a + b * Growth(-1); }

 private:
  Growth(Series above, Series below) : above_(std::move(above)), below_(std::move(below)) {}

  Series above_;
  Series below_;  // Never empty.
};

}  // namespace clpq::detail
