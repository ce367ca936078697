#pragma once

// Once the vertices of a system are known, its projection can be finished in two ways: by
// eliminating the hidden coordinates from its facets, or by converting the shadows of its vertices.

#include <optional>

#include "../linear/row.hpp"

namespace clpq::detail {

/// With no more hidden variables than this, eliminating them is always the quicker way.
inline constexpr std::size_t most_hidden_to_eliminate = 2;

/// Whether the columns far outnumber the targets, as the weights of a point set do. Eliminating by
/// incidence then has no chance.
inline bool are_mostly_hidden(std::size_t width, std::size_t targets) noexcept {
  return width > 4 * (targets + 2);
}

/// Eliminating goes through a projection for each hidden variable, and those in between can be far
/// larger than the answer. Converting costs at least a pass over the answer for each ray.
inline bool prefers_converting(const System& system, std::size_t rays) noexcept {
  const std::size_t hidden = system.width - system.targets;
  constexpr std::size_t fewest_rows = 24;  // On fewer, the projections in between stay small.
  const std::size_t rows = system.rows.size();
  return hidden > most_hidden_to_eliminate &&
         (rays <= rows || (rows >= fewest_rows && (rays <= 2 * rows || system.targets <= 2)));
}

/// Returns the coordinate in [first, end) that has the fewest pairs of signs, among those that
/// occur. sign_at(facet, coordinate) returns any number with the sign of that coefficient.
template <class SignAt>
std::optional<std::size_t> cheapest_coordinate(std::size_t first, std::size_t end,
                                               std::size_t facets, SignAt sign_at) {
  std::optional<std::size_t> cheapest;
  std::size_t least = SIZE_MAX;
  for (std::size_t coordinate = first; coordinate < end; ++coordinate) {
    std::size_t positive = 0;
    std::size_t negative = 0;
    for (std::size_t facet = 0; facet < facets; ++facet) {
      const auto sign = sign_at(facet, coordinate);
      positive += sign > 0 ? 1 : 0;
      negative += sign < 0 ? 1 : 0;
    }
    if (positive + negative == 0 || positive * negative >= least) continue;
    least = positive * negative;
    cheapest = coordinate;
  }
  return cheapest;
}

}  // namespace clpq::detail
