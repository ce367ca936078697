#pragma once

// Combinatorial tests on the rays of a cone. A ray's tight set holds the inequalities that are zero
// on it.

#include "incidence.hpp"

namespace clpq::detail {

/// Chernikov's rule, which rules out most pairs of rays cheaply. After a cone is cut by
/// hyperplanes, each ray is a sum of some rays of the original cone, called its origins. Two rays
/// can be adjacent only if their origins together span at most `max_rank` dimensions.
struct Ancestry {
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

  /// A ray that is adjacent to a given one has at most `most` origins in `among`.
  struct Limit {
    Bits among;
    int most;
  };
  [[nodiscard]] Limit limit_beside(std::size_t ray) const noexcept;
};

/// The edges that find_edges has found, and how many rays of one sign it has been through.
struct EdgeSearch {
  RayTable::Edges edges;
  std::size_t done = 0;
  std::uint64_t work_at_start = 0;
  std::uint64_t work_left = 0;
  std::optional<Incidence> incidence;  ///< Of the origins if there are any, or of the tight sets.

  void clear() noexcept {
    incidence.reset();
    edges.clear();
    done = work_left = 0;
  }
};

/// Finds the edges that join a ray of positive value to one of negative value. Every ray must be
/// tight on at least rank - 1 inequalities, and if it is tight on exactly that many they must be
/// independent. The dimension of the cone's space always serves as `rank`. `origins` only speeds
/// the search, and may be null.
///
/// Returns false if it paused because the turn is over. The same call then goes on from there.
[[nodiscard]] bool find_edges(const RayTable& rays, const RayTable::Values& values,
                              std::size_t rank, const Ancestry* origins, EdgeSearch& search,
                              Monitor& monitor);

/// The rays whose tight sets lie within another's, in ascending order.
RayTable::Positions find_inner(const RayTable& rays, Monitor& monitor);

}  // namespace clpq::detail
