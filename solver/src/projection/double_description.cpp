// The system is homogenised to a cone, and its facets are the extreme rays of the dual cone.
// Projecting a variable away is cutting the dual cone where that coefficient is zero: the
// Fourier-Motzkin step, except that the vertices say which pairs of rows give facets. So no row is
// ever redundant, and no vertex's coordinates are needed after the enumeration.

#include <algorithm>

#include "cone.hpp"

namespace clpq::detail {
namespace {

using RowList = SmallVector<const Row*, 64>;

// The facets among `rows`, each with the set of the cone's rays on which it is tight.
RayTable facets_of(const RayTable& rays, const RowList& rows, Monitor& monitor) {
  RayTable facets(rays.dimension());
  facets.reserve_inequalities(rays.size());
  for (const Row* const row : rows) {
    const std::span<Integer> facet = facets[facets.add()];
    facet[0] = row->constant;
    for (const Entry& entry : row->entries) facet[1 + index(entry.col)] = entry.coefficient;
  }
  for (std::size_t ray = 0; ray < rays.size(); ++ray) {
    std::size_t first = 0;
    for (RayTable::Bits word : rays.tight(ray)) {
      for (; word != 0; word &= word - 1) {
        facets.set_tight(first + static_cast<std::size_t>(std::countr_zero(word)), ray);
      }
      first += 64;
    }
  }
  facets.remove_inner(monitor);
  return facets;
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
  SmallVector<Integer, 64> values;
  RayTable::Positions positive;
  RayTable::Positions negative;
  RayTable::Positions either;
  for (std::uint32_t facet = 0; facet < facets.size(); ++facet) {
    const int sign = values.emplace_back(facets[facet][coordinate]).sign();
    if (sign == 0) continue;
    (sign > 0 ? positive : negative).push_back(facet);
    either.push_back(facet);
  }
  if (facets.cut(values, positive, negative, rank, SIZE_MAX, monitor)) facets.remove(either);
}

}  // namespace

std::optional<Rows> double_description(const System& system, Budget budget, Monitor& monitor) {
  // Short rows first, as they make the fewest rays. The row 1 >= 0 comes last: in a lifted hull it
  // would tie the two operands together, and by then it is redundant.
  RowList rows;
  for (const Row& row : system.rows) {
    if (row.entries.size() == 1) rows.push_back(&row);
  }
  for (const Row& row : system.rows) {
    if (row.entries.size() > 1) rows.push_back(&row);
  }
  const Row positivity{{}, 1};
  rows.push_back(&positivity);

  Cone cone(1 + system.width, budget);
  RowList added;
  for (const Row* const row : rows) {
    const Cone::Outcome outcome = cone.add(*row, monitor);
    if (outcome == Cone::Outcome::over_budget) return std::nullopt;
    if (outcome == Cone::Outcome::added) added.push_back(row);
  }

  RayTable facets = facets_of(cone.rays(), added, monitor);
  std::size_t rank = cone.rank();
  while (const auto coordinate = cheapest_coordinate(facets, 1 + system.targets)) {
    eliminate(facets, *coordinate, rank--, monitor);
  }

  Rows result;
  result.reserve(facets.size());
  for (std::size_t facet = 0; facet < facets.size(); ++facet) {
    result.push_back(to_row(facets[facet]));
  }
  return result;
}

}  // namespace clpq::detail
