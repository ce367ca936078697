#include "linear_solver.hpp"

namespace clpq::detail {

Row& LinearSolver::post(Sense sense, Tag tag) {
  if (sense == Sense::positive || sense == Sense::nonzero) {
    first_open_ = std::min(first_open_, posted_.size());
  }
  Posted& posted = posted_.emplace_back();
  posted.tag = tag;
  posted.row.sense = sense;
  return posted.row;
}

bool LinearSolver::enter(std::size_t position, Monitor& monitor) {
  monitor.step();
  RowState& state = states_.edit(position);
  const auto outcome = simplex_.add(posted_[position].row, state.carrier, monitor);
  state.status = outcome == Simplex::Outcome::added ? Status::active : Status::entailed;
  return outcome != Simplex::Outcome::inconsistent;
}

// Bounds enter first, since they guide the choice of basic variables. Equations come next, so that
// the other rows are expressed only once. A row with a variable that no other row mentions is
// harmless: it cannot be part of a conflict, so it enters last, and the others' pivots never
// rewrite it.
bool LinearSolver::settle(Monitor& monitor) {
  const std::size_t first = states_.size();
  while (states_.size() < posted_.size()) states_.emplace_back();
  constexpr std::size_t smallest_batch =
      5;  // Fewer rows do not repay the search for harmless ones.
  const bool is_batch = posted_.size() - first >= smallest_batch;
  if (is_batch) link_rows();
  const auto is_own = [&](const Entry& entry) { return occurrences_.occurs_once(entry.col); };
  SmallVector<std::size_t, 32> equations;
  SmallVector<std::size_t, 32> others;
  SmallVector<std::size_t, 32> harmless;
  for (std::size_t i = first; i < posted_.size(); ++i) {
    const Row& row = posted_[i].row;
    if (row.entries.size() <= 1) {
      if (!enter(i, monitor)) return false;
    } else if (is_batch && std::ranges::any_of(row.entries, is_own)) {
      harmless.push_back(i);
    } else {
      (row.sense == Sense::zero ? equations : others).push_back(i);
    }
  }
  const auto enter_all = [&](std::span<const std::size_t> positions) {
    return std::ranges::all_of(positions, [&](std::size_t i) { return enter(i, monitor); });
  };
  return enter_all(equations) && enter_all(others) && simplex_.settle(monitor) &&
         (harmless.empty() || (enter_all(harmless) && simplex_.settle(monitor)));
}

void LinearSolver::replace_ground(Row& row) const {
  const auto is_known = [&](const Entry& entry) { return is_ground(entry.col); };
  if (std::ranges::none_of(row.entries, is_known)) return;
  Rational constant = std::move(row.constant);
  for (const Entry& entry : row.entries) {
    if (is_known(entry)) constant += entry.coefficient * value(entry.col);
  }
  row.entries.erase_if(is_known);
  if (!constant.is_integer()) {
    for (Entry& entry : row.entries) entry.coefficient *= constant.denominator();
  }
  row.constant = constant.numerator();
  normalise(row);
}

bool LinearSolver::admits(Row row, Monitor& monitor) {
  const Trial trial(*this);
  return tell(std::move(row), monitor);
}

bool LinearSolver::load(const System& system, Monitor& monitor) {
  while (width() < system.width) add_variable();
  for (const Row& row : system.rows) post(row);
  return settle(monitor);
}

void LinearSolver::set_floor(const Point& floor) noexcept {
  simplex_.set_floor(floor.simplex);
  states_.set_floor(floor.rows);
}

void LinearSolver::undo(const Point& target) noexcept {
  simplex_.undo(target.simplex);
  states_.undo(target.rows);
  posted_.truncate(states_.size());
  linked_ = std::min(linked_, posted_.size());
  occurrences_.truncate(linked_);
  if (is_closed()) first_open_ = SIZE_MAX;
}

void LinearSolver::rewind(const Point& target, Rows& lost_values) {
  simplex_.rewind(target.simplex, lost_values);
  states_.rewind(target.rows);
}

void LinearSolver::link_rows() {
  occurrences_.widen(width());
  occurrences_.truncate(linked_);  // In case memory ran out within a row.
  for (; linked_ < posted_.size(); ++linked_) {
    for (const Entry& entry : posted_[linked_].row.entries) {
      occurrences_.add(entry.col, static_cast<std::uint32_t>(linked_));
    }
  }
}

std::optional<Sense> LinearSolver::present_sense(std::size_t position) const {
  const Row& row = posted_[position].row;
  if (states_[position].status != Status::active) return std::nullopt;
  if (row.sense == Sense::zero || !is_ground(states_[position].carrier)) return row.sense;
  // The form is constant. At zero it is an implied equality; otherwise the equations imply the row.
  Rational form = row.constant;
  for (const Entry& entry : row.entries) form += entry.coefficient * value(entry.col);
  return form.is_zero() ? std::optional(Sense::zero) : std::nullopt;
}

std::optional<Rational> LinearSolver::minimize(const Row& objective, Monitor& monitor) {
  auto [ray, least] = simplex_.minimize(objective, monitor);
  return ray ? std::nullopt : std::optional(std::move(least));
}

void LinearSolver::check() const {
  simplex_.check();
  states_.check();
  occurrences_.check();
  ensure(states_.size() == posted_.size(), "a settled solver has no queued row");
  for (std::size_t i = 0; i < posted_.size(); ++i) {
    const Row& row = posted_[i].row;
    detail::check(row.entries, width());
    if (states_[i].status == Status::withdrawn) continue;
    Rational real = row.constant;
    Rational delta;
    for (const auto& [coefficient, col] : row.entries) {
      const Value& term = simplex_.tableau()[col].value;
      real += Rational(coefficient * term.real, term.denominator);
      delta += Rational(coefficient * term.delta, term.denominator);
    }
    // The point may lie on a disequation's hyperplane, since other solutions lie off it.
    ensure(row.sense == Sense::nonzero ||
               holds(real.is_zero() ? delta.sign() : real.sign(), row.sense),
           "the point satisfies every row");
  }
}

}  // namespace clpq::detail
