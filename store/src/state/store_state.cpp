// StoreState: variables, marks, undo and residuation.

#include "state.hpp"

#include <algorithm>
#include <chrono>

namespace clpq::detail {

StoreState::StoreState(const Control& control) : control_(control) { reseed(); }

// Stamps count up from a place that differs between stores, without any state that they share.
// No answer depends on them: they serve to detect misuse.
void StoreState::reseed() noexcept {
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
  const auto time = std::chrono::steady_clock::now().time_since_epoch().count();
  const auto address = reinterpret_cast<std::uintptr_t>(this);
  last_stamp_ = static_cast<std::uint32_t>(
      (address * golden_ratio + static_cast<std::uint64_t>(time)) * golden_ratio >> 32);
}

Var StoreState::new_column() {
  if (stamps_.size() < solver_.width()) stamps_.resize(solver_.width());
  stamps_.reserve(stamps_.size() + 1);
  const Col col = solver_.add_variable();
  return {index(col), stamps_.emplace_back(next_stamp())};
}

Vars StoreState::new_vars(std::size_t count) {
  Vars vars;
  vars.reserve(count);
  std::optional<Trial<StoreState>> trial;
  if (is_draft_) {
    stamps_.reserve(stamps_.size() + count);
  } else {
    solver_.simplex().reserve(solver_.width() + count);
    trial.emplace(*this);
  }
  while (vars.size() < count) vars.push_back(new_var());
  if (trial) trial->keep();
  return vars;
}

// A draft is small, so this need not heed the host's control.
void StoreState::leave_draft() {
  if (!is_draft_) return;
  const Control unbounded;
  Monitor monitor(unbounded, Phase::solving);
  Trial trial(solver_);
  solver_.simplex().reserve(stamps_.size());
  while (solver_.width() < stamps_.size()) solver_.add_variable();
  draft_.post_to(solver_);
  require_consistent(solver_.settle(monitor));
  solver_.simplex().grounded().clear();
  trial.keep();
  is_draft_ = false;
}

void StoreState::reject(Var var) {
  throw UnknownVariable("the variable " + to_string(Expr(var)) +
                        " was undone, or is not of this store");
}

Cols StoreState::live(const Vars& vars) const {
  Cols cols;
  cols.reserve(vars.size());
  for (const Var var : vars) cols.push_back(live(var));
  return cols;
}

void StoreState::ordering(const Vars& vars) {
  leave_draft();
  const Cols cols = live(vars);
  ordering_.add({cols.begin(), cols.end()});
}

// Marks of one state are one mark, so that a loop of mark, tell and undo leaves nothing behind.
Mark StoreState::mark() {
  leave_draft();
  const Point now = point();
  if (marks_.empty() || marks_.back().point != now) {
    marks_.emplace_back(now, next_stamp());
    set_floor(now);
  }
  return {static_cast<std::uint32_t>(marks_.size() - 1), marks_.back().stamp};
}

std::size_t StoreState::depth_of(Mark mark) const {
  if (mark.depth_ >= marks_.size() || marks_[mark.depth_].stamp != mark.stamp_) {
    throw StaleMark("the mark was undone, or is not of this store");
  }
  return mark.depth_;
}

void StoreState::undo(Mark mark) {
  marks_.truncate(depth_of(mark) + 1);
  undo(marks_.back().point);
  newly_ground_.clear();
}

void StoreState::set_floor(const Point& floor) noexcept {
  solver_.set_floor(floor.solver);
  waiting_.set_floor(floor.waiting);
}

void StoreState::undo(const Point& target) noexcept {
  solver_.undo(target.solver);
  waiting_.undo(target.waiting);
  ordering_.truncate(target.orderings);
  residuations_.truncate(target.residuations);
  stamps_.truncate(target.variables);
  is_draft_ = target.is_draft;
}

// What came of older constraints that woke since the mark carries their tags, and is left out.
Constraints StoreState::told_since(std::size_t depth) const {
  const auto is_recent = [&](Tag tag) { return static_cast<std::size_t>(tag) > depth; };
  Constraints told;
  solver_.for_each_since(marks_[depth].point.solver, [&](const Row& posted, Tag tag) {
    if (!is_recent(tag)) return;
    Row row = posted;
    solver_.replace_ground(row);
    if (row.entries.empty()) return;
    Vars names;
    for (Entry& entry : row.entries) {
      names.push_back(var_at(std::exchange(entry.col, col_at(names.size()))));
    }
    told.push_back(to_constraint(row, names));
  });
  for (Waiting::Id id = marks_[depth].point.waiting.entries.size; id < waiting_.end(); ++id) {
    const auto& [constraint, tag] = waiting_[id];
    if (constraint && is_recent(tag)) told.push_back(*constraint);
  }
  return told;
}

// Goes back to the mark's state, as a change of its own, and tells the ground values again.
Constraints StoreState::residuate(Mark mark) {
  std::size_t depth = depth_of(mark);
  // If a residuation since the mark went back further, the mark's own state holds too much.
  for (std::size_t i = marks_[depth].point.residuations; i < residuations_.size(); ++i) {
    depth = std::min(depth, residuations_[i]);
  }
  Constraints residue = told_since(depth);

  Monitor monitor(control_, Phase::solving);
  Trial trial(*this);
  residuations_.push_back(depth);
  Rows lost_values;
  solver_.rewind(marks_[depth].point.solver, lost_values);
  waiting_.rewind(marks_[depth].point.waiting);
  for (Row& row : lost_values) {
    if (is_variable(row.entries[0].col)) solver_.post(std::move(row), current_tag());
  }
  require_consistent(propagate(monitor));
  solver_.simplex().grounded().clear();
  newly_ground_.clear();
  trial.keep();
  return residue;
}

}  // namespace clpq::detail
