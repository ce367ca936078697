#include <clpq/interop.hpp>

#include "fmpz.hpp"

namespace clpq {

using detail::in;
using detail::out;

mpz_class to_mpz(const Integer& value) {
  mpz_class result;
  fmpz_get_mpz(result.get_mpz_t(), in(value));
  return result;
}

mpq_class to_mpq(const Rational& value) {
  return {to_mpz(value.numerator()), to_mpz(value.denominator())};
}

void to_fmpq(fmpq* result, const Rational& value) {
  fmpz_set(fmpq_numref(result), in(value.numerator()));
  fmpz_set(fmpq_denref(result), in(value.denominator()));
}

Integer from_mpz(const mpz_class& value) {
  Integer result;
  fmpz_set_mpz(out(result), value.get_mpz_t());
  return result;
}

Rational from_mpq(const mpq_class& value) {
  return {from_mpz(value.get_num()), from_mpz(value.get_den())};
}

Rational from_fmpq(const fmpq* value) {
  Integer numerator;
  Integer denominator;
  fmpz_set(out(numerator), fmpq_numref(value));
  fmpz_set(out(denominator), fmpq_denref(value));
  return {std::move(numerator), std::move(denominator)};
}

}  // namespace clpq
