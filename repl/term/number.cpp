#include "term/number.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <clpq/interop.hpp>

namespace repl {
namespace {

static_assert(sizeof(mp_limb_t) == sizeof(Term), "a limb must fill a cell");

mp_limb_t* limbs_of(Term box) { return reinterpret_cast<mp_limb_t*>(box.cell() + 2); }

Term make_box(Heap& heap, mpz_srcptr numerator, mpz_srcptr denominator) {
  const std::size_t above = mpz_size(numerator);
  const std::size_t below = denominator ? mpz_size(denominator) : 0;
  const Term box = heap.box(denominator ? Box::fraction : Box::integer, 1 + above + below);
  box.cell()[1] = Term::small(static_cast<std::int64_t>(above) * mpz_sgn(numerator));
  std::copy_n(mpz_limbs_read(numerator), above, limbs_of(box));
  if (denominator) std::copy_n(mpz_limbs_read(denominator), below, limbs_of(box) + above);
  return box;
}

std::string float_text(double value) {
  if (std::isnan(value)) return "1.5NaN";
  if (std::isinf(value)) return value > 0 ? "1.0Inf" : "-1.0Inf";
  const bool plain = value == 0 || (std::abs(value) >= 1e-4 && std::abs(value) < 1e15);
  const auto format = plain ? std::chars_format::fixed : std::chars_format::scientific;
  std::array<char, 32> buffer{};
  std::string text(buffer.data(), std::to_chars(buffer.begin(), buffer.end(), value, format).ptr);
  if (text.find('.') == text.npos) text.insert(std::min(text.find('e'), text.size()), ".0");
  if (const std::size_t zero = text.find("e-0"); zero != text.npos) text.erase(zero + 2, 1);
  return text;
}

}  // namespace

// std::from_chars takes a double only from libc++ 20 on. The command never changes LC_NUMERIC.
std::pair<double, std::size_t> leading_float(const std::string& text) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  return {value, static_cast<std::size_t>(end - text.c_str())};
}

Term make_float(Heap& heap, double value) {
  const Term box = heap.box(Box::floating, 1);
  box.cell()[1] = Term::from_word(std::bit_cast<std::uint64_t>(value));
  return box;
}

Term make_integer(Heap& heap, std::int64_t value) {
  if (value >= min_small && value <= max_small) return Term::small(value);
  // GMP takes `long`, which on some systems is another type than int64_t.
  return make_integer(heap, mpz_class(static_cast<long>(value)));
}

Term make_integer(Heap& heap, const mpz_class& value) {
  if (value.fits_slong_p() && value.get_si() >= min_small && value.get_si() <= max_small)
    return Term::small(value.get_si());
  return make_box(heap, value.get_mpz_t(), nullptr);
}

Term make_rational(Heap& heap, const mpq_class& value) {
  if (value.get_den() == 1) return make_integer(heap, value.get_num());
  return make_box(heap, value.get_num_mpz_t(), value.get_den_mpz_t());
}

Term from_rational(Heap& heap, const clpq::Rational& value) {
  const auto word = value.is_integer() ? value.numerator().to_int64() : std::nullopt;
  return word ? make_integer(heap, *word) : make_rational(heap, clpq::to_mpq(value));
}

Term negated(Heap& heap, Term number) {
  if (number.is_small()) return make_integer(heap, -number.small_value());
  if (number.is_float()) return make_float(heap, -number.float_value());
  return make_rational(heap, -to_mpq(number));
}

RationalView::RationalView(Term rational) {
  static constexpr mp_limb_t one = 1;
  mpz_roinit_n(mpq_denref(&value_), &one, 1);
  if (rational.is_small()) {
    small_ = static_cast<mp_limb_t>(std::abs(rational.small_value()));
    mpz_roinit_n(mpq_numref(&value_), &small_, rational.small_value() < 0 ? -1 : 1);
    return;
  }
  const mp_size_t above = rational.cell()[1].small_value();
  const auto below = static_cast<mp_size_t>(rational.cell()->raw_words()) - 1 - std::abs(above);
  mpz_roinit_n(mpq_numref(&value_), limbs_of(rational), above);
  if (below > 0) mpz_roinit_n(mpq_denref(&value_), limbs_of(rational) + std::abs(above), below);
}

mpz_class to_mpz(Term integer) {
  if (!integer.is_integer()) throw type_error("integer", integer);
  return mpz_class(RationalView(integer).numerator());
}

mpq_class to_mpq(Term number) {
  if (!number.is_float()) return mpq_class(RationalView(number).get());
  if (!std::isfinite(number.float_value())) throw evaluation_error("undefined");
  return {number.float_value()};
}

clpq::Rational to_rational(Term number) {
  if (number.is_small()) return number.small_value();
  if (number.is_float()) return clpq::Rational::from_decimal(number.float_value());
  const RationalView view(number);
  if (!mpz_fits_slong_p(view.numerator()) || !mpz_fits_slong_p(view.denominator())) {
    return clpq::from_mpq(mpq_class(view.get()));
  }
  return {mpz_get_si(view.numerator()), mpz_get_si(view.denominator())};
}

double to_double(Term number) {
  if (number.is_small()) return static_cast<double>(number.small_value());
  return number.is_float() ? number.float_value() : to_rational(number).to_double();
}

int compare_numbers(Term a, Term b) {
  const auto order = [](auto x, auto y) { return (x > y) - (x < y); };
  if (a.is_small() && b.is_small()) return order(a.small_value(), b.small_value());
  if (!a.is_float() && !b.is_float()) return mpq_cmp(RationalView(a).get(), RationalView(b).get());
  const auto rank = [](Term t) {  // NaN, -infinity, finite, infinity
    if (!t.is_float() || std::isfinite(t.float_value())) return 0;
    return std::isnan(t.float_value()) ? -2 : t.float_value() < 0 ? -1 : 1;
  };
  if (rank(a) != 0 || rank(b) != 0) return order(rank(a), rank(b));
  if (a.is_float() && b.is_float()) return order(a.float_value(), b.float_value());
  return cmp(to_mpq(a), to_mpq(b));
}

int sign_of(Term number) {
  const int order = compare_numbers(number, Term::small(0));
  return (order > 0) - (order < 0);
}

std::string number_text(Term number) {
  if (number.is_small()) return std::to_string(number.small_value());
  if (number.is_float()) return float_text(number.float_value());
  std::string text = to_mpq(number).get_str();
  std::replace(text.begin(), text.end(), '/', 'r');
  return text;
}

}  // namespace repl
