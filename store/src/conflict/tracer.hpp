#pragma once

#include "../expr/linear.hpp"
#include "conflict.hpp"

namespace clpq::detail {

/// How the waking of a constraint gave a row or a new waiting constraint.
struct Derivation {
  Cause woken = Cause::none;               ///< The cause of the constraint that woke.
  std::optional<Constraint> unlabelled{};  ///< That constraint itself, if it has no cause.
  std::vector<Col> ground{};               ///< The variables whose values the waking used.
  std::vector<RowId> rows{};               ///< The rows that it used otherwise.
};

/// Where a row or a waiting constraint came from. One of the two is null.
struct Origin {
  std::shared_ptr<const Labelled> told{};
  std::shared_ptr<const Derivation> derived{};
};

/// A store's origins, oldest first. Cause n is the nth. It is empty while nothing is labelled.
using Origins = SmallVector<Origin, 1>;

/// Follows one change of a store that has labels. It records the origin of what the change derives,
/// and if the change fails, it follows the solver's proof back to the tells.
class Tracer {
 public:
  Tracer(Origins& origins, Solver& solver, Monitor& monitor) noexcept
      : origins_(origins), solver_(solver), monitor_(monitor) {}

  /// Returns `tag` with the cause for a labelled tell.
  [[nodiscard]] Tag label(Tag tag, Label label, std::span<const Constraint> constraints);
  /// Returns the tag for a fact that the Waker derives from `constraint`, whose own tag is `tag`.
  /// The fact also rests on `rows`, and on the values of those `vars` that are ground.
  [[nodiscard]] Tag derive(const Constraint& constraint, Tag tag, const Vars& vars,
                           const RowIds& rows);

  // The caller reports a failure by one of these two, before it undoes anything.

  void blame_solver();
  void blame(Tag impossible);

  /// The conflict that blame or blame_solver found.
  [[nodiscard]] Conflict& conflict() noexcept { return conflict_; }
  /// The rows that belong to the conflict's unlabelled constraints.
  [[nodiscard]] const RowIds& unlabelled_rows() const noexcept { return unlabelled_rows_; }

 private:
  [[nodiscard]] Tag add(Tag tag, Origin origin);
  void gather(RowIds rows, Cause cause);

  Origins& origins_;
  Solver& solver_;
  Monitor& monitor_;
  Conflict conflict_;
  RowIds unlabelled_rows_;
};

}  // namespace clpq::detail
