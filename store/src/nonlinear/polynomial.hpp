#pragma once

#include <vector>

#include <clpq/detail/small_vector.hpp>

#include "numbers.hpp"

namespace clpq::detail {

/// An indeterminate of a polynomial. The Expander knows which expression it stands for.
enum class Atom : std::uint32_t {};

/// A sum of rational multiples of products of atoms, whose exponents may be negative.
class Polynomial {
 public:
  struct Factor {
    Atom atom;
    Integer exponent;

    friend auto operator<=>(const Factor&, const Factor&) = default;
  };
  struct Monomial {
    Rational coefficient;
    SmallVector<Factor, 2> factors{};  // In ascending order of atom, with no zero exponent.
  };

  Polynomial() = default;
  explicit Polynomial(Rational constant);
  explicit Polynomial(Atom atom) : monomials_{{1, {{atom, 1}}}} {}
  /// Adds up like monomials.
  Polynomial(std::vector<Monomial> monomials, Monitor& monitor);

  /// No two monomials have the same factors, and none is zero. A constant comes first.
  [[nodiscard]] const std::vector<Monomial>& monomials() const noexcept { return monomials_; }
  [[nodiscard]] bool is_constant() const noexcept {
    return monomials_.empty() || monomials_.back().factors.empty();
  }
  [[nodiscard]] Rational constant() const;

  /// this + factor * other
  [[nodiscard]] Polynomial plus(const Rational& factor, const Polynomial& other,
                                Monitor& monitor) const;
  [[nodiscard]] Polynomial times(const Polynomial& other, Monitor& monitor) const;
  /// The exponent may be negative only for a single monomial.
  [[nodiscard]] Polynomial to_the(const Integer& exponent, Monitor& monitor) const;

 private:
  [[nodiscard]] std::size_t weight() const noexcept;

  std::vector<Monomial> monomials_;
};

}  // namespace clpq::detail
