#include "arithmetic.hpp"

#include <cmath>

#include <clpq/error.hpp>

#include "fmpz.hpp"

namespace clpq::detail {
namespace {

Integer integer_power(const Integer& base, const Integer& exponent, std::size_t max_bits) {
  if (base.bits() <= 1) {  // -1, 0 or 1, for which only the exponent's parity matters.
    if (exponent.is_zero()) return 1;
    return fmpz_is_odd(in(exponent)) != 0 ? base : base * base;
  }
  const auto too_long = [&] { return LimitExceeded(Limit::number_bits, max_bits); };
  // The first test keeps the work within twice the limit; the second is exact.
  if (exponent * Integer(base.bits() - 1) > Integer(max_bits)) throw too_long();
  Integer result;
  fmpz_pow_ui(out(result), in(base), fmpz_get_ui(in(exponent)));
  if (result.bits() > max_bits) throw too_long();
  return result;
}

std::optional<Integer> integer_root(const Integer& radicand, const Integer& degree) {
  if (radicand.sign() < 0 && fmpz_is_even(in(degree)) != 0) return std::nullopt;
  if (radicand.bits() <= 1) return radicand;
  if (degree >= Integer(radicand.bits())) return std::nullopt;
  Integer root;
  fmpz_root(out(root), in(radicand), fmpz_get_si(in(degree)));
  if (integer_power(root, degree, Integer::max_bits) != radicand) return std::nullopt;
  return root;
}

// `base` and `value` both exceed 1. If they are powers of one number, this runs Euclid's algorithm
// on their exponents.
std::optional<Rational> integer_logarithm(const Integer& base, const Integer& value) {
  Integer rest;
  Rational whole = fmpz_remove(out(rest), in(value), in(base));
  if (rest.is_one()) return whole;
  if (rest > base || (whole.is_zero() && fmpz_divisible(in(base), in(rest)) == 0)) {
    return std::nullopt;
  }
  const auto inverse = integer_logarithm(rest, base);
  return inverse ? std::optional(whole + 1 / *inverse) : std::nullopt;
}

}  // namespace

void big_check_number(Monitor& monitor, const Integer& number) {
  const std::size_t maximum = monitor.limits().number_bits;
  if (64 * limbs(number) > maximum && number.bits() > maximum) {
    throw LimitExceeded(Limit::number_bits, maximum);
  }
  monitor.step(limbs(number));
}

Integer big_from_int128(Int128 value) {
  Integer result;
  fmpz_set_signed_uiui(out(result), static_cast<std::uint64_t>(value >> 64),
                       static_cast<std::uint64_t>(value));
  return result;
}

Int128 to_int128(const Integer& a) noexcept {
  if (!Word::is_big(a)) return Word::of(a);
  const mpz_srcptr big = COEFF_TO_PTR(Word::of(a));
  return mpz_sgn(big) * (Int128{mpz_getlimbn(big, 1)} << 64 | mpz_getlimbn(big, 0));
}

double big_ratio(const Integer& a, const Integer& b) noexcept {
  slong a_exponent = 0;
  slong b_exponent = 0;
  const double fraction = fmpz_get_d_2exp(&a_exponent, in(a)) / fmpz_get_d_2exp(&b_exponent, in(b));
  return std::ldexp(fraction, static_cast<int>(a_exponent - b_exponent));
}

Integer big_gcd(const Integer& a, const Integer& b) {
  Integer result;
  fmpz_gcd(out(result), in(a), in(b));
  return result;
}

Integer big_mul_add(const Integer& a, const Integer& x, const Integer& b, const Integer& y) {
  Integer result = a * x;
  fmpz_addmul(out(result), in(b), in(y));
  return result;
}

void big_add_product(Integer& sum, const Integer& a, const Integer& b) {
  fmpz_addmul(out(sum), in(a), in(b));
}

// The gcd of the first and last numbers usually divides all, so each number costs one division.
// When a number is no multiple of it, the gcd shrinks, and the numbers already divided are
// multiplied by the difference.
void big_divide_content(std::span<Integer* const> numbers) {
  if (numbers.empty()) return;
  Integer content = big_gcd(*numbers.front(), *numbers.back());
  Integer quotient;
  Integer remainder;
  for (std::size_t i = 0; i < numbers.size() && !content.is_one(); ++i) {
    fmpz_tdiv_qr(out(quotient), out(remainder), in(*numbers[i]), in(content));
    if (remainder.is_zero()) {
      std::swap(*numbers[i], quotient);
      continue;
    }
    Integer smaller = big_gcd(content, remainder);
    big_divide_exactly(content, smaller);
    for (Integer* const done : numbers.first(i)) fmpz_mul(out(*done), in(*done), in(content));
    big_divide_exactly(*numbers[i], smaller);
    content = std::move(smaller);
  }
}

void big_divide_exactly(Integer& a, const Integer& divisor) {
  fmpz_divexact(out(a), in(a), in(divisor));
}

int big_compare_products(const Integer& a, const Integer& x, const Integer& b, const Integer& y) {
  Integer difference = a * x;
  fmpz_submul(out(difference), in(b), in(y));
  return difference.sign();
}

Rational power(const Rational& base, const Integer& exponent, std::size_t max_bits) {
  if (exponent.sign() < 0) return power(1 / base, -exponent, max_bits);
  max_bits = std::min(max_bits, Integer::max_bits);
  return Word::fraction(integer_power(base.numerator(), exponent, max_bits),
                        integer_power(base.denominator(), exponent, max_bits));
}

std::optional<Rational> exact_root(const Rational& radicand, const Integer& degree) {
  auto numerator = integer_root(radicand.numerator(), degree);
  auto denominator = integer_root(radicand.denominator(), degree);
  if (!numerator || !denominator) return std::nullopt;
  return Word::fraction(std::move(*numerator), std::move(*denominator));
}

std::optional<Rational> exact_logarithm(const Rational& base, const Rational& value) {
  if (value == 1) return 0;
  if (base < 1 || value < 1) {
    const auto opposite =
        base < 1 ? exact_logarithm(1 / base, value) : exact_logarithm(base, 1 / value);
    return opposite ? std::optional(-*opposite) : std::nullopt;
  }
  if (base.is_integer() != value.is_integer()) return std::nullopt;
  auto exponent = integer_logarithm(base.numerator(), value.numerator());
  if (base.is_integer() || exponent == integer_logarithm(base.denominator(), value.denominator())) {
    return exponent;
  }
  return std::nullopt;
}

Integer floor_mod(const Integer& dividend, const Integer& divisor) {
  Integer remainder;
  fmpz_fdiv_r(out(remainder), in(dividend), in(divisor));
  return remainder;
}

}  // namespace clpq::detail
