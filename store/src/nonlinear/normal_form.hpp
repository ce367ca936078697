#pragma once

#include <unordered_map>

// Normal forms under what a settled solver knows. The variables must be the solver's.

#include "../expr/linear.hpp"
#include "expander.hpp"

namespace clpq::detail {

/// Maps each of `vars` that equals an earlier one to the earliest. If `why_equal` is given, the
/// rows that make them equal are appended to it.
std::unordered_map<Var, Var> aliases_among(const Vars& vars, Solver& solver, Monitor& monitor,
                                           RowIds* why_equal);

/// Returns an Expander for expressions over `vars`, which ascend. It replaces a ground variable by
/// its value, and any other by the first of `vars` that equals it in every solution. If `why_equal`
/// is given, the rows that make those equal are added to it.
[[nodiscard]] Expander expander_for(const Vars& vars, Solver& solver, Expander::Quotients quotients,
                                    Monitor& monitor, RowIds* why_equal = nullptr);

/// As Store::simplify.
[[nodiscard]] Expr simplify(const Expr& expr, Solver& solver, Monitor& monitor);

/// The normal form of a waiting constraint, scaled by monic().
[[nodiscard]] Constraint normal_form(const Constraint& constraint, Expander& expander);

/// Returns 0*power = 0, which says only that the power is defined.
[[nodiscard]] inline Constraint is_defined(const Expr& power) { return power * 0 == 0; }

[[nodiscard]] inline bool only_says_defined(const Constraint& constraint) {
  const Expr& expr = constraint.expr();
  return !expr.is_linear() && expr.nonlinear_terms()[0].coefficient().is_zero();
}

}  // namespace clpq::detail
