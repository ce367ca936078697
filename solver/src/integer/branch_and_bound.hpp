#pragma once

#include <functional>

#include <clpq/optimum.hpp>

#include "../linear/row.hpp"

namespace clpq::detail {

class LinearSolver;

struct Evaluate {
  /// Returns the infimum of the objective where the integer variables have the given values.
  std::function<Optimum(std::span<const Rational> values)> at;
  /// Set if that heeds constraints which the solver does not have. Returns rows that follow from
  /// those and from the solver as it is.
  std::function<Rows()> relaxation;
};

/// Returns the infimum of the form of `objective` over the solutions in which `integers` are whole,
/// with their values as its vertex. It passes each candidate to `evaluate`.
/// The solver stays as it is.
Optimum integer_infimum(LinearSolver& solver, const Row& objective, std::span<const Col> integers,
                        const Evaluate& evaluate, Monitor& monitor);

}  // namespace clpq::detail
