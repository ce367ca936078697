#pragma once

#include <functional>

#include <clpq/optimum.hpp>

#include "../linear/row.hpp"

namespace clpq::detail {

class LinearSolver;

/// Returns the infimum of the objective where the integer variables have the given values.
using Evaluate = std::function<Optimum(std::span<const Rational> values)>;

/// Returns the infimum of the form of `objective` over the solutions in which `integers` are whole,
/// with their values as its vertex. It passes each candidate to `evaluate`, which may know more
/// constraints than the solver does. The solver stays as it is.
Optimum integer_infimum(LinearSolver& solver, const Row& objective, std::span<const Col> integers,
                        const Evaluate& evaluate, Monitor& monitor);

}  // namespace clpq::detail
