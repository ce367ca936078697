#pragma once

#include <clpq/optimum.hpp>

#include "../linear/row.hpp"

namespace clpq::detail {

class LinearSolver;

struct IntegerGoal {
  Row objective;
  std::span<const Col> integers;
  /// Progress is reported on the objective divided by this. Without it, none is.
  std::optional<Integer> scale{};
};

/// Returns the infimum of the form of the objective over the solutions in which the integers are
/// whole, with their values as its vertex. The solver stays as it is, and the call always ends.
Optimum integer_infimum(LinearSolver& solver, const IntegerGoal& goal, Monitor& monitor);

/// Whether `found` is a better result than `best`.
[[nodiscard]] bool improves(const Optimum& found, const Optimum& best);

}  // namespace clpq::detail
