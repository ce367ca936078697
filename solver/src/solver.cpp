#include "solver.hpp"

namespace clpq::detail {

void Solver::post(Row row, Tag tag) {
  const bool is_open = row.sense == Sense::positive || row.sense == Sense::nonzero;
  if (is_open) first_open_ = std::min(first_open_, posted_.size());
  posted_.emplace_back(std::move(row), tag);
}

bool Solver::settle(Monitor& monitor) {
  const std::size_t first = standings_.size();
  while (standings_.size() < posted_.size()) standings_.emplace_back();
  // Bounds go first, to guide the choice of basic variables; then equations, so that the other
  // rows are expressed once.
  const auto pass_of = [](const Row& row) {
    return row.entries.size() <= 1 ? 0 : row.sense == Sense::zero ? 1 : 2;
  };
  for (int pass = 0; pass < 3; ++pass) {
    for (std::size_t i = first; i < posted_.size(); ++i) {
      if (pass_of(posted_[i].row) != pass) continue;
      Standing& standing = standings_.edit(i);
      const auto outcome = simplex_.add(posted_[i].row, standing.carrier, monitor);
      if (outcome == Simplex::Outcome::inconsistent) return false;
      standing.status = outcome == Simplex::Outcome::added ? Status::active : Status::entailed;
    }
  }
  return simplex_.settle(monitor);
}

Row Solver::without_ground(const Row& row) const {
  Row result = row;
  const auto is_known = [&](const Entry& entry) { return is_ground(entry.col); };
  if (std::ranges::none_of(row.entries, is_known)) return result;
  Rational constant = row.constant;
  for (const Entry& entry : row.entries) {
    if (is_known(entry)) constant += entry.coefficient * value(entry.col);
  }
  result.entries.erase_if(is_known);
  for (Entry& entry : result.entries) entry.coefficient *= constant.denominator();
  result.constant = constant.numerator();
  normalise(result);
  return result;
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
  if (visits_.size() < width()) visits_.resize(width());
  occurrences_.truncate(linked_);  // In case memory ran out within a row.
  for (; linked_ < posted_.size(); ++linked_) {
    for (const Entry& entry : posted_[linked_].row.entries) {
      occurrences_.add(entry.col, static_cast<std::uint32_t>(linked_));
    }
  }
}

Solver::Walk::Walk(Solver& solver) : solver_(&solver) {
  solver.link_rows();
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
  Row& local = system_.rows.emplace_back(solver_->without_ground(row));
  local.sense = sense;
  for (Entry& entry : local.entries) entry.col = visit(entry.col);
  sort_and_merge(local.entries);
}

}  // namespace clpq::detail
