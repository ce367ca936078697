// LinearSolver: its facts, proofs and backtracking.

#include "linear_solver.hpp"

#include <ostream>

#include "sparse/sparse_engine.hpp"

namespace clpq::detail {

// Not defaulted: value-initialisation would then clear the buffers.
LinearSolver::LinearSolver() noexcept {}  // NOLINT(modernize-use-equals-default)

LinearSolver::LinearSolver(const LinearSolver& other)
    : posted_(other.posted_),
      facts_(other.facts_),
      grounded_(other.grounded_),
      observed_(other.observed_),
      partition_(other.partition_),
      floor_(other.floor_),
      tableau_(other.tableau_),
      first_unloaded_(other.first_unloaded_),
      has_reloaded_(other.has_reloaded_) {
  if (other.sparse_)
    sparse_ = std::make_unique<SparseEngine>(static_cast<const SparseEngine&>(*other.sparse_));
}

LinearSolver::~LinearSolver() = default;

Engine& LinearSolver::engine(EngineKind kind) {
  if (kind == EngineKind::tableau) return tableau_;
  if (!sparse_) sparse_ = std::make_unique<SparseEngine>();
  return *sparse_;
}

const Engine& LinearSolver::engine(EngineKind kind) const noexcept {
  if (kind == EngineKind::sparse && sparse_) return *sparse_;
  return tableau_;
}

Rational LinearSolver::value(Col col) const {
  return is_ground(col) ? facts_[index(col)].value : engine(engine_of(col)).value(col);
}

std::size_t LinearSolver::fingerprint(Col col) const {
  return is_ground(col) ? std::hash<Rational>()(value(col))
                        : engine(engine_of(col)).fingerprint(col);
}

void LinearSolver::accept() {
  posted_.seal();
  partition_.extend(posted_);
  first_unloaded_ = row_at(0);
}

void LinearSolver::accept_ground(Col col, Rational value) {
  grounded_.reserve(grounded_.size() + 1);
  facts_.replace(index(col), {std::move(value), static_cast<std::uint32_t>(posted_.size())});
  grounded_.push_back(col);
}

// Appends the rows before position `end` that are not withdrawn and are connected to `col` by rows
// before `end`.
void LinearSolver::list_connected(Col col, std::size_t end, RowIds& rows) {
  const Occurrences& occurrences = posted_.occurrences(width());
  seen_cols_.clear();
  seen_rows_.clear();
  seen_cols_.add(col);
  for (std::size_t next = 0; next < seen_cols_.size(); ++next) {
    occurrences.for_each(seen_cols_[next], [&](std::uint32_t position) {
      const RowId row = row_at(position);
      if (position >= end || !seen_rows_.add(row)) return;
      if (!posted_.is_withdrawn(row)) rows.push_back(row);
      for (const Entry& entry : posted_[row].entries) seen_cols_.add(entry.col);
    });
  }
}

void LinearSolver::trace_conflict(RowIds& rows, Monitor& monitor) {
  if (false_row_ != RowId::none) return rows.push_back(false_row_);
  engine(failed_engine_).trace_conflict(posted_, rows, monitor);
}

// An engine that loaded the rows late may have a proof from later rows, and the caller may have
// derived those from this very value. All the earlier rows together are a proof in any case.
void LinearSolver::trace_ground(Col col, RowIds& rows, Monitor& monitor) {
  CLPQ_ASSERT(is_ground(col));
  const std::size_t before = rows.size();
  const RowId end = row_at(facts_[index(col)].rows);
  if (engine(engine_of(col)).trace_ground(posted_, col, rows, monitor) &&
      std::all_of(rows.begin() + before, rows.end(), [&](RowId row) { return row < end; })) {
    return;
  }
  rows.truncate(before);
  list_connected(col, index(end), rows);
}

// The proof of a new equality has a new row, and each row of that proof holds with equality.
// The sparse engine drops such a row if the other equations imply it.
bool LinearSolver::has_equality_since(const Point& start) const {
  for (std::size_t i = start.rows.size; i < posted_.size(); ++i) {
    const RowId row = row_at(i);
    if (posted_[row].entries.empty()) continue;
    const EngineKind kind = partition_.engine(root_of(row));
    const std::optional<Sense> sense = engine(kind).present_sense(posted_, row);
    if (sense ? *sense == Sense::zero : kind == EngineKind::sparse) return true;
  }
  return !grounded_since(start).empty();
}

std::optional<Cols> LinearSolver::affected_since(const Point& start, std::size_t budget) {
  seen_cols_.clear();
  seen_rows_.clear();
  std::size_t steps = 0;
  const auto visit = [&](std::size_t position) {
    if (++steps > budget || !seen_rows_.add(row_at(position))) return;
    const Entries& entries = posted_[row_at(position)].entries;
    steps += entries.size();
    if (steps > budget) return;
    for (const Entry& entry : entries) {
      if (!is_ground(entry.col)) seen_cols_.add(entry.col);
    }
  };
  for (const Col col : grounded_since(start)) seen_cols_.add(col);
  for (std::size_t i = start.rows.size; i < posted_.size(); ++i) visit(i);
  const Occurrences& occurrences = posted_.occurrences(width());
  Cols affected;
  while (affected.size() < seen_cols_.size() && steps <= budget) {
    affected.push_back(seen_cols_[affected.size()]);
    occurrences.any_of(affected.back(), [&](std::uint32_t row) {
      visit(row);
      return steps > budget;
    });
  }
  return steps <= budget ? std::optional(std::move(affected)) : std::nullopt;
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
  tableau_.set_floor(floor.rows.size);
  if (sparse_) sparse_->set_floor(floor.rows.size);
  facts_.set_floor(floor.columns);
  posted_.set_floor(floor.rows);
  floor_ = floor;
}

void LinearSolver::retreat(std::uint32_t rows) noexcept {
  first_unloaded_ = std::min(first_unloaded_, tableau_.retreat(rows));
  if (sparse_) first_unloaded_ = std::min(first_unloaded_, sparse_->retreat(rows));
}

void LinearSolver::undo(const Point& target) noexcept {
  retreat(target.rows.size);
  partition_.undo(posted_, target.rows.size, target.columns.size);
  first_unloaded_ = std::min(first_unloaded_, posted_.undo(target.rows));
  if (index(first_unloaded_) >= target.rows.size) first_unloaded_ = RowId::none;
  facts_.undo(target.columns);
  grounded_.truncate(target.grounded);
  if (observed_.size() > target.observed) {
    observed_.truncate(target.observed);
    tableau_.forget_observed(target.observed);
  }
  floor_ = target;
}

void LinearSolver::rewind(const Point& target, Rows& lost_values) {
  for (const Col col : grounded_since(target)) {
    if (is_ground(col)) lost_values.push_back(equation(col, value(col)));
  }
  retreat(target.rows.size);
  posted_.rewind(target.rows);
  facts_.rewind(target.columns);
}

void LinearSolver::check() const {
  posted_.check(width());
  facts_.check();
  for (std::size_t i = 0; i < std::min<std::size_t>(posted_.size(), index(first_unloaded_)); ++i) {
    const RowId row = row_at(i);
    if (posted_[row].entries.empty()) continue;
    ensure(is_loaded(row, partition_.engine(root_of(row))) != posted_.is_withdrawn(row),
           "the engine in charge has just the rows that are not withdrawn");
  }
  tableau_.check(posted_);
  if (sparse_) sparse_->check(posted_);
}

void LinearSolver::print(std::ostream& out) const {
  tableau_.print(out << "Tableau:\n");
  if (sparse_) sparse_->print(out << "Sparse engine:\n");
}

}  // namespace clpq::detail
