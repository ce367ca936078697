#pragma once

// Conversion between the two descriptions of a cone.
//
// Here a Row is a vector, whose first coordinate is its constant. Equations and inequalities
// convert to lines and rays. By duality the same call takes lines and rays to equations and facets,
// so a line is a Row of Sense::zero.

#include "cone.hpp"
#include "job.hpp"

namespace clpq::detail {

/// The lexical order of the coefficients' signs, which moving a polyhedron does not change, and
/// then of the points that the rows stand for. When rows are added in this order, the cones on the
/// way stay small even where many rows meet in one ray.
[[nodiscard]] bool is_lexically_before(const Row* first, const Row* second);

/// What the caller of a conversion may learn, beside its result.
struct Findings {
  std::size_t most_rays = SIZE_MAX;
  bool is_crowded = false;  ///< The job sets this, and pauses, when it first has more rays.
  bool wants_dual = false;
  /// The cone that converting the result back would end with. The caller must want it, and promise
  /// an interior. There is none if the cone has a line, or is very large.
  std::optional<Cone> dual;
};

/// Appends to `converted` a basis of the lines, and then the extreme rays, of the cone in
/// `dimension` coordinates where all `rows` hold.
Job convert(std::span<const Row> rows, std::size_t dimension, Rows& converted, Monitor& monitor,
            Findings* findings = nullptr);

/// The same, but goes on from `cone`, whose cuts are the first of `rows`. If it has any, no row may
/// be an equation.
Job convert(std::span<const Row> rows, Cone& cone, Rows& converted, Monitor& monitor,
            Findings* findings = nullptr);

}  // namespace clpq::detail
