#pragma once

#include "propagator.hpp"

namespace clpq::detail {

/// As Solver::integer_infimum, and heeds the waiting constraints too. The store stays as it is.
/// Under waiting constraints the call may run until the Monitor stops it.
Optimum search_with_waiting(Propagator& store, const IntegerGoal& goal, Monitor& monitor);

}  // namespace clpq::detail
