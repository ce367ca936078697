#include <clpq/rational.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <ostream>

#include <clpq/control.hpp>
#include <clpq/error.hpp>

#include "arithmetic.hpp"
#include "digits.hpp"

namespace clpq {
namespace {

using detail::Word;

// Reads digits with an optional point and an optional exponent.
Rational read_decimal(std::string_view text) {
  Integer exponent;
  if (const auto e = text.find_first_of("eE"); e != std::string_view::npos) {
    exponent = Integer(text.substr(e + 1));
    text = text.substr(0, e);
  }
  std::string digits(text);
  if (const auto point = digits.find('.'); point != std::string::npos) {
    if (digits.find_first_of("+-", point) != std::string::npos) throw BadNumber(digits);
    digits.erase(point, 1);
    exponent -= digits.size() - point;
  }
  const Rational whole = Integer(digits);
  return whole.is_zero() ? whole : whole * detail::power(10, exponent, Limits().number_bits);
}

}  // namespace

Rational::Rational(std::string_view text) {
  detail::check_digits(text, detail::max_text_bits);
  try {
    const auto bar = text.find_first_of("/r");
    *this = bar == std::string_view::npos
                ? read_decimal(text)
                : Rational(Integer(text.substr(0, bar)), Integer(text.substr(bar + 1)));
  } catch (const BadNumber&) {
    throw BadNumber("not a rational number: \"" + std::string(text) + '"');
  }
}

Rational Rational::from_decimal(double value) {
  std::array<char, 32> text{};
  const char* const end =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific)
          .ptr;
  return Rational(std::string_view(text.data(), end));
}

void Rational::reduce() {
  if (denominator_.is_zero()) throw DivisionByZero();
  detail::cancel(numerator_, denominator_);
  if (denominator_.sign() < 0) {
    detail::negate(numerator_);
    detail::negate(denominator_);
  }
}

// Knuth's method: only a factor that the denominators share can cancel.
Rational Rational::sum(const Rational& a, const Rational& b) {
  if (a.is_integer() || b.is_integer()) {
    return Word::fraction(
        detail::mul_add(a.numerator_, b.denominator_, b.numerator_, a.denominator_),
        a.denominator_ * b.denominator_);
  }
  if (a.denominator_ == b.denominator_) return {a.numerator_ + b.numerator_, a.denominator_};
  Integer shared = detail::fast_gcd(a.denominator_, b.denominator_);
  const Integer a_rest = detail::exact_quotient(a.denominator_, shared);
  const Integer b_rest = detail::exact_quotient(b.denominator_, shared);
  Integer numerator = detail::mul_add(a.numerator_, b_rest, b.numerator_, a_rest);
  detail::cancel(numerator, shared);
  return Word::fraction(std::move(numerator), a_rest * b_rest * shared);
}

Rational Rational::product(const Rational& a, const Rational& b) {
  Rational left = a;
  Rational right = b;
  detail::cancel(left.numerator_, right.denominator_);
  detail::cancel(right.numerator_, left.denominator_);
  return Word::fraction(left.numerator_ * right.numerator_, left.denominator_ * right.denominator_);
}

Rational Rational::reciprocal() const {
  if (is_zero()) throw DivisionByZero();
  return Word::fraction(sign() < 0 ? -denominator_ : denominator_, abs(numerator_));
}

std::size_t Rational::bits() const noexcept {
  return std::max(numerator_.bits(), denominator_.bits());
}

double Rational::to_double() const {
  using Double = std::numeric_limits<double>;
  const auto length =
      static_cast<std::int64_t>(numerator_.bits()) - static_cast<std::int64_t>(denominator_.bits());
  if (length > Double::max_exponent) return sign() * Double::infinity();
  const auto two_to = [](std::int64_t n) { return detail::power(2, n, Integer::max_bits); };
  // Count in units of the result's last place, and round half to even.
  const Rational size = abs(*this);
  const std::int64_t exponent = length + (size >= two_to(length) ? 1 : 0);
  const std::int64_t unit = std::max<std::int64_t>(exponent, Double::min_exponent) - Double::digits;
  const Rational raised = size / two_to(unit) + Rational(1, 2);
  std::int64_t units = Word::of(floor(raised));
  if (raised.is_integer()) units -= units % 2;
  return sign() * std::ldexp(static_cast<double>(units), static_cast<int>(unit));
}

Integer floor(const Rational& a) { return floor_div(a.numerator(), a.denominator()); }

Integer ceil(const Rational& a) { return -floor_div(-a.numerator(), a.denominator()); }

std::string to_string(const Rational& value) {
  std::string text = to_string(value.numerator());
  if (!value.is_integer()) text += '/' + to_string(value.denominator());
  return text;
}

std::ostream& operator<<(std::ostream& out, const Rational& value) {
  return out << to_string(value);
}

}  // namespace clpq
