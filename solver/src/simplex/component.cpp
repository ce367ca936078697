#include "component.hpp"

#include "linear_solver.hpp"

namespace clpq::detail {

Component::Component(LinearSolver& solver) : solver_(&solver) {
  solver.link_rows();
  if (solver.visits_.size() < solver.width()) solver.visits_.resize(solver.width());
  ++solver.searches_;
}

Col Component::visit(Col col) {
  LinearSolver::Visit& seen = solver_->visits_[index(col)];
  if (seen.search != solver_->searches_) {
    seen = {solver_->searches_, col_at(system_.width++)};
    origins_.push_back(col);
  }
  return seen.local;
}

void Component::extend(Monitor& monitor) {
  for (; extended_ < origins_.size(); ++extended_) {
    const Col col = origins_[extended_];
    if (solver_->is_ground(col)) {
      system_.rows.push_back(equation(col_at(extended_), solver_->value(col)));
      continue;
    }
    solver_->occurrences_.for_each(col, [&](std::uint32_t position) {
      LinearSolver::Posted& posted = solver_->posted_[position];
      if (std::exchange(posted.search, solver_->searches_) == solver_->searches_) return;
      monitor.step();
      const std::optional<Sense> sense = solver_->present_sense(position);
      if (!sense) return;
      Row& local = system_.rows.emplace_back(posted.row);
      solver_->replace_ground(local);
      local.sense = *sense;
      for (Entry& entry : local.entries) entry.col = visit(entry.col);
      sort_by(local.entries, column_of);
    });
  }
}

}  // namespace clpq::detail
