#pragma once

// What the tight sets alone say about the rays of a cone.

#include "ray_table.hpp"

namespace clpq::detail {

struct Edge {
  std::uint32_t from;
  std::uint32_t to;
};
using Edges = SmallVector<Edge, 64>;

/// Finds the edges between a ray of positive and one of negative value. Each of those rays is tight
/// on at least rank - 1 inequalities, which are independent if there are no more; the dimension of
/// the cone's space is such a rank. Returns false once rays and edges exceed `budget`.
[[nodiscard]] bool find_edges(const RayTable& rays, const RayTable::Values& values,
                              std::size_t rank, std::size_t budget, Edges& edges, Monitor& monitor);

/// The rays whose tight sets lie within another's, in ascending order.
RayTable::Positions find_inner(const RayTable& rays, Monitor& monitor);

}  // namespace clpq::detail
