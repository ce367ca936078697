#include "store_state.hpp"

#include <clpq/renaming.hpp>

#include "../answer/dump.hpp"

namespace clpq::detail {

bool StoreState::tell(std::span<const Constraint> constraints, std::optional<Label> label) {
  collect_if_due();
  Monitor monitor(control_, Phase::solving);
  count(monitor, &Counters::tells);
  const Tag tag = history_.current_tag();
  const auto find_pairs = [&](const Propagator::Point& start) {
    equal_pairs_->find(constraints_, start, tag.marks, monitor);
  };
  const bool told =
      equal_pairs_
          ? constraints_.tell_observed(constraints, tag, label, newly_ground_, find_pairs, monitor)
          : constraints_.tell_atomically(constraints, tag, label, newly_ground_, monitor);
  if (!told) count(monitor, &Counters::failed_tells);
  return told;
}

void StoreState::report_equal(bool is_on) {
  if (!is_on) equal_pairs_.reset();
  if (is_on && !equal_pairs_) equal_pairs_.emplace();
}

Mark StoreState::mark() {
  history_.reserve();
  const auto [slot, stamp] = history_.mark(constraints_.checkpoint(), ordering_.size(), stamps_);
  return {slot, stamp};
}

void StoreState::undo(Mark mark) {
  const History::State& target = history_.return_to({mark.slot_, mark.stamp_});
  constraints_.undo(target.constraints);
  ordering_.truncate(target.orderings);
  if (equal_pairs_) equal_pairs_->undo(history_.current_tag().marks);
  newly_ground_.clear();
}

// A constraint that came from waking an older one has the older one's tag, so it is no residue.
Constraints StoreState::residuate(Mark mark) {
  const std::size_t depth = history_.residuation_depth({mark.slot_, mark.stamp_});
  history_.reserve();
  const Propagator::Point& start = history_[depth].constraints;
  Monitor monitor(control_, Phase::solving);
  Constraints residue = constraints_.told_since(start, History::first_tag_after(depth), monitor);
  Trial trial(constraints_);
  constraints_.rewind(start, history_.current_tag(), monitor);
  if (equal_pairs_) {
    equal_pairs_ =
        equal_pairs_->rewound(History::first_tag_after(depth).marks, history_.current_tag().marks);
  }
  trial.keep();
  history_.note_residuation(depth);
  newly_ground_.clear();
  return residue;
}

void StoreState::ordering(const Vars& vars) {
  const Cols cols = constraints_.variables().live(vars);
  Monitor monitor(control_, Phase::projecting);
  ordering_.add(cols, monitor);
}

Constraints StoreState::dump(const Vars& targets, const Vars& names) {
  if (names.size() != targets.size()) {
    throw DimensionMismatch("there are " + std::to_string(targets.size()) + " targets but " +
                            std::to_string(names.size()) + " names");
  }
  const Cols cols = constraints_.variables().live(targets);
  require_distinct(targets);
  require_distinct(names);
  Solver& solver = constraints_.solver();
  for (std::size_t i = 0; i < cols.size(); ++i) {
    if (!solver.is_ground(cols[i])) continue;
    throw GroundTarget("target " + std::to_string(i + 1) + " of dump is ground, with the value " +
                       to_string(solver.value(cols[i])) + "; project accepts ground targets");
  }
  Monitor monitor(control_, Phase::projecting);
  return detail::dump(solver, constraints_.waiting(), ordering_, cols, names, monitor);
}

Constraints StoreState::constraints_on(const Vars& vars) {
  Monitor monitor(control_, Phase::projecting);
  const Variables& variables = constraints_.variables();
  return connected_constraints(
      constraints_.solver(), constraints_.waiting(), variables.live(vars),
      [&](Col col) { return variables.at(col); }, monitor);
}

Vars StoreState::copy(const Vars& vars, Store& owner) {
  const Constraints constraints = constraints_on(vars);
  Monitor monitor(control_, Phase::solving);
  Trial trial(constraints_);
  Renaming renamed(owner);
  Vars copies = renamed(vars);
  require_consistent(constraints_.tell(renamed(constraints), history_.current_tag(), monitor));
  trial.keep();
  return copies;
}

void StoreState::check() {
  constexpr std::size_t always_checked = 256;  // The random tests stay below this size.
  constexpr std::size_t size_per_call = 8;
  const std::size_t size = constraints_.size();
  if (size > always_checked && ++skipped_checks_ * size_per_call < size) return;
  skipped_checks_ = 0;
  constraints_.check();
  history_.check();
}

}  // namespace clpq::detail
