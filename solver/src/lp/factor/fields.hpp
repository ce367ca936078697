#pragma once

// The two kinds of arithmetic in which SparseLu can work.

#include <cmath>

#include "../../number/word.hpp"

namespace clpq::detail {

struct Doubles {
  using Number = double;

  /// In a scaled matrix, a smaller value is what rounding left of a zero.
  static bool is_zero(double a) noexcept { return std::abs(a) < 1e-14; }
  /// A smaller pivot means that the matrix is singular, as far as doubles can tell.
  static bool may_pivot(double a) noexcept { return std::abs(a) >= 1e-11; }
  static double size(double a) noexcept { return std::abs(a); }
  static double product(double a, double b) noexcept { return a * b; }
  static double difference(double a, double b) noexcept { return a - b; }
  static double inverse(double a) noexcept { return 1 / a; }
};

/// The integers modulo a prime of 62 bits. A Number is a residue times 2^64, which is Montgomery's
/// form: a product then needs no division.
class PrimeField {
 public:
  using Number = std::uint64_t;

  /// The field of the n-th prime after an arbitrary start.
  explicit PrimeField(std::uint32_t n);

  [[nodiscard]] std::uint64_t prime() const noexcept { return prime_; }
  [[nodiscard]] Number of(const Integer& a) const noexcept;
  /// The least nonnegative integer that `a` stands for.
  [[nodiscard]] std::uint64_t residue(Number a) const noexcept { return product(a, 1); }

  static bool is_zero(Number a) noexcept { return a == 0; }
  static bool may_pivot(Number a) noexcept { return a != 0; }
  static double size(Number /*a*/) noexcept { return 1; }
  [[nodiscard]] Number product(Number a, Number b) const noexcept {
    const UInt128 whole = UInt128{a} * b;
    const std::uint64_t quotient = static_cast<std::uint64_t>(whole) * prime_inverse_;
    return difference(static_cast<Number>(whole >> 64),
                      static_cast<Number>(UInt128{quotient} * prime_ >> 64));
  }
  [[nodiscard]] Number difference(Number a, Number b) const noexcept {
    return a - b + (a < b ? prime_ : 0);
  }
  [[nodiscard]] Number sum(Number a, Number b) const noexcept { return difference(a, prime_ - b); }
  [[nodiscard]] Number inverse(Number a) const noexcept;

 private:
  std::uint64_t prime_;
  std::uint64_t prime_inverse_;  // Modulo 2^64.
  Number one_;
  Number two_to_64_;
};

}  // namespace clpq::detail
