#pragma once

#include <map>
#include <optional>
#include <set>

#include "../expr/calls.hpp"
#include "polynomial.hpp"
#include "reals.hpp"

namespace clpq::detail {

struct ExprOrder {
  bool operator()(const Expr& a, const Expr& b) const { return compare(a, b) < 0; }
};

using ExprSet = std::set<Expr, ExprOrder>;

/// Brings expressions into polynomial normal form.
///
/// An atom is what the normal form cannot take apart: a free variable, a call that has no exact
/// value, or a sum that is a divisor. Each nonlinear term of the normal form is a product of powers
/// of atoms, perhaps divided by another such product.
class Expander {
 public:
  /// The number or the variable that stands for a variable.
  using Image = std::function<Expr(Var)>;

  /// Whether the divisors that are written as such are known to be nonzero already.
  enum class Quotients : std::uint8_t { fresh, vouched_for };

  Expander(Image image, Monitor& monitor, Quotients quotients)
      : image_(std::move(image)), monitor_(&monitor), quotients_(quotients), reals_(monitor) {}

  /// Returns nothing if `expr` divides by zero, or has an undefined power of numbers.
  [[nodiscard]] std::optional<Polynomial> expand(const Expr& expr);
  [[nodiscard]] Expr write(const Polynomial& polynomial) const;
  [[nodiscard]] const Expr& meaning(Atom atom) const {
    return atoms_[static_cast<std::size_t>(atom)]->first;
  }
  /// The divisors of the expressions expanded so far, in normal form. Each must be nonzero.
  [[nodiscard]] const ExprSet& divisors() const noexcept { return divisors_; }
  /// The powers and tangents of those expressions that may be undefined, in normal form.
  [[nodiscard]] const ExprSet& partial_calls() const noexcept { return partial_calls_; }
  /// The powers among those that have cancelled in `normal`.
  [[nodiscard]] ExprSet powers_missing_from(const Expr& normal) const;

 private:
  using Atoms = std::map<Expr, Atom, ExprOrder>;

  Polynomial sum_of(const Expr& expr);
  Polynomial reciprocal_of(const Expr& divisor);
  Polynomial remembered(const NonlinearTerm& term, bool is_divisor);
  Polynomial call(const NonlinearTerm& term);
  Polynomial unary(Operator op, const Polynomial& a);
  Polynomial raise(const Polynomial& base, const Polynomial& exponent);
  Polynomial invert(const Polynomial& divisor, bool must_record);
  Polynomial extremum(Operator op, const Polynomial& a, const Polynomial& b);
  Atom atom_for(Expr meaning);
  Polynomial opaque(Operator op, std::vector<Expr> arguments);
  [[nodiscard]] Expr write_product(const Polynomial::Monomial& monomial, int sign) const;

  Image image_;
  Monitor* monitor_;
  Quotients quotients_;
  RealJudge reals_;
  Atoms ids_;
  std::vector<Atoms::const_iterator> atoms_;
  std::map<Atom, Polynomial> sums_;  // The atoms that are sums. Their exponents are negative.
  ExprSet divisors_;
  ExprSet partial_calls_;
  std::map<std::pair<CallId, bool>, Polynomial> known_calls_;  // The flag marks a reciprocal.
};

/// Whether `expr` has a rational value at every rational point at which it is defined.
[[nodiscard]] bool is_rational_valued(const Expr& expr);

}  // namespace clpq::detail
