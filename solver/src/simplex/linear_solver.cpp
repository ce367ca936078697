#include "solver.hpp"

namespace clpq::detail {

Row& Solver::post(Sense sense, Tag tag) {
  if (sense == Sense::positive || sense == Sense::nonzero) {
    first_open_ = std::min(first_open_, posted_.size());
  }
  Posted& posted = posted_.emplace_back();
  posted.tag = tag;
  posted.row.sense = sense;
  return posted.row;
}

bool Solver::enter(std::size_t position, Monitor& monitor) {
  monitor.step();
  Standing& standing = standings_.edit(position);
  const auto outcome = simplex_.add(posted_[position].row, standing.carrier, monitor);
  standing.status = outcome == Simplex::Outcome::added ? Status::active : Status::entailed;
  return outcome != Simplex::Outcome::inconsistent;
}

// Bounds go first, to guide the choice of basic variables; then equations, so that the other rows
// are expressed once. A row with a variable of its own can be in no conflict, so it waits until
// the rest have settled, and is spared their pivots.
bool Solver::settle(Monitor& monitor) {
  const std::size_t first = standings_.size();
  while (standings_.size() < posted_.size()) standings_.emplace_back();
  const bool is_batch = posted_.size() - first > 4;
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

void Solver::replace_ground(Row& row) const {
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

bool Solver::admits(Row row, Monitor& monitor) {
  const Trial trial(*this);
  return tell(std::move(row), monitor);
}

bool Solver::load(const System& system, Monitor& monitor) {
  while (width() < system.width) add_variable();
  for (const Row& row : system.rows) post(row);
  return settle(monitor);
}

void Solver::set_floor(const Point& floor) noexcept {
  simplex_.set_floor(floor.simplex);
  standings_.set_floor(floor.standings);
}

void Solver::undo(const Point& target) noexcept {
  simplex_.undo(target.simplex);
  standings_.undo(target.standings);
  posted_.truncate(standings_.size());
  linked_ = std::min(linked_, posted_.size());
  occurrences_.truncate(linked_);
  if (is_closed()) first_open_ = SIZE_MAX;
}

void Solver::rewind(const Point& target, Rows& lost_values) {
  simplex_.rewind(target.simplex, lost_values);
  standings_.rewind(target.standings);
}

void Solver::link_rows() {
  occurrences_.widen(width());
  occurrences_.truncate(linked_);  // In case memory ran out within a row.
  for (; linked_ < posted_.size(); ++linked_) {
    for (const Entry& entry : posted_[linked_].row.entries) {
      occurrences_.add(entry.col, static_cast<std::uint32_t>(linked_));
    }
  }
}

Solver::Walk::Walk(Solver& solver) : solver_(&solver) {
  solver.link_rows();
  if (solver.visits_.size() < solver.width()) solver.visits_.resize(solver.width());
  ++solver.walks_;
}

Col Solver::Walk::visit(Col col) {
  Visit& seen = solver_->visits_[index(col)];
  if (seen.walk != solver_->walks_) {
    seen = {solver_->walks_, col_at(system_.width++)};
    origins_.push_back(col);
  }
  return seen.local;
}

void Solver::Walk::extend(Monitor& monitor) {
  for (; extended_ < origins_.size(); ++extended_) {
    const Col col = origins_[extended_];
    if (solver_->is_ground(col)) {
      system_.rows.push_back(equation(col_at(extended_), solver_->value(col)));
      continue;
    }
    solver_->occurrences_.for_each(col, [&](std::uint32_t row) {
      Posted& posted = solver_->posted_[row];
      if (std::exchange(posted.visited, solver_->walks_) == solver_->walks_) return;
      monitor.step();
      add_row(posted.row, solver_->standings_[row]);
    });
  }
}

void Solver::Walk::add_row(const Row& row, const Standing& standing) {
  if (standing.status != Status::active) return;
  Sense sense = row.sense;
  if (sense != Sense::zero && solver_->is_ground(standing.carrier)) {
    // The form is constant. At zero it is an implied equality; otherwise those imply the row.
    Rational value = row.constant;
    for (const Entry& entry : row.entries) value += entry.coefficient * solver_->value(entry.col);
    if (!value.is_zero()) return;
    sense = Sense::zero;
  }
  Row& local = system_.rows.emplace_back(row);
  solver_->replace_ground(local);
  local.sense = sense;
  for (Entry& entry : local.entries) entry.col = visit(entry.col);
  sort_by(local.entries, column_of);
}

}  // namespace clpq::detail
