// The inequalities that hold on the points found so far form a cone, whose extreme rays are the
// facets of their hull. A facet is confirmed when the simplex can find no point beyond it; any
// point that it does find cuts the cone.

#include "../decide/probe.hpp"
#include "methods.hpp"

namespace clpq::detail {
namespace {

// A point or a direction of the targets, in homogeneous coordinates.
Row homogeneous(std::span<const Rational> coordinates, bool is_point) {
  Integer denominator = 1;
  for (const Rational& value : coordinates) denominator = lcm(denominator, value.denominator());
  Row row;
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    const Rational& value = coordinates[i];
    if (value.is_zero()) continue;
    row.entries.emplace_back(value.numerator() * exact_quotient(denominator, value.denominator()),
                             col_at(i));
  }
  if (is_point) row.constant = std::move(denominator);
  return row;
}

// Returns the point or direction of the projection that violates `row` most, if any does.
std::optional<Row> worst_violator(const Row& row, Probe& probe, std::size_t targets,
                                  Monitor& monitor) {
  const auto found = probe.furthest_beyond(row, targets, monitor);
  return found ? std::optional(homogeneous(found->coordinates, found->is_point)) : std::nullopt;
}

}  // namespace

Job vertex_growth(const System& system, Rows& facets, Monitor& monitor) {
  Probe probe(system, monitor);
  Cone valid(1 + system.targets);
  // A line of the cone is an equation that holds on all the points so far. The projection satisfies
  // no equation, so some point breaks it.
  while (valid.lines().size() > 0) {
    if (monitor.is_turn_over()) co_yield 0;
    const Row equation = to_row(valid.lines()[0]);
    auto beyond = worst_violator(equation, probe, system.targets, monitor);
    if (!beyond) beyond = worst_violator(complement(equation), probe, system.targets, monitor);
    valid.halve_line(beyond.value(), monitor);
  }
  // The newest facet is tested first, since it lies near the simplex's present point. A confirmed
  // facet moves to the front of the table, and stays there because no point cuts it off.
  const std::uint64_t start = monitor.work();
  Rows confirmed;
  RayTable& candidates = valid.rays();
  for (std::uint64_t tests = 1; confirmed.size() < candidates.size(); ++tests) {
    if (monitor.is_turn_over())
      co_yield (candidates.size() - confirmed.size()) * (monitor.work() - start) / tests;
    Row facet = to_row(candidates[candidates.size() - 1]);
    if (const auto beyond = worst_violator(facet, probe, system.targets, monitor)) {
      while (!valid.add(*beyond, monitor)) co_yield valid.work_left();
    } else {
      candidates.swap(confirmed.size(), candidates.size() - 1);
      confirmed.push_back(std::move(facet));
    }
  }
  note_win(monitor, &Counters::vertex_growth_wins, system);
  facets = std::move(confirmed);
}

}  // namespace clpq::detail
