#include "linear_solver.hpp"

#include "sparse/sparse_engine.hpp"

namespace clpq::detail {
namespace {

// The tableau's budget, in entries written. Each figure is about what the sparse engine would
// spend. It may run this far into debt, which is the cost of switching.
constexpr std::int64_t credit = 4000;
constexpr std::int64_t credit_per_entry = 12;
// Each call pays off this much, which is the cost of a small linear program.
constexpr std::int64_t income = 400;
constexpr std::int64_t income_per_entry = 2;
constexpr std::size_t most_entries_with_income = 1000;
// The tableau may hold this many entries. More is fill, which the sparse engine does not have.
constexpr std::size_t fill_allowed = 2000;
constexpr std::size_t fill_per_entry = 12;

}  // namespace

// Not defaulted: value-initialisation would then clear the buffers.
LinearSolver::LinearSolver() noexcept {}  // NOLINT(modernize-use-equals-default)

LinearSolver::LinearSolver(const LinearSolver& other)
    : posted_(other.posted_),
      grounded_(other.grounded_),
      floor_(other.floor_),
      choice_(other.choice_),
      tableau_(other.tableau_),
      sparse_(other.sparse_ ? std::make_unique<SparseEngine>(other.sparse()) : nullptr),
      bridge_(other.bridge_) {}

LinearSolver::~LinearSolver() = default;

SparseEngine& LinearSolver::sparse() const noexcept { return static_cast<SparseEngine&>(*sparse_); }

void LinearSolver::fund_tableau() {
  Tableau::Budget& budget = tableau_.budget();
  if (choice_ == EngineChoice::tableau) {
    budget = {};
    return;
  }
  const std::size_t entries = posted_.entries();
  const std::int64_t earned = income + income_per_entry * static_cast<std::int64_t>(std::min(
                                                              entries, most_entries_with_income));
  budget.debt = std::max<std::int64_t>(budget.debt, 0) - earned;
  budget.most_debt = credit + credit_per_entry * static_cast<std::int64_t>(entries + width());
  budget.most_entries = fill_allowed + fill_per_entry * entries;
}

// The tableau may be in the middle of a pivot, so it returns to the floor, and the sparse engine
// decides the first `settled_rows` rows again.
void LinearSolver::switch_to_sparse(std::size_t settled_rows, Monitor& monitor) {
  const std::size_t full_width = width();
  tableau_.undo(floor_.engine);
  tableau_.budget().debt = 0;
  auto engine = std::make_unique<SparseEngine>();
  const auto catch_up = [&](std::size_t columns, std::size_t rows) {
    while (engine->width() < columns) engine->add_variable();
    Cols logged_already;
    require_consistent(engine->settle(posted_, rows, logged_already, monitor));
  };
  std::optional<Bridge> bridge;
  if (posted_.point().saved ==
      floor_.rows.saved) {  // No row of the floor has been withdrawn since.
    catch_up(tableau_.width(), floor_.rows.size);
    bridge = {floor_, engine->checkpoint()};
  }
  catch_up(full_width, settled_rows);
  sparse_ = std::move(engine);
  bridge_ = bridge;
}

// Calls work(engine), and starts it again on the sparse engine if the tableau goes over its budget.
template <class Work>
auto LinearSolver::run(std::size_t settled_rows, Monitor& monitor, Work work) {
  if (!sparse_ && choice_ != EngineChoice::sparse) {
    fund_tableau();
    try {
      return work(tableau_);
    } catch (const Tableau::OverBudget&) {  // NOLINT(bugprone-empty-catch): the switch follows.
    }
  }
  if (!sparse_) switch_to_sparse(settled_rows, monitor);
  return work(*sparse_);
}

bool LinearSolver::settle(Monitor& monitor) {
  const std::size_t settled_rows = posted_.sealed();
  if (settled_rows == posted_.size()) return true;
  posted_.seal();
  return run(settled_rows, monitor, [&](auto& engine) {
    return engine.settle(posted_, posted_.size(), grounded_, monitor);
  });
}

void LinearSolver::keep_proofs(Monitor& monitor) {
  if (!sparse_) switch_to_sparse(posted_.size(), monitor);
  choice_ = EngineChoice::sparse;
}

void LinearSolver::trace_conflict(ProofTrace& trace, Monitor& monitor) {
  CLPQ_ASSERT(is_sparse());
  sparse().trace_conflict(trace, monitor);
}

void LinearSolver::trace_ground(Col col, ProofTrace& trace, Monitor& monitor) const {
  CLPQ_ASSERT(is_sparse() && is_ground(col));
  sparse().trace_ground(col, trace, monitor);
}

std::optional<Rational> LinearSolver::minimize(const Row& objective, Monitor& monitor) {
  return run(posted_.size(), monitor,
             [&](auto& engine) { return engine.minimize(objective, monitor); });
}

void LinearSolver::move_to_vertex(const Row& objective, std::span<const Col> cols,
                                  Monitor& monitor) {
  if (cols.empty()) return;
  const bool was_sparse = is_sparse();
  run(posted_.size(), monitor, [&](auto& engine) {
    if (is_sparse() != was_sparse) engine.minimize(objective, monitor);
    engine.move_to_vertex(cols, monitor);
  });
}

// After a switch of engine, the new one has no record of what changed.
Cols LinearSolver::touched_since(const Point& start) const {
  Cols touched;
  const auto own = sparse_ ? sparse_point(start) : start.engine;
  engine().list_touched(own.value_or(EnginePoint()), touched);
  return touched;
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

// Returns the sparse engine's name for a state, or nothing if that state is from before the switch.
std::optional<EnginePoint> LinearSolver::sparse_point(const Point& point) const noexcept {
  if (point.is_sparse) return point.engine;
  return bridge_ && bridge_->tableau == point ? std::optional(bridge_->sparse) : std::nullopt;
}

void LinearSolver::set_floor(const Point& floor) noexcept {
  if (!floor.is_sparse) tableau_.set_floor(floor.engine);
  if (sparse_) {
    const std::optional<EnginePoint> own = sparse_point(floor);
    sparse_->set_floor(own.value_or(EnginePoint()));
    if (!own) bridge_.reset();
  }
  posted_.set_floor(floor.rows);
  floor_ = floor;
}

void LinearSolver::undo(const Point& target) noexcept {
  if (const std::optional<EnginePoint> own = sparse_point(target)) {
    sparse_->undo(*own);
  } else {
    sparse_.reset();
    bridge_.reset();
    tableau_.undo(target.engine);
  }
  posted_.undo(target.rows);
  grounded_.truncate(target.grounded);
  floor_ = target;
}

void LinearSolver::rewind(const Point& target, Rows& lost_values, Monitor& monitor) {
  for (const Col col : grounded_since(target)) {
    if (is_ground(col)) lost_values.push_back(equation(col, value(col)));
  }
  posted_.rewind(target.rows);
  if (!sparse_) return tableau_.rewind(target.engine);
  const std::optional<EnginePoint> own = sparse_point(target);
  own ? sparse_->rewind(*own) : sparse().restart(posted_, monitor);
}

void LinearSolver::check() const {
  posted_.check(width());
  engine().check(posted_);
}

}  // namespace clpq::detail
