#pragma once

// Reads constraints back out of a store. Both calls leave the store as it is.

#include "../nonlinear/waiting.hpp"
#include "ordering.hpp"

namespace clpq::detail {

/// Extends the component through waiting constraints too, and returns those.
Constraints gather(Component& component, Solver& solver, const Waiting& waiting, Monitor& monitor);

/// As Store::dump, for distinct columns that are not ground. names[i] stands for cols[i].
Constraints dump(Solver& solver, const Waiting& waiting, const Ordering& ordering, const Cols& cols,
                 const Vars& names, Monitor& monitor);

/// As Store::constraints_on. `name_of` gives the variable of a column.
Constraints connected_constraints(Solver& solver, const Waiting& waiting, const Cols& cols,
                                  const std::function<Var(Col)>& name_of, Monitor& monitor);

}  // namespace clpq::detail
