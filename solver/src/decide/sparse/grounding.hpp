#pragma once

#include "neighbourhood.hpp"

namespace clpq::detail {

/// Turns the witness's direction to satisfy the new equations, and appends the variables that this
/// shows to be ground to `grounded`. The point must satisfy every row already.
///
/// If the equations contradict a disequation, it returns the rows of that conflict.
/// It uses `near` as scratch space.
std::optional<std::vector<RowId>> absorb_equations(Witness& witness, Neighbourhood& near,
                                                   Cols& grounded, Monitor& monitor);

}  // namespace clpq::detail
