#include "polynomial.hpp"

#include <algorithm>

namespace clpq::detail {
namespace {

using Monomial = Polynomial::Monomial;

Monomial product(const Monomial& a, const Monomial& b) {
  Monomial result{a.coefficient * b.coefficient};
  const auto* next = b.factors.begin();
  for (const auto& [atom, exponent] : a.factors) {
    for (; next != b.factors.end() && next->atom < atom; ++next) result.factors.push_back(*next);
    const bool is_shared = next != b.factors.end() && next->atom == atom;
    Integer total = is_shared ? exponent + (next++)->exponent : exponent;
    if (!total.is_zero()) result.factors.emplace_back(atom, std::move(total));
  }
  for (; next != b.factors.end(); ++next) result.factors.push_back(*next);
  return result;
}

void check_terms(const Integer& count, const Monitor& monitor) {
  const std::size_t maximum = monitor.limits().polynomial_terms;
  if (count > Integer(maximum)) throw LimitExceeded(Limit::polynomial_terms, maximum);
}

}  // namespace

Polynomial::Polynomial(Rational constant) {
  if (!constant.is_zero()) monomials_.push_back({std::move(constant)});
}

Polynomial::Polynomial(std::vector<Monomial> monomials, Monitor& monitor) {
  std::ranges::sort(monomials, std::ranges::lexicographical_compare, &Monomial::factors);
  for (Monomial& monomial : monomials) {
    monitor.step();
    if (!monomials_.empty() && std::ranges::equal(monomials_.back().factors, monomial.factors)) {
      monomials_.back().coefficient += monomial.coefficient;
    } else {
      monomials_.push_back(std::move(monomial));
    }
    check_number(monitor, monomials_.back().coefficient);
    for (const Factor& factor : monomials_.back().factors) check_number(monitor, factor.exponent);
    if (monomials_.back().coefficient.is_zero()) monomials_.pop_back();
  }
}

Rational Polynomial::constant() const {
  return !monomials_.empty() && monomials_[0].factors.empty() ? monomials_[0].coefficient : 0;
}

// Returns how much more the largest monomial costs than a short one, in units of a short one.
std::size_t Polynomial::weight() const noexcept {
  constexpr std::size_t bits_per_unit = 1024;  // Each takes about the memory of a short monomial.
  constexpr std::size_t factors_per_unit = 16;
  std::size_t most = 0;
  for (const auto& [coefficient, factors] : monomials_) {
    most = std::max(most, coefficient.bits() / bits_per_unit + factors.size() / factors_per_unit);
  }
  return most;
}

Polynomial Polynomial::plus(const Rational& factor, const Polynomial& other,
                            Monitor& monitor) const {
  std::vector<Monomial> all = monomials_;
  for (const auto& [coefficient, factors] : other.monomials_)
    all.push_back({coefficient * factor, factors});
  return {std::move(all), monitor};
}

Polynomial Polynomial::times(const Polynomial& other, Monitor& monitor) const {
  const Integer count = Integer(monomials_.size()) * other.monomials_.size();
  if (count > 1) check_terms(count * (1 + weight() + other.weight()), monitor);
  std::vector<Monomial> products;
  products.reserve(monomials_.size() * other.monomials_.size());
  for (const Monomial& a : monomials_) {
    monitor.step();
    for (const Monomial& b : other.monomials_) products.push_back(product(a, b));
  }
  return {std::move(products), monitor};
}

Polynomial Polynomial::to_the(const Integer& exponent, Monitor& monitor) const {
  if (exponent.is_zero()) return Polynomial(1);
  if (monomials_.empty() || exponent.is_one()) return *this;
  if (monomials_.size() == 1) {
    Monomial raised = monomials_[0];
    raised.coefficient = power(raised.coefficient, exponent, monitor.limits().number_bits);
    for (Factor& factor : raised.factors) factor.exponent *= exponent;
    return {{std::move(raised)}, monitor};
  }
  check_terms(exponent, monitor);  // This also bounds the depth of the recursion.
  const Integer half = floor_div(exponent, 2);
  const Polynomial root = to_the(half, monitor);
  const Polynomial square = root.times(root, monitor);
  return 2 * half == exponent ? square : square.times(*this, monitor);
}

}  // namespace clpq::detail
