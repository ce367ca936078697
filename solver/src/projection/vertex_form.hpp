#pragma once

#include <vector>

#include "cone.hpp"

namespace clpq::detail {

/// A closed polyhedron's rows together with its generators, kept so that a further cut costs only
/// what it changes.
class VertexForm {
 public:
  /// The whole space, within the equations among `rows`.
  VertexForm(std::span<const Row> rows, std::size_t width, Monitor& monitor);

  /// Cuts by the inequalities among `rows`, taken as weak. Returns false, and is then of no use, if
  /// the rays outnumber `most_rays`.
  [[nodiscard]] bool cut(std::span<const Row> rows, std::size_t most_rays, Monitor& monitor);

  [[nodiscard]] const Cone& cone() const noexcept { return cone_; }
  [[nodiscard]] bool is_empty() const noexcept;
  /// The equations and facets, as project() gives them. Returns nothing if the cuts have implied a
  /// new equation.
  [[nodiscard]] std::optional<Rows> minimal_rows(Monitor& monitor) const;

 private:
  Cone cone_;
  std::vector<Row> equations_;
  std::vector<Row> cuts_;  // One for each bit of the cone's tight sets.
};

}  // namespace clpq::detail
