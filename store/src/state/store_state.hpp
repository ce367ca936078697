#pragma once

#include <clpq/store.hpp>

#include "../answer/ordering.hpp"
#include "equal_pairs.hpp"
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
  void report_equal(bool is_on);
  [[nodiscard]] EqualPairs::Pairs newly_equal() const {
    return equal_pairs_ ? equal_pairs_->latest() : EqualPairs::Pairs();
  }
  void release(Var var);
  void release(Mark mark);
  void collect();
  /// Collects if the host has ever released something, and the garbage may be enough to pay for it.
  void collect_if_due() {
    if (garbage_.is_watched) weigh_garbage();
  }
  Mark mark();
  void undo(Mark mark);
  Constraints residuate(Mark mark);
  void ordering(const Vars& vars);
  Constraints dump(const Vars& targets, const Vars& names);
  Constraints constraints_on(const Vars& vars);
  Vars copy(const Vars& vars, Store& owner);

  /// Checks the invariants of every part. That costs the size of the store, so a large store skips
  /// some calls, enough to keep the average cost of a call bounded.
  void check();

 private:
  // What has happened since the latest collection.
  struct Garbage {
    bool is_watched = false;
    std::size_t released_variables = 0;
    std::size_t first_released_marks = 0;
    std::size_t first_row = 0;
    std::size_t first_variables = 0;
    std::size_t backoff = 0;  // The next collection waits for this much.
  };

  void weigh_garbage();
  void collect_below(std::size_t percent);
  [[nodiscard]] std::size_t variable_count() noexcept {
    return constraints_.solver().width() - constraints_.variables().free();
  }

  Control control_;
  Stamps stamps_;
  Propagator constraints_;
  Ordering ordering_;
  History history_;
  SmallVector<Var, 16> newly_ground_;
  std::optional<EqualPairs> equal_pairs_;
  Garbage garbage_;
  std::size_t skipped_checks_ = 0;
};

}  // namespace clpq::detail
