#pragma once

#include <clpq/constraint.hpp>

#include "projection/project.hpp"

namespace clpq::detail {

/// Eliminates from constraints over Var(0), Var(1), ... the variables from `targets` on, as far as
/// linear reasoning can do so exactly. A variable inside a nonlinear term goes only when a linear
/// equation defines it, or with that term.
Constraints project_nonlinear(Constraints constraints, std::size_t targets, Monitor& monitor,
                              Method method);

}  // namespace clpq::detail
