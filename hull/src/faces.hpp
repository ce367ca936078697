#pragma once

// Incidence and adjacency, on rows. A constraint and a generator are both vectors here, so each
// function serves both ways round.

#include "description.hpp"

namespace clpq::detail {

using Positions = std::vector<std::size_t>;
using Relations = std::vector<Positions>;

inline RowList listed(std::span<const Row> rows) {
  RowList list;
  for (const Row& row : rows) list.push_back(&row);
  return list;
}

/// For each of `rows`, the ascending positions of the `others` whose product with it is zero.
Relations find_incidence(const RowList& rows, const RowList& others, std::size_t dimension,
                         Monitor& monitor);

/// A closed polyhedron's two minimal descriptions, as they are listed for users.
struct Faces {
  Faces(const Description& description, std::size_t width, Monitor& monitor);

  /// For each generator, or each constraint, those that are adjacent. A line or an equation has
  /// none.
  [[nodiscard]] Relations adjacent_generators(Monitor& monitor) const;
  [[nodiscard]] Relations adjacent_constraints(Monitor& monitor) const;

  std::size_t dimension;
  RowList constraints;
  Rows generators;
};

}  // namespace clpq::detail
