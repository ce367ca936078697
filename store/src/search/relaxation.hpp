#pragma once

#include "../expr/linear.hpp"
#include "range.hpp"

namespace clpq::detail {

/// The closure of the values that the linear part of `expr` takes in a settled solver.
[[nodiscard]] ValueRange linear_range(const Expr& expr, Solver& solver, Monitor& monitor);

/// The variables that occur inside nonlinear terms, in ascending order.
[[nodiscard]] Vars nonlinear_variables(std::span<const Constraint> constraints);

/// Tells a settled solver rows that follow from nonlinear constraints in normal form, wherever the
/// columns in `integers`, which ascend, are whole. Returns whether the solver is still consistent.
[[nodiscard]] bool tell_relaxation(std::span<const Constraint> constraints,
                                   std::span<const Col> integers, Solver& solver, Monitor& monitor);

}  // namespace clpq::detail
