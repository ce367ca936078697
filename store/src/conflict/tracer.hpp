#pragma once

#include "../expr/linear.hpp"
#include "conflict.hpp"

namespace clpq::detail {

/// Where a row or a waiting constraint came from: a labelled tell, or the waking of a constraint.
struct Origin {
  std::shared_ptr<const Labelled> told{};
  Cause woken = Cause::none;               ///< The cause of the constraint that woke.
  std::optional<Constraint> unlabelled{};  ///< That constraint itself, if it has no cause.
  std::vector<Col> ground{};               ///< The variables whose values the waking used.
  std::vector<RowId> rows{};               ///< The rows that it used otherwise.
};

/// A store's origins, oldest first. Cause n is the nth. It is empty while nothing is labelled.
using Origins = std::vector<Origin>;

/// Follows one change of a store that has labels. It records the origin of what the change derives,
/// and if the change fails, it follows the solver's proof back to the tells.
class Tracer {
 public:
  Tracer(Origins& origins, Solver& solver, Monitor& monitor) noexcept
      : origins_(origins), solver_(solver), monitor_(monitor) {}

  /// Returns `tag` with the cause for a labelled tell. The solver must be at its floor.
  [[nodiscard]] Tag label(Tag tag, Label label, std::span<const Constraint> constraints);
  /// Returns the tag for a fact that the Waker derives from `constraint`, whose own tag is `tag`.
  /// The fact also rests on `rows`, and on the values of those `vars` that are ground.
  [[nodiscard]] Tag derive(const Constraint& constraint, Tag tag, const Vars& vars,
                           std::vector<RowId> rows);

  // The caller reports a failure by one of these two, before it undoes anything.

  void blame_solver();
  void blame(Tag impossible);

  /// The conflict that blame or blame_solver found.
  [[nodiscard]] Conflict& conflict() noexcept { return conflict_; }
  /// The rows that belong to the conflict's unlabelled constraints.
  [[nodiscard]] Rows& unlabelled_rows() noexcept { return unlabelled_rows_; }

 private:
  [[nodiscard]] Tag add(Tag tag, Origin origin);
  void gather(ProofTrace trace, std::vector<Cause> causes);

  Origins& origins_;
  Solver& solver_;
  Monitor& monitor_;
  Conflict conflict_;
  Rows unlabelled_rows_;
};

}  // namespace clpq::detail
