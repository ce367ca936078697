#pragma once

#include <cstdint>
#include <memory>

#include <clpq/rational.hpp>

namespace clpq::detail {

/// Proved bounds on the value of a real expression, which may be undefined.
///
/// The bounds are binary floating-point numbers that are rounded outwards, so if the expression has
/// a value, that lies between them. A bound that overflows is infinite. A result has the precision
/// of its first operand.
class Enclosure {
 public:
  /// The number of bits in each bound.
  enum class Precision : std::uint32_t {};
  /// Whether the expression has a value. An operation is at most as sure as its operands.
  enum class Defined : std::uint8_t { no, perhaps, yes };

  Enclosure(const Rational& value, Precision precision);

  [[nodiscard]] Defined defined() const noexcept { return defined_; }
  [[nodiscard]] Precision precision() const noexcept;
  /// The signs of the two bounds: -1, 0 or 1.
  [[nodiscard]] int least_sign() const noexcept;
  [[nodiscard]] int greatest_sign() const noexcept;
  /// The same bounds, for an expression that is no surer to have a value than `most`.
  [[nodiscard]] Enclosure defined_at_most(Defined most) const;

  [[nodiscard]] Enclosure negated() const;
  [[nodiscard]] Enclosure plus(const Enclosure& other) const;
  [[nodiscard]] Enclosure times(const Enclosure& other) const;
  [[nodiscard]] Enclosure reciprocal() const;
  [[nodiscard]] Enclosure max(const Enclosure& other) const;
  [[nodiscard]] Enclosure min(const Enclosure& other) const;
  [[nodiscard]] Enclosure abs() const;
  [[nodiscard]] Enclosure sin() const;
  [[nodiscard]] Enclosure cos() const;
  /// A negative base needs an exponent with an odd denominator, and 0 needs one that is not
  /// negative.
  [[nodiscard]] Enclosure to_the(const Rational& exponent) const;
  [[nodiscard]] Enclosure to_the(const Enclosure& exponent) const;

 private:
  struct Bounds;

  Enclosure(std::shared_ptr<const Bounds> bounds, Defined defined) noexcept
      : bounds_(std::move(bounds)), defined_(defined) {}

  template <class Fill>
  [[nodiscard]] Enclosure derive(Defined defined, Fill fill) const;
  template <class Function>
  [[nodiscard]] Enclosure increasing(Function function) const;
  template <class Function>
  [[nodiscard]] Enclosure wave(Function function) const;
  [[nodiscard]] Enclosure exactly(const Rational& value) const;
  [[nodiscard]] Enclosure nonnegative_to_the(const Rational& exponent) const;
  [[nodiscard]] Enclosure nonnegative_to_the(const Enclosure& exponent) const;
  [[nodiscard]] bool is_zero() const noexcept { return least_sign() == 0 && greatest_sign() == 0; }

  std::shared_ptr<const Bounds> bounds_;
  Defined defined_;
};

}  // namespace clpq::detail
