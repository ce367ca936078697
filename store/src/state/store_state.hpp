#pragma once

#include <clpq/store.hpp>

#include "../answer/ordering.hpp"
#include "history.hpp"

namespace clpq::detail {

/// The parts of a Store, and the calls that need more than one of them. Those do what Store's calls
/// of the same names promise.
class StoreState {
 public:
  explicit StoreState(const Control& control) : control_(control) {}
  static StoreState& of(const Store& store) noexcept { return *store.state_; }

  Control& control() noexcept { return control_; }
  Propagator& constraints() noexcept { return constraints_; }
  [[nodiscard]] std::span<const Var> newly_ground() const noexcept { return newly_ground_; }

  Var new_var() { return constraints_.new_var(stamps_); }
  Vars new_vars(std::size_t count) { return constraints_.new_vars(count, stamps_); }
  bool tell(std::span<const Constraint> constraints, std::optional<Label> label = {});
  Mark mark();
  void undo(Mark mark);
  Constraints residuate(Mark mark);
  void ordering(const Vars& vars);
  Constraints dump(const Vars& targets, const Vars& names, Method method = Method::automatic);
  Constraints constraints_on(const Vars& vars);
  Vars copy(const Vars& vars, Store& owner);

  /// Checks the invariants of every part. That costs the size of the store, so a large store skips
  /// some calls, enough to keep the average cost of a call bounded.
  void check();

 private:
  Control control_;
  Stamps stamps_;
  Propagator constraints_;
  Ordering ordering_;
  History history_;
  SmallVector<Var, 16> newly_ground_;
  std::size_t skipped_checks_ = 0;
};

}  // namespace clpq::detail
