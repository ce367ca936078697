// Of the pairs of facets that bound a variable from opposite sides, exactly those that meet in a
// ridge give facets of the projection. The simplex tests that on the system before the step, which
// is much smaller than the one with all the pairs.

#include <algorithm>

#include "../decide/probe.hpp"
#include "../linear/row_arithmetic.hpp"
#include "../redundancy/redundancy.hpp"
#include "methods.hpp"

namespace clpq::detail {
namespace {

// The rows that bound a variable from one side.
struct Bounding {
  std::vector<const Row*> rows;
  std::vector<Probe::RowId> ids;
};

// Eliminates `col` from a system without redundancy. The result has none either.
Job eliminate_by_ridges(System& system, Col col, Monitor& monitor) {
  Probe probe(system.width);
  Rows result;
  Bounding few;
  Bounding many;
  for (const Row& row : system.rows) {
    const Probe::RowId id = probe.add(row, monitor);
    if (const Integer* const coefficient = find(row.entries, col)) {
      Bounding& side = coefficient->sign() > 0 ? few : many;
      side.rows.push_back(&row);
      side.ids.push_back(id);
    } else {
      result.push_back(row);
    }
  }
  if (few.rows.size() > many.rows.size()) std::swap(few, many);
  const std::uint64_t start = monitor.work();
  for (std::size_t i = 0; i < few.rows.size(); ++i) {
    const auto combine_with = [&](std::size_t j) {
      result.push_back(eliminate(col, *few.rows[i], *many.rows[j], monitor));
    };
    probe.for_each_adjacent(few.ids[i], many.ids, combine_with, monitor);
    monitor.check_projection_size(result.size());
    if (monitor.is_turn_over())
      co_yield at_this_rate(monitor.work() - start, i + 1, few.rows.size() - i - 1);
  }
  note_peak(monitor, &Counters::peak_size, result.size());
  system.rows = std::move(result);
}

struct Plan {
  std::optional<Col> col;
  std::uint64_t cost = 0;  // The steps of all eliminations, if none is dearer than the first.
};

// Picks the variable with the fewest pairs of bounds. Testing a pair costs about one pivot.
Plan plan_for(const System& system) {
  std::vector<std::array<std::uint64_t, 2>> signs(system.width);
  std::uint64_t entries = 0;
  for (const Row& row : system.rows) {
    entries += row.entries.size();
    for (const auto& [coefficient, col] : row.entries) ++signs[index(col)][coefficient.sign() > 0];
  }
  Plan plan;
  std::uint64_t pairs = 0;
  std::uint64_t steps = 0;
  for (std::size_t i = system.targets; i < system.width; ++i) {
    const auto [negative, positive] = signs[i];
    if (negative * positive > negative + positive) ++steps;
    if (negative + positive == 0 || (plan.col && negative * positive >= pairs)) continue;
    plan.col = col_at(i);
    pairs = negative * positive;
  }
  plan.cost = (pairs * entries / 8 + entries) * std::max<std::uint64_t>(steps, 1);
  return plan;
}

}  // namespace

Job fourier_motzkin(const System& system, Rows& facets, Monitor& monitor) {
  if (system.width > system.targets) co_yield plan_for(system).cost / system.rows.size();
  System rest = system;
  for (Job job = keep_facets(rest, monitor); !job.advance();) co_yield job.work_left();
  for (Plan plan = plan_for(rest); plan.col; plan = plan_for(rest)) {
    co_yield plan.cost;
    for (Job job = eliminate_by_ridges(rest, *plan.col, monitor); !job.advance();)
      co_yield job.work_left();
  }
  note_win(monitor, &Counters::fourier_motzkin_wins, system);
  facets = std::move(rest.rows);
}

}  // namespace clpq::detail
