#pragma once

#include <functional>

#include <clpq/optimum.hpp>

#include "solver.hpp"

namespace clpq::detail {

// An objective is the form of a row. These calls leave the solver as it was.

/// The infimum, with the values of `vertex_of` as its vertex.
Optimum infimum(Solver& solver, const Row& objective, std::span<const Col> vertex_of,
                Monitor& monitor);

/// The infimum where the integer variables have the given values.
using Evaluate = std::function<Optimum(std::span<const Rational> values)>;

/// The infimum over the solutions in which `integers` are whole, with their values as its vertex.
/// Each candidate goes to `evaluate`, which may know more constraints than the solver does.
Optimum integer_infimum(Solver& solver, const Row& objective, std::span<const Col> integers,
                        const Evaluate& evaluate, Monitor& monitor);

/// The row which says that the form of `objective` equals `value`.
Row level(Row objective, const Rational& value);

}  // namespace clpq::detail
