#include "enclosure.hpp"

#include <algorithm>

#include <clpq/interop.hpp>

#include "arithmetic.hpp"
#include "fmpz.hpp"

#include <mpfr.h>

namespace clpq::detail {
namespace {

// MPFR keeps a range of exponents and some flags for each thread, and the host may use them too.
// This sets the widest range for one operation, and then puts back what it found.
class MpfrScope {
 public:
  MpfrScope() noexcept {
    open_pool();  // When the thread ends, that also frees the constants that MPFR has cached.
    mpfr_set_emin(mpfr_get_emin_min());
    mpfr_set_emax(mpfr_get_emax_max());
  }
  MpfrScope(const MpfrScope&) = delete;
  MpfrScope& operator=(const MpfrScope&) = delete;
  ~MpfrScope() {
    mpfr_set_emin(least_exponent_);
    mpfr_set_emax(greatest_exponent_);
    mpfr_flags_restore(flags_, MPFR_FLAGS_ALL);
  }

 private:
  mpfr_exp_t least_exponent_ = mpfr_get_emin();
  mpfr_exp_t greatest_exponent_ = mpfr_get_emax();
  mpfr_flags_t flags_ = mpfr_flags_save();
};

class BigFloat {
 public:
  explicit BigFloat(mpfr_prec_t precision) noexcept { mpfr_init2(value_, precision); }
  BigFloat(const BigFloat&) = delete;
  BigFloat& operator=(const BigFloat&) = delete;
  ~BigFloat() { mpfr_clear(value_); }

  operator mpfr_ptr() noexcept { return value_; }
  operator mpfr_srcptr() const noexcept { return value_; }

 private:
  mpfr_t value_;
};

int sign_of_bound(mpfr_srcptr bound) noexcept { return std::clamp(mpfr_sgn(bound), -1, 1); }

// An infinite bound stands for a finite number, so its product with zero is zero.
void multiply_bounds(mpfr_ptr product, mpfr_srcptr a, mpfr_srcptr b, mpfr_rnd_t rounding) noexcept {
  if (mpfr_zero_p(a) != 0 || mpfr_zero_p(b) != 0) return mpfr_set_zero(product, 1);
  mpfr_mul(product, a, b, rounding);
}

}  // namespace

// Neither is a NaN, `low` is never +infinity, and `high` is never -infinity.
struct Enclosure::Bounds {
  explicit Bounds(mpfr_prec_t bits) noexcept : precision(bits), low(bits), high(bits) {}

  mpfr_prec_t precision;
  BigFloat low;
  BigFloat high;
};

// Returns the enclosure whose bounds fill(low, high) sets.
template <class Fill>
Enclosure Enclosure::derive(Defined defined, Fill fill) const {
  const MpfrScope scope;
  auto bounds = std::make_shared<Bounds>(bounds_->precision);
  fill(bounds->low, bounds->high);
  return {std::move(bounds), std::min(defined, defined_)};
}

// Applies an increasing function, which has the signature of mpfr_exp.
template <class Function>
Enclosure Enclosure::increasing(Function function) const {
  return derive(defined_, [&](mpfr_ptr low, mpfr_ptr high) {
    function(low, bounds_->low, MPFR_RNDD);
    function(high, bounds_->high, MPFR_RNDU);
  });
}

// Applies the sine or the cosine. Their slope is at most 1, so they stay within the width of the
// argument's enclosure from their value at its lower bound.
template <class Function>
Enclosure Enclosure::wave(Function function) const {
  const Enclosure near_low = derive(defined_, [&](mpfr_ptr low, mpfr_ptr high) {
    const mpfr_srcptr start = bounds_->low;
    // An argument of n bits needs pi to n bits, so a long one is left to a higher precision.
    if (mpfr_inf_p(start) != 0 ||
        (mpfr_zero_p(start) == 0 && mpfr_get_exp(start) > bounds_->precision)) {
      mpfr_set_inf(low, -1);
      mpfr_set_inf(high, 1);
      return;
    }
    BigFloat width(bounds_->precision);
    mpfr_sub(width, bounds_->high, start, MPFR_RNDU);
    const bool is_rounded = function(low, start, MPFR_RNDD) != 0;
    mpfr_set(high, low, MPFR_RNDU);
    if (is_rounded) mpfr_nextabove(high);
    mpfr_sub(low, low, width, MPFR_RNDD);
    mpfr_add(high, high, width, MPFR_RNDU);
  });
  return near_low.max(exactly(-1)).min(exactly(1));
}

Enclosure::Enclosure(const Rational& value, Precision precision) : defined_(Defined::yes) {
  const MpfrScope scope;
  auto bounds = std::make_shared<Bounds>(static_cast<mpfr_prec_t>(precision));
  const mpq_class fraction = to_mpq(value);
  mpfr_set_q(bounds->low, fraction.get_mpq_t(), MPFR_RNDD);
  mpfr_set_q(bounds->high, fraction.get_mpq_t(), MPFR_RNDU);
  bounds_ = std::move(bounds);
}

Enclosure::Precision Enclosure::precision() const noexcept {
  return static_cast<Precision>(bounds_->precision);
}

Enclosure Enclosure::exactly(const Rational& value) const { return {value, precision()}; }

int Enclosure::least_sign() const noexcept { return sign_of_bound(bounds_->low); }

int Enclosure::greatest_sign() const noexcept { return sign_of_bound(bounds_->high); }

Enclosure Enclosure::defined_at_most(Defined most) const {
  return {bounds_, std::min(defined_, most)};
}

Enclosure Enclosure::negated() const {
  return derive(defined_, [&](mpfr_ptr low, mpfr_ptr high) {
    mpfr_neg(low, bounds_->high, MPFR_RNDD);
    mpfr_neg(high, bounds_->low, MPFR_RNDU);
  });
}

Enclosure Enclosure::plus(const Enclosure& other) const {
  return derive(other.defined_, [&](mpfr_ptr low, mpfr_ptr high) {
    mpfr_add(low, bounds_->low, other.bounds_->low, MPFR_RNDD);
    mpfr_add(high, bounds_->high, other.bounds_->high, MPFR_RNDU);
  });
}

Enclosure Enclosure::times(const Enclosure& other) const {
  return derive(other.defined_, [&](mpfr_ptr low, mpfr_ptr high) {
    BigFloat corner(bounds_->precision);
    mpfr_set_inf(low, 1);
    mpfr_set_inf(high, -1);
    for (const BigFloat* a : {&bounds_->low, &bounds_->high}) {
      for (const BigFloat* b : {&other.bounds_->low, &other.bounds_->high}) {
        multiply_bounds(corner, *a, *b, MPFR_RNDD);
        mpfr_min(low, low, corner, MPFR_RNDD);
        multiply_bounds(corner, *a, *b, MPFR_RNDU);
        mpfr_max(high, high, corner, MPFR_RNDU);
      }
    }
  });
}

Enclosure Enclosure::reciprocal() const {
  if (least_sign() * greatest_sign() > 0) {
    return derive(defined_, [&](mpfr_ptr low, mpfr_ptr high) {
      mpfr_ui_div(low, 1, bounds_->high, MPFR_RNDD);
      mpfr_ui_div(high, 1, bounds_->low, MPFR_RNDU);
    });
  }
  return derive(is_zero() ? Defined::no : Defined::perhaps, [](mpfr_ptr low, mpfr_ptr high) {
    mpfr_set_inf(low, -1);
    mpfr_set_inf(high, 1);
  });
}

Enclosure Enclosure::max(const Enclosure& other) const {
  return derive(other.defined_, [&](mpfr_ptr low, mpfr_ptr high) {
    mpfr_max(low, bounds_->low, other.bounds_->low, MPFR_RNDD);
    mpfr_max(high, bounds_->high, other.bounds_->high, MPFR_RNDU);
  });
}

Enclosure Enclosure::min(const Enclosure& other) const {
  return negated().max(other.negated()).negated();
}

Enclosure Enclosure::abs() const { return max(negated()).max(exactly(0)); }

Enclosure Enclosure::sin() const { return wave(mpfr_sin); }

Enclosure Enclosure::cos() const { return wave(mpfr_cos); }

Enclosure Enclosure::to_the(const Rational& exponent) const {
  if (is_even(exponent.denominator()) && least_sign() < 0) {
    const Defined defined = greatest_sign() < 0 ? Defined::no : Defined::perhaps;
    return max(exactly(0)).to_the(exponent).defined_at_most(defined);
  }
  if (exponent.sign() < 0) return reciprocal().to_the(-exponent);
  if (least_sign() >= 0) return nonnegative_to_the(exponent);
  if (is_even(exponent.numerator())) return abs().nonnegative_to_the(exponent);
  // An odd function f is f(max(x, 0)) - f(max(-x, 0)).
  const Enclosure zero = exactly(0);
  return max(zero).nonnegative_to_the(exponent).plus(
      negated().max(zero).nonnegative_to_the(exponent).negated());
}

Enclosure Enclosure::to_the(const Enclosure& exponent) const {
  Enclosure size = abs().nonnegative_to_the(exponent);
  if (least_sign() >= 0) return size;
  // Bounds cannot show whether the exponent is a fraction with an odd denominator.
  return derive(std::min(size.defined_, Defined::perhaps), [&](mpfr_ptr low, mpfr_ptr high) {
    mpfr_neg(low, size.bounds_->high, MPFR_RNDD);
    mpfr_set(high, size.bounds_->high, MPFR_RNDU);
  });
}

// The exponent is not negative. Up to these sizes, a root and a whole power cost less than a
// logarithm.
Enclosure Enclosure::nonnegative_to_the(const Rational& exponent) const {
  constexpr int greatest_degree = 16;
  constexpr int greatest_power = 1 << 16;
  if (exponent.denominator() > greatest_degree || exponent.numerator() > greatest_power)
    return nonnegative_to_the(exactly(exponent));
  const auto degree = static_cast<unsigned long>(Word::of(exponent.denominator()));
  const auto count = static_cast<unsigned long>(Word::of(exponent.numerator()));
  return increasing([&](mpfr_ptr result, mpfr_srcptr base, mpfr_rnd_t rounding) {
    mpfr_rootn_ui(result, base, degree, rounding);
    mpfr_pow_ui(result, result, count, rounding);
  });
}

Enclosure Enclosure::nonnegative_to_the(const Enclosure& exponent) const {
  if (is_zero() && exponent.greatest_sign() < 0) return defined_at_most(Defined::no);
  const bool may_divide_by_zero = least_sign() == 0 && exponent.least_sign() < 0;
  const Defined defined = may_divide_by_zero ? Defined::perhaps : exponent.defined_;
  if (!is_zero()) {
    return increasing(mpfr_log).times(exponent).increasing(mpfr_exp).defined_at_most(defined);
  }
  // A power of 0 is 0, except that 0^0 is 1.
  return derive(std::min(defined, exponent.defined_), [&](mpfr_ptr low, mpfr_ptr high) {
    mpfr_set_ui(low, exponent.greatest_sign() == 0 ? 1 : 0, MPFR_RNDD);
    mpfr_set_ui(high, exponent.least_sign() > 0 ? 0 : 1, MPFR_RNDU);
  });
}

}  // namespace clpq::detail
