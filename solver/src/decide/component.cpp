#include "component.hpp"

#include "linear_solver.hpp"

namespace clpq::detail {

Component::Component(LinearSolver& solver, Monitor& monitor) : solver_(&solver) {
  solver.catch_up(monitor);
  solver.seen_cols_.clear();
  solver.seen_rows_.clear();
}

Col Component::visit(Col col) {
  if (solver_->seen_cols_.add(col)) {
    origins_.push_back(col);
    ++system_.width;
  }
  return col_at(solver_->seen_cols_.number_of(col));
}

void Component::extend(Monitor& monitor) {
  const Occurrences& occurrences = solver_->posted_.occurrences(solver_->width());
  for (; extended_ < origins_.size(); ++extended_) {
    const Col col = origins_[extended_];
    if (solver_->is_ground(col)) {
      system_.rows.push_back(equation(col_at(extended_), solver_->value(col)));
      continue;
    }
    const Engine& engine = std::as_const(*solver_).engine(solver_->engine_of(col));
    occurrences.for_each(col, [&](std::uint32_t position) {
      const RowId row = row_at(position);
      if (!solver_->seen_rows_.add(row) || solver_->posted_.is_withdrawn(row)) return;
      monitor.step();
      const std::optional<Sense> sense = engine.present_sense(solver_->posted_, row);
      if (!sense) return;
      Row& local = system_.rows.emplace_back(solver_->posted_[row]);
      solver_->replace_ground(local);
      local.sense = *sense;
      for (Entry& entry : local.entries) entry.col = visit(entry.col);
      sort_by(local.entries, column_of);
    });
  }
}

}  // namespace clpq::detail
