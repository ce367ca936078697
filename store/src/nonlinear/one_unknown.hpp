#pragma once

#include <optional>
#include <vector>

#include <clpq/expr.hpp>

#include "numbers.hpp"

namespace clpq::detail {

/// A closed range of values, or a single one. An end that is missing is infinite.
struct Interval {
  std::optional<Rational> low{};
  std::optional<Rational> high{};
};

/// The rational values at which an expression is zero, if it is defined there.
struct Solutions {
  std::vector<Interval> pieces{};  ///< Disjoint, and ascending.
  /// Set only under Control::irrational_is_error.
  bool may_have_irrational = false;
};

/// Solves expr = 0, where `expr` is in normal form and has at most one variable.
///
/// `expr` may be a quotient of polynomials, piece by piece through abs, min and max, in the
/// variable and in one call of sin, cos or tan. Returns nothing for any other, or if it is too
/// large.
[[nodiscard]] std::optional<Solutions> solve_for_one(const Expr& expr, Monitor& monitor);

}  // namespace clpq::detail
