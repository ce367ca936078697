#pragma once

#include <clpq/constraint.hpp>

#include "solver.hpp"

namespace clpq::detail {

/// Takes constraints over Var(0), Var(1) and so on, and eliminates the variables from index
/// `targets` on, as far as linear reasoning can do so exactly. A variable inside a nonlinear term
/// is eliminated only if a linear equation defines it, or if the whole term drops out.
Constraints project_nonlinear(Constraints constraints, std::size_t targets, Monitor& monitor);

}  // namespace clpq::detail
