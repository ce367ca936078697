#pragma once

// Conversions to and from GMP and FLINT. <clpq/clpq.hpp> leaves this header out, because FLINT's
// headers define macros such as `ulong` and `slong`.

#include <gmpxx.h>  // Before FLINT, which offers its GMP functions only then.

#include <flint/fmpq.h>

#include <clpq/rational.hpp>

namespace clpq {

[[nodiscard]] mpz_class to_mpz(const Integer& value);
[[nodiscard]] mpq_class to_mpq(const Rational& value);
/// `result` must have been initialised.
void to_fmpq(fmpq* result, const Rational& value);

[[nodiscard]] Integer from_mpz(const mpz_class& value);
/// These two accept a fraction that is not in lowest terms. They throw DivisionByZero.
[[nodiscard]] Rational from_mpq(const mpq_class& value);
[[nodiscard]] Rational from_fmpq(const fmpq* value);

}  // namespace clpq
