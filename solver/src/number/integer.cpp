#include <clpq/integer.hpp>

#include <algorithm>
#include <cstring>
#include <ostream>

#include <clpq/error.hpp>

#include "arithmetic.hpp"
#include "digits.hpp"
#include "fmpz.hpp"

namespace clpq {

using detail::in;
using detail::out;

Integer::Integer(std::string_view text) {
  const bool has_sign = text.starts_with('-') || text.starts_with('+');
  const std::string_view digits = text.substr(has_sign ? 1 : 0);
  if (digits.empty() || !std::ranges::all_of(digits, [](char c) { return c >= '0' && c <= '9'; })) {
    throw BadNumber("not an integer: \"" + std::string(text) + '"');
  }
  detail::check_digits(digits, detail::max_text_bits);
  fmpz_set_str(out(*this), std::string(digits).c_str(), 10);
  if (text.starts_with('-')) detail::negate(*this);
}

std::int64_t Integer::spill(std::int64_t value) {
  Integer result;
  fmpz_set_si(out(result), value);
  return std::exchange(result.word_, 0);
}

std::int64_t Integer::spill(std::uint64_t value) {
  Integer result;
  fmpz_set_ui(out(result), value);
  return std::exchange(result.word_, 0);
}

std::int64_t Integer::clone() const {
  Integer result = detail::blank();
  fmpz_set(out(result), in(*this));
  return std::exchange(result.word_, 0);
}

Integer Integer::big_sum(const Integer& a, const Integer& b) {
  Integer result;
  fmpz_add(out(result), in(a), in(b));
  return result;
}

Integer Integer::big_difference(const Integer& a, const Integer& b) {
  Integer result;
  fmpz_sub(out(result), in(a), in(b));
  return result;
}

Integer Integer::big_product(const Integer& a, const Integer& b) {
  if (detail::limbs(a) + detail::limbs(b) > max_bits / 64) {
    throw LimitExceeded(Limit::number_bits, max_bits);
  }
  Integer result = detail::blank();
  fmpz_mul(out(result), in(a), in(b));
  return result;
}

int Integer::big_compare(const Integer& a, const Integer& b) noexcept {
  return fmpz_cmp(in(a), in(b));
}

int Integer::big_sign() const noexcept { return mpz_sgn(COEFF_TO_PTR(word_)); }

void Integer::big_negate() noexcept { fmpz_neg(out(*this), in(*this)); }

std::optional<std::int64_t> Integer::big_to_int64() const noexcept {
  if (fmpz_fits_si(in(*this)) == 0) return std::nullopt;
  return fmpz_get_si(in(*this));
}

std::size_t Integer::bits() const noexcept {
  if (is_big()) {
    const std::size_t size = detail::limbs(*this);
    return 64 * size - static_cast<std::size_t>(std::countl_zero(
                           mpz_getlimbn(COEFF_TO_PTR(word_), static_cast<mp_size_t>(size) - 1)));
  }
  return static_cast<std::size_t>(64 - std::countl_zero(detail::magnitude(word_)));
}

std::size_t Integer::hash() const noexcept {
  constexpr std::uint64_t mersenne_prime = (std::uint64_t{1} << 61) - 1;
  return is_big() ? fmpz_fdiv_ui(in(*this), mersenne_prime) : static_cast<std::size_t>(word_);
}

Integer gcd(const Integer& a, const Integer& b) { return detail::fast_gcd(a, b); }

Integer floor_div(const Integer& dividend, const Integer& divisor) {
  if (divisor.is_zero()) throw DivisionByZero();
  if (divisor.is_one()) return dividend;
  Integer result;
  fmpz_fdiv_q(out(result), in(dividend), in(divisor));
  return result;
}

std::string to_string(const Integer& value) {
  if (const auto word = value.to_int64()) return std::to_string(*word);
  std::string text(fmpz_sizeinbase(in(value), 10) + 2, '\0');
  fmpz_get_str(text.data(), 10, in(value));
  text.resize(std::strlen(text.c_str()));
  return text;
}

std::ostream& operator<<(std::ostream& out, const Integer& value) {
  return out << to_string(value);
}

}  // namespace clpq
