#pragma once

// What the tight sets alone say about the rays of a cone.

#include "ray_table.hpp"

namespace clpq::detail {

/// Chernikov's rule, for the rays of a section of a cone: each is a sum of some of the cone's own
/// rays, its origins, and those of an edge span at most `max_rank` dimensions.
struct Origins {
  using Bits = RayTable::Bits;

  /// Any n origins in `members` span at least min(n - excess, rank) dimensions. The two groups are
  /// independent of each other.
  struct Group {
    Bits members = 0;
    int rank = 0;
    int excess = 0;
  };

  std::array<Group, 2> groups{};
  int max_rank = 2;
  SmallVector<Bits, 64> of_ray{};

  [[nodiscard]] bool allow(Bits origins) const noexcept {
    int rank = 0;
    for (const Group& group : groups) {
      rank += std::min(std::popcount(origins & group.members) - group.excess, group.rank);
    }
    return rank <= max_rank;
  }
};

/// Finds the edges between a ray of positive and one of negative value. Each of those rays is tight
/// on at least rank - 1 inequalities, which are independent if there are no more; the dimension of
/// the cone's space is such a rank.
/// `origins`, which may be null, only speeds the search.
void find_edges(const RayTable& rays, const RayTable::Values& values, std::size_t rank,
                const Origins* origins, RayTable::Edges& edges, Monitor& monitor);

/// The rays whose tight sets lie within another's, in ascending order.
RayTable::Positions find_inner(const RayTable& rays, Monitor& monitor);

}  // namespace clpq::detail
