#pragma once

#include <clpq/integer.hpp>

namespace clpq {

/// An exact fraction, always in lowest terms with a positive denominator.
/// Floating-point values convert only through from_decimal.
class Rational {
 public:
  Rational() noexcept = default;
  template <detail::MachineInteger T>
  Rational(T value) : numerator_(value) {}
  Rational(Integer value) noexcept : numerator_(std::move(value)) {}
  /// Throws DivisionByZero.
  Rational(Integer numerator, Integer denominator)
      : numerator_(std::move(numerator)), denominator_(std::move(denominator)) {
    if (!denominator_.is_one()) reduce();
  }
  /// Reads "-7", "1/3", "1r3", "0.25" or "2.5e-3". Throws BadNumber, DivisionByZero or
  /// LimitExceeded.
  explicit Rational(std::string_view text);
  /// The shortest decimal that reads back as `value`, so 0.1 is 1/10. Throws BadNumber for an
  /// infinity or a NaN.
  [[nodiscard]] static Rational from_decimal(double value);

  [[nodiscard]] const Integer& numerator() const& noexcept { return numerator_; }
  [[nodiscard]] Integer numerator() const&& { return numerator_; }
  [[nodiscard]] const Integer& denominator() const& noexcept { return denominator_; }
  [[nodiscard]] Integer denominator() const&& { return denominator_; }
  [[nodiscard]] bool is_zero() const noexcept { return numerator_.is_zero(); }
  [[nodiscard]] bool is_integer() const noexcept { return denominator_.is_one(); }
  [[nodiscard]] int sign() const noexcept { return numerator_.sign(); }
  /// The length in binary of the longer of numerator and denominator.
  [[nodiscard]] std::size_t bits() const noexcept;
  /// The nearest double; an infinity when out of range.
  [[nodiscard]] double to_double() const;

  friend Rational operator+(const Rational& a, const Rational& b) {
    return both_integers(a, b) ? Rational(a.numerator_ + b.numerator_) : sum(a, b);
  }
  friend Rational operator-(const Rational& a, const Rational& b) {
    return both_integers(a, b) ? Rational(a.numerator_ - b.numerator_) : sum(a, -b);
  }
  friend Rational operator*(const Rational& a, const Rational& b) {
    return both_integers(a, b) ? Rational(a.numerator_ * b.numerator_) : product(a, b);
  }
  /// Throws DivisionByZero.
  friend Rational operator/(const Rational& a, const Rational& b) {
    return product(a, b.reciprocal());
  }
  friend Rational operator-(Rational a) noexcept {
    a.numerator_ = -std::move(a.numerator_);
    return a;
  }
  Rational& operator+=(const Rational& other) { return *this = *this + other; }
  Rational& operator-=(const Rational& other) { return *this = *this - other; }
  Rational& operator*=(const Rational& other) { return *this = *this * other; }
  Rational& operator/=(const Rational& other) { return *this = *this / other; }

  friend bool operator==(const Rational& a, const Rational& b) noexcept {
    return a.numerator_ == b.numerator_ && a.denominator_ == b.denominator_;
  }
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
    if (both_integers(a, b)) return a.numerator_ <=> b.numerator_;
    return a.numerator_ * b.denominator_ <=> b.numerator_ * a.denominator_;
  }

 private:
  friend struct detail::Word;

  static bool both_integers(const Rational& a, const Rational& b) noexcept {
    return a.is_integer() && b.is_integer();
  }
  static Rational sum(const Rational& a, const Rational& b);
  static Rational product(const Rational& a, const Rational& b);
  [[nodiscard]] Rational reciprocal() const;
  void reduce();

  Integer numerator_;
  Integer denominator_ = 1;
};

[[nodiscard]] inline Rational abs(const Rational& a) { return a.sign() < 0 ? -a : a; }
[[nodiscard]] Integer floor(const Rational& a);
[[nodiscard]] Integer ceil(const Rational& a);

/// "-7" or "1/3".
[[nodiscard]] std::string to_string(const Rational& value);
std::ostream& operator<<(std::ostream& out, const Rational& value);

}  // namespace clpq

template <>
struct std::hash<clpq::Rational> {
  std::size_t operator()(const clpq::Rational& value) const noexcept {
    return value.numerator().hash() * 31 + value.denominator().hash();
  }
};
