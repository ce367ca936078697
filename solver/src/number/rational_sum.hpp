#pragma once

#include "work.hpp"

namespace clpq::detail {

/// A sum of multiples of fractions. It is reduced only at the end, so long fractions with related
/// denominators cost one full gcd together, and none if only the sign is wanted.
class RationalSum {
 public:
  RationalSum() = default;
  explicit RationalSum(const Rational& start)
      : numerator_(start.numerator()), denominator_(start.denominator()) {}

  void add(const Integer& factor, const Rational& value) {
    if (value.is_zero()) return;
    operations_ += cost_of_product(factor, value.numerator());
    if (value.denominator() == denominator_)
      return add_product(numerator_, factor, value.numerator());
    Integer own_part = denominator_;
    Integer new_part = value.denominator();
    cancel(own_part, new_part);
    operations_ += 3 * cost_of_product(numerator_, new_part) + cost_of_gcd(own_part, new_part) +
                   3 * cost_of_product(own_part, value.numerator());
    numerator_ = mul_add(numerator_, new_part, factor * own_part, value.numerator());
    if (!new_part.is_one()) denominator_ *= new_part;
  }

  /// The cost of the sum so far, and of reducing it.
  [[nodiscard]] std::uint64_t operations() const noexcept {
    return operations_ + cost_of_gcd(numerator_, denominator_);
  }
  [[nodiscard]] int sign() const noexcept { return numerator_.sign(); }
  [[nodiscard]] Rational total() const { return {numerator_, denominator_}; }
  [[nodiscard]] Rational divided_by(const Integer& divisor) const {
    return {numerator_, denominator_ * divisor};
  }

 private:
  Integer numerator_;
  Integer denominator_ = 1;
  std::uint64_t operations_ = 8;
};

}  // namespace clpq::detail
