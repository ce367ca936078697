#pragma once

#include "../expr/linear.hpp"

namespace clpq::detail {

/// Returns rows that follow from a nonlinear constraint and a settled solver. They bound the
/// constraint's linear part by interval arithmetic on its nonlinear terms.
[[nodiscard]] Rows relaxation_of(const Constraint& constraint, Solver& solver, Monitor& monitor);

}  // namespace clpq::detail
