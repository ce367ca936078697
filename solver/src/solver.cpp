#include "solver.hpp"

#include "decide/linear_solver.hpp"
#include "decide/optimise.hpp"

namespace clpq::detail {

// Not defaulted: value-initialisation would then clear the draft's buffers.
Solver::Solver() noexcept {}  // NOLINT(modernize-use-equals-default)

Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;

Solver::Solver(const Solver& other)
    : draft_width_(other.draft_width_), is_one_shot_(other.is_one_shot_) {
  if (other.full_) {
    full_ = std::make_unique<LinearSolver>(*other.full_);
  } else if (!other.draft_.empty()) {
    draft_ = other.draft_;
  }
}

Solver::~Solver() = default;

LinearSolver& Solver::full() {
  if (full_) return *full_;
  auto solver = std::make_unique_for_overwrite<LinearSolver>();
  solver->reserve(draft_width_, draft_.size());
  while (solver->width() < draft_width_) solver->add_variable();
  for (Row& row : draft_.rows()) solver->post(std::move(row));
  solver->accept();
  for (const Col col : draft_.ground()) solver->accept_ground(col, draft_.value(col));
  return *(full_ = std::move(solver));
}

std::size_t Solver::full_width() const noexcept { return full_->width(); }

EngineKind Solver::engine_of(Col col) const noexcept {
  return full_ ? full_->engine_of(col) : EngineKind::tableau;
}

Col Solver::add_column() { return full_->add_variable(); }

Col Solver::add_variables(std::size_t count) {
  if (!full_) return col_at(std::exchange(draft_width_, draft_width_ + count));
  const std::size_t first = full_->width();
  full_->reserve(first + count, 0);
  Trial trial(*full_);
  while (full_->width() < first + count) full_->add_variable();
  trial.keep();
  return col_at(first);
}

bool Solver::is_ground_column(Col col) const noexcept { return full_->is_ground(col); }

Rational Solver::value(Col col) const {
  CLPQ_ASSERT(is_ground(col));
  return full_ ? full_->value(col) : draft_.value(col);
}

void Solver::observe(Col col, Monitor& monitor) { full().observe(col, monitor); }
std::size_t Solver::fingerprint(Col col) const { return full_->fingerprint(col); }

std::span<const Col> Solver::touched() const noexcept { return full_->touched(); }

std::optional<Cols> Solver::affected_since(const Point& start, std::size_t budget) {
  return full_->affected_since(start, budget);
}

Row& Solver::post(Sense sense, Tag tag) { return full().post(sense, tag); }

bool Solver::settle(Monitor& monitor) { return full().settle(monitor); }

std::span<const Col> Solver::grounded_since(const Point& start) const noexcept {
  return full_->grounded_since(start);
}

void Solver::for_each_since(const Point& start,
                            const std::function<void(Row&&, Tag)>& visit) const {
  full_->for_each_since(start, [&](Row row, Tag tag) {
    full_->replace_ground(row);
    visit(std::move(row), tag);
  });
}

bool Solver::has_equality_since(const Point& start) const {
  return full_->has_equality_since(start);
}

std::size_t Solver::rows() const noexcept { return full_ ? full_->posted().size() : draft_.size(); }
bool Solver::is_withdrawn(RowId id) const noexcept { return full_->posted().is_withdrawn(id); }
const Row& Solver::row(RowId id) const noexcept { return full_->posted()[id]; }
Tag Solver::tag(RowId id) const noexcept { return full_->posted().tag(id); }

void Solver::trace_conflict(RowIds& rows, Monitor& monitor) {
  full_->trace_conflict(rows, monitor);
}
void Solver::trace_ground(Col col, RowIds& rows, Monitor& monitor) {
  full_->trace_ground(col, rows, monitor);
}

bool Solver::admits(std::span<const Row> rows, Monitor& monitor, RowIds* why_not) {
  const Trial trial(full());
  for (const Row& row : rows) full_->post(row);
  if (full_->settle(monitor)) return true;
  if (why_not != nullptr) {
    full_->trace_conflict(*why_not, monitor);
    why_not->erase_if([&](RowId id) { return index(id) >= trial.start().rows.size; });
  }
  return false;
}

Component Solver::component(Monitor& monitor) { return {full(), monitor}; }

std::optional<Rows> Solver::project_draft(std::span<const Col> targets, Monitor& monitor) {
  if (full_ || !suits_draft(draft_.size(), monitor)) return std::nullopt;
  return project(draft_, targets, draft_width_, monitor);
}

Optimum Solver::infimum(const Row& objective, std::span<const Col> vertex_of, Monitor& monitor) {
  return detail::infimum(full(), objective, vertex_of, monitor);
}

std::vector<Rational> Solver::sample(std::span<const Col> cols, Monitor& monitor) {
  return detail::sample(full(), cols, monitor);
}

Optimum Solver::integer_infimum(const IntegerGoal& goal, Monitor& monitor) {
  return detail::integer_infimum(full(), goal, monitor);
}

Solver::Point Solver::point() { return full().point(); }
Solver::Point Solver::floor() const noexcept { return full_ ? full_->floor() : Point(); }
Solver::Point Solver::checkpoint() { return full().checkpoint(); }
void Solver::set_floor(const Point& floor) noexcept { full_->set_floor(floor); }
void Solver::undo(const Point& target) noexcept { full_->undo(target); }
void Solver::rewind(const Point& target, Rows& lost_values) { full_->rewind(target, lost_values); }

std::size_t Solver::size() const noexcept {
  return full_ ? full_->width() + full_->point().rows.size : draft_width_ + draft_.size();
}

void Solver::check() const { full_ ? full_->check() : draft_.check(draft_width_); }

std::optional<Rows> decide_and_project(const System& system, Monitor& monitor) {
  LinearSolver solver;
  if (!solver.load(system, monitor)) return std::nullopt;
  Component component(solver, monitor);
  for (std::size_t i = 0; i < system.targets; ++i) component.visit(col_at(i));
  component.system().targets = system.targets;
  component.extend(monitor);
  Rows rows = project_with_disequations(std::move(component.system()), monitor);
  renumber(rows, component.origins());
  return rows;
}

}  // namespace clpq::detail
