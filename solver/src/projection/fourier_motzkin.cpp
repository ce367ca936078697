// Of the pairs of facets that bound a variable from opposite sides, exactly those that meet in a
// ridge give facets of the projection. The simplex tests that on the system before the step, which
// is much smaller than the one with all the pairs.

#include <algorithm>

#include "eliminator.hpp"
#include "methods.hpp"
#include "redundancy.hpp"
#include "simplex.hpp"
#include "trial.hpp"

namespace clpq::detail {
namespace {

// Whether the solutions with `slack` at zero exist, and lie on no other facet that they did not.
bool descend_to(Simplex& simplex, Col slack, std::size_t first_slack, Monitor& monitor) {
  simplex.grounded().clear();
  if (simplex.add_bound(slack, Side::upper, 0, false, monitor) == Simplex::Outcome::inconsistent ||
      !simplex.settle(monitor)) {
    return false;
  }
  return std::ranges::none_of(simplex.grounded(), [&](Col col) {
    return index(col) >= first_slack && col != slack && simplex.tableau()[col].value.real.is_zero();
  });
}

// For a system without redundancy, which it stays.
void eliminate_by_ridges(System& system, Col col, Monitor& monitor) {
  Simplex simplex;
  for (std::size_t i = 0; i < system.width; ++i) simplex.add_variable();
  const auto slack = [&](const Row* row) {
    return col_at(system.width + static_cast<std::size_t>(row - system.rows.begin()));
  };
  Rows result;
  std::vector<const Row*> few;
  std::vector<const Row*> many;
  for (const Row& row : system.rows) {
    simplex.add_slack(row, monitor);
    if (const Integer* const coefficient = find(row.entries, col)) {
      (coefficient->sign() > 0 ? few : many).push_back(&row);
    } else {
      result.push_back(row);
    }
  }
  if (few.size() > many.size()) std::swap(few, many);
  if (!few.empty()) require_consistent(simplex.settle(monitor));

  for (const Row* const a : few) {
    const Trial on_facet(simplex);
    require_consistent(descend_to(simplex, slack(a), system.width, monitor));
    for (const Row* const b : many) {
      if (simplex.tableau()[slack(b)].is_ground()) continue;
      const Trial on_ridge(simplex);
      if (!descend_to(simplex, slack(b), system.width, monitor)) continue;
      result.push_back(eliminate(col, *a, *b, monitor));
    }
    monitor.check_projection_size(result.size());
  }
  system.rows = std::move(result);
}

}  // namespace

std::optional<Rows> fourier_motzkin(const System& system, Budget /*unused*/, Monitor& monitor) {
  System rest = system;
  remove_redundant(rest, monitor);
  while (const auto col = Eliminator(rest, monitor).cheapest()) {
    eliminate_by_ridges(rest, *col, monitor);
  }
  return std::move(rest.rows);
}

}  // namespace clpq::detail
