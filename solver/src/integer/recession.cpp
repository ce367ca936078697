#include "recession.hpp"

#include "../decide/optimise.hpp"
#include "lattice.hpp"

namespace clpq::detail {

Recession::Recession(const Problem& problem, std::span<const Range> ranges, Monitor& monitor)
    : cone_{{}, problem.is_integer}, monitor_(monitor) {
  const auto is_bounded = [&](const Entry& entry) {
    return !ranges.empty() && ranges[index(entry.col)].lower && ranges[index(entry.col)].upper;
  };
  const auto homogeneous = [&](const Row& row) {
    monitor.step();
    Row result{row.entries, 0, row.sense == Sense::zero ? Sense::zero : Sense::nonnegative};
    result.entries.erase_if(is_bounded);
    normalise(result);
    return result;
  };
  for (const Row& row : problem.rows) {
    if (row.sense == Sense::nonzero) continue;
    if (Row side = homogeneous(row); !side.entries.empty()) cone_.rows.push_back(std::move(side));
  }
  cone_.objective = homogeneous(problem.objective);
  for (std::size_t i = 0; i < cone_.width(); ++i) {
    if (is_bounded({1, col_at(i)})) cone_.is_integer[i] = false;
  }
}

bool Recession::lowers_objective() {
  return !cone_.objective.entries.empty() &&
         !relaxation_.solver()->minimize(cone_.objective, monitor_);
}

Cols Recession::unbounded_integers() {
  Cols cols = cone_.integers();
  cols.erase_if([&](Col col) { return relaxation_.solver()->is_ground(col); });
  return cols;
}

Rows Recession::bounded_forms() {
  Component component(*relaxation_.solver(), monitor_);
  for (std::size_t i = 0; i < cone_.width(); ++i) component.visit(col_at(i));
  component.extend(monitor_);
  const Rows& rows = component.system().rows;  // The implied equalities are equations here.
  Rows forms = equations_on_integers({{rows.begin(), rows.end()}, cone_.is_integer}, monitor_);
  forms.erase_if([](const Row& row) { return row.entries.size() == 1; });
  return forms;
}

// Some direction satisfies strictly each inequality that is no implied equality. A multiple of it
// makes all their forms at least 1.
std::vector<Rational> Recession::inner_direction(std::span<const Col> cols) {
  Component component(*relaxation_.solver(), monitor_);
  for (const Col col : cols) component.visit(col);
  component.extend(monitor_);
  System& system = component.system();
  for (Row& row : system.rows) {
    if (row.sense != Sense::zero) row.constant = -1;
  }
  system.rows.erase_if([](const Row& row) { return row.entries.empty(); });
  LinearSolver solver;
  require_consistent(solver.load(system, monitor_));
  Cols own;
  while (own.size() < cols.size()) own.push_back(col_at(own.size()));
  return infimum(solver, {}, own, monitor_).vertex;
}

}  // namespace clpq::detail
