#include "constraints/numbers.hpp"

#include <clpq/interop.hpp>

namespace repl {

clpq::Rational NumberConverter::read_box(Term number) {
  if (number.is_float() || number.is_integer()) return to_rational(number);
  const RationalView view(number);
  if (mpz_fits_slong_p(view.denominator())) return to_rational(number);
  clpq::Integer numerator = clpq::from_mpz(mpz_class(view.numerator()));
  clpq::Integer denominator = clpq::from_mpz(mpz_class(view.denominator()));
  for (const clpq::Rational& known : latest_) {
    if (known.numerator() == numerator && known.denominator() == denominator) return known;
  }
  clpq::Rational fraction(std::move(numerator), std::move(denominator));
  remember_if_long(fraction);
  return fraction;
}

void NumberConverter::remember_if_long(const clpq::Rational& fraction) {
  if (fraction.denominator().to_int64()) return;
  latest_[oldest_] = fraction;
  oldest_ = (oldest_ + 1) % remembered;
}

}  // namespace repl
