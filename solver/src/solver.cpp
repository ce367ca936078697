#include "solver.hpp"

#include "simplex/linear_solver.hpp"
#include "simplex/optimise.hpp"

namespace clpq::detail {

// Not defaulted: value-initialisation would then clear the draft's buffers.
Solver::Solver() noexcept {}  // NOLINT(modernize-use-equals-default)

Solver::Solver(const Solver& other)
    : techniques_(other.techniques_),
      draft_width_(other.draft_width_),
      is_one_shot_(other.is_one_shot_) {
  if (other.full_) {
    full_ = std::make_unique<LinearSolver>(*other.full_);
  } else if (!other.draft_.empty()) {
    draft_ = other.draft_;
  }
}

Solver::~Solver() = default;

LinearSolver& Solver::full() {
  if (full_) return *full_;
  const Control unbounded;  // A draft is small, so this need not heed the host's control.
  Monitor monitor(unbounded, Phase::solving);
  auto solver = std::make_unique_for_overwrite<LinearSolver>();
  solver->reserve(draft_width_, draft_.size());
  while (solver->width() < draft_width_) solver->add_variable();
  for (Row& row : draft_.rows()) solver->post(std::move(row));
  require_consistent(solver->settle(monitor));
  return *(full_ = std::move(solver));
}

std::size_t Solver::full_width() const noexcept { return full_->width(); }

void Solver::choose_engine(EngineChoice choice) { full().choose_engine(choice); }
bool Solver::is_sparse() const noexcept { return full_ && full_->is_sparse(); }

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

std::size_t Solver::fingerprint(Col col) { return full().fingerprint(col); }

Cols Solver::touched_since(const Point& start) const { return full_->touched_since(start); }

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

const Row& Solver::row(RowId id) const noexcept { return full_->posted()[id]; }
Tag Solver::tag(RowId id) const noexcept { return full_->posted().tag(id); }

void Solver::keep_proofs(Monitor& monitor) { full().keep_proofs(monitor); }
void Solver::trace_conflict(ProofTrace& trace, Monitor& monitor) {
  full_->trace_conflict(trace, monitor);
}
void Solver::trace_ground(Col col, ProofTrace& trace, Monitor& monitor) const {
  full_->trace_ground(col, trace, monitor);
}

bool Solver::admits(std::span<const Row> rows, Monitor& monitor, ProofTrace* why_not) {
  const Trial trial(full());
  for (const Row& row : rows) full_->post(row);
  if (full_->settle(monitor)) return true;
  if (why_not != nullptr) {
    full_->trace_conflict(*why_not, monitor);
    std::erase_if(why_not->rows, [&](RowId id) { return index(id) >= trial.start().rows.size; });
  }
  return false;
}

Component Solver::component() { return Component(full()); }

std::optional<Rows> Solver::project_draft(std::span<const Col> targets, Monitor& monitor) {
  if (full_ || !suits_draft(draft_.size())) return std::nullopt;
  return project(draft_, targets, draft_width_, monitor);
}

Optimum Solver::infimum(const Row& objective, std::span<const Col> vertex_of, Monitor& monitor) {
  return detail::infimum(full(), objective, vertex_of, monitor);
}

std::vector<Rational> Solver::sample(std::span<const Col> cols, Monitor& monitor) {
  return detail::sample(full(), cols, monitor);
}

Optimum Solver::integer_infimum(const IntegerGoal& goal, Monitor& monitor) {
  return detail::integer_infimum(full(), goal, techniques_, monitor);
}

Solver::Point Solver::point() { return full().point(); }
Solver::Point Solver::floor() const noexcept { return full_ ? full_->floor() : Point(); }
Solver::Point Solver::checkpoint() { return full().checkpoint(); }
void Solver::set_floor(const Point& floor) noexcept { full_->set_floor(floor); }
void Solver::undo(const Point& target) noexcept { full_->undo(target); }
void Solver::rewind(const Point& target, Rows& lost_values, Monitor& monitor) {
  full_->rewind(target, lost_values, monitor);
}

std::size_t Solver::size() const noexcept {
  return full_ ? full_->width() + full_->point().rows.size : draft_width_ + draft_.size();
}

void Solver::check() const { full_ ? full_->check() : draft_.check(draft_width_); }

std::optional<Rows> decide_and_project(const System& system, Monitor& monitor, Method method) {
  LinearSolver solver;
  if (!solver.load(system, monitor)) return std::nullopt;
  Component component(solver);
  for (std::size_t i = 0; i < system.targets; ++i) component.visit(col_at(i));
  component.system().targets = system.targets;
  component.extend(monitor);
  Rows rows = project_with_disequations(std::move(component.system()), monitor, method);
  renumber(rows, component.origins());
  return rows;
}

}  // namespace clpq::detail
