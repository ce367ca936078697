#pragma once

#include <functional>

#include <clpq/optimum.hpp>

#include "../linear/row.hpp"

namespace clpq::detail {

class LinearSolver;

/// The parts of the search that only make it quicker. Tests turn each off.
struct Techniques {
  bool lattice = true;
  bool presolve = true;
  bool floats = true;
  bool cuts = true;
  bool strong_branching = true;
  bool thin_search = true;
  /// A search gets cuts and strong branching only if it is not done after this many nodes.
  std::size_t nodes_without_cuts = 64;
  /// The search in thin directions joins in after this much work for each integer variable.
  std::uint64_t work_before_thin_search = 10'000;
};

/// Constraints that the solver does not have.
struct Beyond {
  /// Returns the infimum of the objective where the integer variables have the given values.
  std::function<Optimum(std::span<const Rational> values)> infimum_at;
  /// Returns rows that follow from those constraints and from the solver as it is.
  std::function<Rows()> relaxation;
};

struct IntegerGoal {
  Row objective;
  Integer scale = 1;  ///< Progress is reported on the objective divided by this.
  std::span<const Col> integers;
  std::optional<Beyond> beyond{};
};

/// Returns the infimum of the form of the objective over the solutions in which the integers are
/// whole, with their values as its vertex. The solver stays as it is. Unless there are constraints
/// beyond it, the call always ends.
Optimum integer_infimum(LinearSolver& solver, const IntegerGoal& goal, const Techniques& techniques,
                        Monitor& monitor);

}  // namespace clpq::detail
