#pragma once

#include "../linear/occurrences.hpp"
#include "ray_table.hpp"

namespace clpq::detail {

/// Returns, in ascending order, which of a cone's `rows` inequalities are facets. The cone must
/// have an interior. An inequality is then a facet unless another is tight on all its rays.
///
/// `rays` gives the incidences, by size(), for_each_tight() and is_tight() as a RayTable does.
template <class Rays>
RayTable::Positions find_facets(const Rays& rays, std::size_t rows, Monitor& monitor) {
  // For each row, the set of its rays modulo 64, and one of them. With more than 64 rays the sets
  // can only disprove an inclusion, and lists of the rays must confirm it.
  SmallVector<RayTable::Bits, 64> folded(rows);
  RayTable::Positions some_ray(rows);
  const bool needs_lists = rays.size() > 64;
  Occurrences rays_on;
  if (needs_lists) rays_on.widen(rows);
  for (std::uint32_t ray = 0; ray < rays.size(); ++ray) {
    monitor.step(needs_lists ? 2 : 1);
    rays.for_each_tight(ray, [&, sets = folded.data(), some = some_ray.data()](std::size_t row) {
      sets[row] |= RayTable::Bits{1} << ray % 64;
      some[row] = ray;
      if (needs_lists) rays_on.add(col_at(row), ray);
    });
  }
  RayTable::Positions facets;
  for (std::uint32_t row = 0; row < rows; ++row) {
    const RayTable::Bits own = folded[row];
    bool is_facet = own != 0 || rows == 1;  // The one facet of a half-space has no ray.
    std::size_t others = 0;
    const auto compare = [&, sets = folded.data()](std::size_t other) {
      ++others;
      if ((own & ~sets[other]) != 0 || other == row || !is_facet) return;
      const auto misses = [&](std::uint32_t ray) { return !rays.is_tight(ray, other); };
      is_facet = needs_lists && rays_on.any_of(col_at(row), misses);
    };
    if (own != 0) rays.for_each_tight(some_ray[row], compare);
    monitor.step(1 + others / 8);
    if (is_facet) facets.push_back(row);
  }
  return facets;
}

}  // namespace clpq::detail
