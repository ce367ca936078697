#pragma once

#include "../simplex/linear_solver.hpp"

namespace clpq::detail {

/// Tells what follows from `integers` being whole, as far as divisibility shows it: rounds the
/// inequalities on them alone, and checks that their equations have a solution in integers.
/// After false, or an exception, only undo is meaningful.
[[nodiscard]] bool tell_integrality(LinearSolver& solver, std::span<const Col> integers,
                                    Monitor& monitor);

}  // namespace clpq::detail
