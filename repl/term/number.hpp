#pragma once

#include <gmpxx.h>

#include <string>

#include <clpq/rational.hpp>

#include "term/heap.hpp"
#include "term/pinned.hpp"

// Numbers as terms. Each value has one form: a small integer if it fits, else a boxed integer or
// a boxed fraction in lowest terms. Such a box holds the numerator's signed count of limbs, the
// numerator's limbs, and then any denominator's.

namespace repl {

/// Reads the number at the start of `text`, in C's syntax, and returns it with its length. It is
/// infinite if it is too large, and zero if it is too small.
std::pair<double, std::size_t> leading_float(const std::string& text);

Term make_float(Heap& heap, double value);
Term make_integer(Heap& heap, std::int64_t value);
Term make_integer(Heap& heap, const mpz_class& value);
Term make_rational(Heap& heap, const mpq_class& value);
Term from_rational(Heap& heap, const clpq::Rational& value);
Term negated(Heap& heap, Term number);

/// A rational term as a read-only GMP number, with no copy.
class RationalView : Pinned {
 public:
  explicit RationalView(Term rational);

  mpq_srcptr get() const { return &value_; }
  mpz_srcptr numerator() const { return mpq_numref(&value_); }
  mpz_srcptr denominator() const { return mpq_denref(&value_); }

 private:
  mp_limb_t small_ = 0;
  __mpq_struct value_{};
};

mpz_class to_mpz(Term integer);
/// The exact value of a rational or of a finite float.
mpq_class to_mpq(Term number);
/// The nearest double.
double to_double(Term number);
/// The value inside a constraint, where a float is its shortest decimal: 0.1 is 1/10.
clpq::Rational to_rational(Term number);

/// Negative, zero or positive, by exact value. NaN comes before every other number.
int compare_numbers(Term a, Term b);
int sign_of(Term number);
std::string number_text(Term number);

}  // namespace repl
