#pragma once

#include <vector>

#include "cone.hpp"

namespace clpq::detail {

/// A closed polyhedron's rows together with its generators, kept so that a further cut costs only
/// what it changes. Cutting [0, 2] by x <= 1 replaces one vertex, and shows that x <= 2 is no
/// facet.
class DoubleDescription {
 public:
  /// The whole space, within the equations among `rows`.
  DoubleDescription(std::span<const Row> rows, std::size_t width, Monitor& monitor);

  /// Cuts by the inequalities among `rows`, taken as weak. Returns false, and is then of no use, if
  /// the rays outnumber `most_rays`.
  [[nodiscard]] bool cut(std::span<const Row> rows, std::size_t most_rays, Monitor& monitor);

  [[nodiscard]] const Cone& cone() const noexcept { return cone_; }
  [[nodiscard]] bool is_empty() const noexcept;
  /// Appends a basis of the lines, and then the vertices and rays.
  void write_generators(Rows& rows) const;
  /// The equations and the facets. Returns nothing if the cuts have implied a new equation.
  [[nodiscard]] std::optional<System> minimal_system(Monitor& monitor) const;

 private:
  Cone cone_;
  std::vector<Row> equations_;
  std::vector<Row> cuts_;  // One for each bit of the cone's tight sets.
};

}  // namespace clpq::detail
