// The system is homogenised to a cone, and its facets are the extreme rays of the dual cone.
// Projecting a variable away is cutting the dual cone where that coefficient is zero: the
// Fourier-Motzkin step, except that the vertices say which pairs of rows give facets. So no row is
// ever redundant, and no vertex's coordinates are needed after the enumeration.

#include <algorithm>

#include "adjacency.hpp"
#include "cone.hpp"
#include "dense.hpp"

namespace clpq::detail {
namespace {

using RowList = SmallVector<const Row*, 64>;

// Short rows first, as they make the fewest rays. The row 1 >= 0 comes last: in a lifted hull it
// would tie the two operands together, and by then it is redundant.
RowList in_order(const Rows& rows, const Row& positivity) {
  RowList list;
  for (const Row& row : rows) {
    if (row.entries.size() == 1) list.push_back(&row);
  }
  for (const Row& row : rows) {
    if (row.entries.size() > 1) list.push_back(&row);
  }
  list.push_back(&positivity);
  return list;
}

// Fills `facets`, each with the set of the cone's rays on which it is tight. Returns their rank.
std::optional<std::size_t> find_facets(const Rows& rows, Budget budget, RayTable& facets,
                                       Monitor& monitor) {
  const Row positivity{{}, 1};
  Cone cone(facets.dimension(), budget);
  for (const Row* const row : in_order(rows, positivity)) {
    const Cone::Outcome outcome = cone.add(*row, monitor);
    if (outcome == Cone::Outcome::over_budget) return std::nullopt;
    if (outcome == Cone::Outcome::redundant) continue;
    const std::span<Integer> facet = facets[facets.add()];
    facet[0] = row->constant;
    for (const auto& [coefficient, col] : row->entries) facet[1 + index(col)] = coefficient;
  }
  const RayTable& rays = cone.rays();
  facets.reserve_inequalities(rays.size());
  for (std::size_t ray = 0; ray < rays.size(); ++ray) {
    rays.for_each_tight(ray, [&](std::size_t facet) { facets.set_tight(facet, ray); });
  }
  facets.remove(find_inner(facets, monitor));
  return cone.rank();
}

// The coordinate from `first` on that has the fewest pairs of signs, among those that occur.
std::optional<std::size_t> cheapest_coordinate(const RayTable& facets, std::size_t first) {
  std::optional<std::size_t> cheapest;
  std::size_t least = SIZE_MAX;
  for (std::size_t coordinate = first; coordinate < facets.dimension(); ++coordinate) {
    std::size_t positive = 0;
    std::size_t negative = 0;
    for (std::size_t facet = 0; facet < facets.size(); ++facet) {
      const int sign = facets[facet][coordinate].sign();
      positive += sign > 0 ? 1 : 0;
      negative += sign < 0 ? 1 : 0;
    }
    if (positive + negative == 0 || positive * negative >= least) continue;
    least = positive * negative;
    cheapest = coordinate;
  }
  return cheapest;
}

void eliminate(RayTable& facets, std::size_t coordinate, std::size_t rank, Monitor& monitor) {
  RayTable::Values values;
  RayTable::Positions either;
  for (std::uint32_t facet = 0; facet < facets.size(); ++facet) {
    values.push_back(Integer(facets[facet][coordinate]));
    if (!values.all.back().is_zero()) either.push_back(facet);
  }
  if (facets.cut(values, rank, SIZE_MAX, monitor)) facets.remove(either);
}

}  // namespace

std::optional<Rows> double_description(const System& system, Budget budget, Monitor& monitor) {
  std::optional<Rows> result;
  RayTable facets(1 + system.width);
  auto rank = find_facets(system.rows, budget, facets, monitor);
  if (!rank) return result;
  for (std::size_t left = system.width - system.targets; left > 0; --left) {
    const auto coordinate = cheapest_coordinate(facets, 1 + system.targets);
    if (!coordinate) break;
    eliminate(facets, *coordinate, (*rank)--, monitor);
  }
  result.emplace().reserve(facets.size());
  for (std::size_t facet = 0; facet < facets.size(); ++facet) {
    result->push_back(to_row(facets[facet].first(1 + system.targets)));
  }
  return result;
}

}  // namespace clpq::detail
