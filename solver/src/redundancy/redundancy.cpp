#include "redundancy.hpp"

#include <algorithm>

#include "../decide/linear_solver.hpp"
#include "../policy/policy.hpp"
#include "clarkson.hpp"
#include "short_proofs.hpp"

namespace clpq::detail {
namespace {

// The rows that are not yet known to be needed or redundant, in their order in the system.
using Doubtful = SmallVector<Row*, 32>;

// Empties each of `rows` that follows from the solver and from the others that stay. While one half
// is tested the other is in the solver, so each row is told only log n times.
Job test_by_halves(std::span<Row* const> rows, LinearSolver& solver, Monitor& monitor) {
  if (rows.size() == 1) {
    if (!solver.admits(complement(*rows[0]), monitor)) rows[0]->entries.clear();
    if (monitor.is_turn_over()) co_yield 0;
    co_return;
  }
  const std::array halves{rows.subspan(rows.size() / 2), rows.first(rows.size() / 2)};
  for (std::size_t i = 0; i < 2; ++i) {
    const Trial trial(solver);
    for (const Row* const row : halves[1 - i]) {
      if (!row->entries.empty()) solver.post(*row);
    }
    require_consistent(solver.settle(monitor));
    for (Job half = test_by_halves(halves[i], solver, monitor); !half.advance();) co_yield 0;
  }
}

Job test_exactly(System& system, const Doubtful& doubtful, Monitor& monitor) {
  if (!doubtful.empty()) {
    count(monitor, &Counters::redundancy_programs, doubtful.size());
    LinearSolver solver;
    while (solver.width() < system.width) solver.add_variable();
    for (const Row& row : system.rows) {
      if (!row.entries.empty() && !std::ranges::binary_search(doubtful, &row)) solver.post(row);
    }
    require_consistent(solver.settle(monitor));
    for (Job job = test_by_halves(doubtful, solver, monitor); !job.advance();) co_yield 0;
  }
  drop_empty_rows(system.rows);
}

}  // namespace

Job keep_facets(System& system, Monitor& monitor) {
  Rows& rows = system.rows;
  const bool is_narrow = Clarkson::suits(system, monitor);
  if (!is_narrow) drop_short_sums(system, monitor);
  drop_empty_rows(rows);
  const SoleBounds sole(system);
  Doubtful doubtful;
  for (Row& row : rows) {
    if (!sole.includes(row)) doubtful.push_back(&row);
  }
  if (!doubtful.empty() && is_narrow) {
    Clarkson clarkson(system, monitor);
    Doubtful redundant;
    for (Row* const row : std::exchange(doubtful, {})) {
      const auto verdict = clarkson.classify(static_cast<std::size_t>(row - rows.begin()), monitor);
      if (verdict == Clarkson::Verdict::unknown) doubtful.push_back(row);
      if (verdict == Clarkson::Verdict::redundant) redundant.push_back(row);
      if (monitor.is_turn_over()) co_yield 0;
    }
    for (Row* const row : redundant) row->entries.clear();
  } else if (doubtful.size() >= policy_of(monitor).short_proof_rows) {
    if (monitor.is_turn_over()) co_yield 0;
    const std::vector<bool> is_exposed = find_exposed_rows(system, monitor);
    doubtful.erase_if(
        [&](Row* row) { return is_exposed[static_cast<std::size_t>(row - rows.begin())]; });
  }
  for (Job job = test_exactly(system, doubtful, monitor); !job.advance();) co_yield 0;
}

// A facet of the closure is always needed, and any other weak row never is. A strict row that is no
// facet is needed only if it touches the closure where no other row excludes it.
void drop_needless_strict(System& system, const std::vector<bool>& is_facet, Monitor& monitor) {
  Rows& rows = system.rows;
  Doubtful doubtful;
  bool has_weak_facet = false;
  System inequalities{{}, system.width};
  for (std::size_t i = 0; i < is_facet.size(); ++i) {
    if (rows[i].sense == Sense::positive || is_facet[i]) inequalities.rows.push_back(rows[i]);
    has_weak_facet |= is_facet[i] && rows[i].sense != Sense::positive;
  }
  std::optional<Clarkson> clarkson;
  if (has_weak_facet && Clarkson::suits(inequalities, monitor))
    clarkson.emplace(inequalities, monitor);
  for (std::size_t i = 0, position = 0; i < is_facet.size(); ++i) {
    if (!is_facet[i] && rows[i].sense != Sense::positive) {
      rows[i].entries.clear();
      continue;
    }
    const std::size_t own = position++;
    if (is_facet[i]) continue;
    const bool is_implied =
        !has_weak_facet ||
        (clarkson && clarkson->classify(own, monitor) == Clarkson::Verdict::redundant &&
         clarkson->is_sum_strict());
    is_implied ? rows[i].entries.clear() : doubtful.push_back(&rows[i]);
  }
  test_exactly(system, doubtful, monitor).finish();
}

}  // namespace clpq::detail
