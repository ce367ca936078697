#include "growth.hpp"

#include <algorithm>

namespace clpq::detail {
namespace {

// A larger function is given up. That also keeps each operation short, so none needs a Monitor.
constexpr std::size_t most_series_terms = 128;
constexpr std::size_t most_series_bits = 16384;
constexpr std::int64_t highest_series_degree = 1 << 20;

void add_series_term(Series& series, const Order& order, const Rational& coefficient) {
  series[order] += coefficient;
  if (series[order].is_zero()) series.erase(order);
  if (series.size() > most_series_terms || std::abs(order.degree) > highest_series_degree ||
      std::max(coefficient.bits(), order.base.bits()) > most_series_bits)
    throw UnknownGrowth();
}

// Returns total + a*b.
Series plus_product(Series total, const Series& a, const Series& b) {
  for (const auto& [one, x] : a) {
    for (const auto& [other, y] : b)
      add_series_term(total, {one.base * other.base, one.degree + other.degree}, x * y);
  }
  return total;
}

Growth raised_to_whole(const Growth& base, const Rational& n) {
  if (!n.is_integer() || abs(n) > highest_series_degree) throw UnknownGrowth();
  if (n.is_zero()) return {1};
  if (n.sign() < 0) return Growth(1) / raised_to_whole(base, -n);
  const Growth root = raised_to_whole(base, floor(n / 2));
  return is_even(n.numerator()) ? root * root : root * root * base;
}

}  // namespace

Growth::Growth(const Rational& coefficient, const Order& order) : below_{{Order(), 1}} {
  add_series_term(above_, order, coefficient);
}

int Growth::sign() const noexcept {
  return above_.empty() ? 0 : above_.begin()->second.sign() * below_.begin()->second.sign();
}

// Long division.
std::pair<Series, int> Growth::expansion() const {
  const auto& [unit, scale] = *below_.begin();
  Series quotient;
  Growth rest = *this;
  while (!rest.above_.empty() && rest.above_.begin()->first >= unit) {
    const auto [top, coefficient] = *rest.above_.begin();
    const Order order{top.base / unit.base, top.degree - unit.degree};
    add_series_term(quotient, order, coefficient / scale);
    rest.above_ = plus_product(std::move(rest.above_), {{order, -coefficient / scale}}, below_);
  }
  return {std::move(quotient), rest.sign()};
}

std::optional<Rational> Growth::constant() const {
  const auto [terms, rest] = expansion();
  if (rest != 0 || (!terms.empty() && terms.begin()->first != Order())) return std::nullopt;
  return terms.empty() ? 0 : terms.begin()->second;
}

// A factor t clears the denominator of its coefficient.
bool Growth::is_whole() const {
  const auto [terms, rest] = expansion();
  return rest == 0 && std::ranges::all_of(terms, [](const auto& term) {
           const auto& [base, degree] = term.first;
           return base.is_integer() && (degree > 0 || (degree == 0 && term.second.is_integer()));
         });
}

Growth Growth::to_the(const Growth& exponent) const {
  if (const auto n = exponent.constant()) return raised_to_whole(*this, *n);
  // b^(p + q*t) is b^p * (b^q)^t.
  auto [terms, rest] = exponent.expansion();
  const Rational slope = terms[{1, 1}];
  const Rational start = terms[{}];
  if (rest != 0 || terms.size() > 2 || sign() <= 0) throw UnknownGrowth();
  const auto ratio = raised_to_whole(*this, slope).constant();
  if (!ratio) throw UnknownGrowth();
  return raised_to_whole(*this, start) * Growth(1, {*ratio, 0});
}

Growth operator+(const Growth& a, const Growth& b) {
  if (a.below_ == b.below_) return {plus_product(a.above_, b.above_, {{Order(), 1}}), a.below_};
  return {plus_product(plus_product({}, a.above_, b.below_), b.above_, a.below_),
          plus_product({}, a.below_, b.below_)};
}

Growth operator*(const Growth& a, const Growth& b) {
  return {plus_product({}, a.above_, b.above_), plus_product({}, a.below_, b.below_)};
}

Growth operator/(const Growth& a, const Growth& b) {
  if (b.above_.empty()) throw UnknownGrowth();
  return a * Growth(b.below_, b.above_);
}

}  // namespace clpq::detail
