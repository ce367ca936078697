#pragma once

#include <clpq/optimum.hpp>

#include "linear_solver.hpp"

namespace clpq::detail {

/// Returns the infimum of the form of `objective`, with the values of `vertex_of` as its vertex.
/// The solver stays as it is.
Optimum infimum(LinearSolver& solver, const Row& objective, std::span<const Col> vertex_of,
                Monitor& monitor);

/// Returns values of `cols` in some solution, each as short as a few tries can make it. The solver
/// stays as it is.
std::vector<Rational> sample(LinearSolver& solver, std::span<const Col> cols, Monitor& monitor);

/// Returns the row which says that the form of `objective` equals `value`.
Row level(Row objective, const Rational& value);

}  // namespace clpq::detail
