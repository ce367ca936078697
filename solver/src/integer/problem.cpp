#include "problem.hpp"

#include <algorithm>

#include "../decide/optimise.hpp"

namespace clpq::detail {

Cols Problem::integers() const {
  Cols cols;
  for (std::size_t i = 0; i < width(); ++i) {
    if (is_integer[i]) cols.push_back(col_at(i));
  }
  return cols;
}

bool Problem::is_whole(const Entries& entries) const noexcept {
  return std::ranges::all_of(entries,
                             [&](const Entry& entry) { return is_integer[index(entry.col)]; });
}

Row Problem::rest_at(const Row& row, std::span<const Rational> point) const {
  Row rest{{}, row.constant, row.sense};
  for (const Entry& entry : row.entries) {
    if (is_integer[index(entry.col)]) {
      add_product(rest.constant, entry.coefficient, point[index(entry.col)].numerator());
    } else {
      rest.entries.push_back(entry);
    }
  }
  return rest;
}

// The values go into the rows first, so that the simplex sees only the continuous part.
Optimum Problem::infimum_at(std::vector<Rational> point, Monitor& monitor,
                            std::span<const Col> wanted) const {
  System continuous{{}, width()};
  for (const Row& row : rows) {
    monitor.step(1 + row.entries.size() / 2);
    Row rest = rest_at(row, point);
    if (rest.entries.empty() && !holds(rest.constant.sign(), rest.sense)) return {};
    if (!rest.entries.empty()) normalise(continuous.rows.emplace_back(std::move(rest)));
  }
  const Row cost = rest_at(objective, point);
  Optimum optimum{Optimum::Kind::attained, cost.constant};
  if (!continuous.rows.empty() || !cost.entries.empty()) {
    LinearSolver solver;
    if (!solver.load(continuous, monitor)) return {};
    optimum = infimum(solver, cost, wanted, monitor);
    for (std::size_t i = 0; i < optimum.vertex.size(); ++i)
      point[index(wanted[i])] = optimum.vertex[i];
  }
  optimum.vertex = std::move(point);
  return optimum;
}

Row Problem::objective_at_most(const Rational& value) const {
  Row row = with_sense(level(objective, value), Sense::nonnegative);
  negate_form(row);
  return row;
}

bool improves(const Optimum& found, const Optimum& best) {
  using Kind = Optimum::Kind;
  if (found.kind == Kind::infeasible || best.kind == Kind::unbounded) return false;
  if (found.kind == Kind::unbounded || best.kind == Kind::infeasible) return true;
  return found.value < best.value ||
         (found.value == best.value && found.kind == Kind::attained && best.kind != Kind::attained);
}

LinearSolver* LpRelaxation::solver() {
  if (!solver_) {
    solver_ = std::make_unique<LinearSolver>();
    while (solver_->width() < problem_.width()) solver_->add_variable();
    for (const Row& row : problem_.rows) solver_->post(row);
    is_consistent_ = solver_->settle(monitor_);
  }
  return is_consistent_ ? solver_.get() : nullptr;
}

bool LpRelaxation::admits(std::span<const Row> more) {
  if (solver() == nullptr) return false;
  const Trial trial(*solver_);
  for (const Row& row : more) solver_->post(row);
  return solver_->settle(monitor_);
}

}  // namespace clpq::detail
