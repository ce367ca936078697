#pragma once

// Conversion between the two descriptions of a cone.
//
// Here a Row is a vector, whose first coordinate is its constant. Equations and inequalities
// convert to lines and rays. By duality the same call takes lines and rays to equations and facets,
// so a line is a Row of Sense::zero.

#include "../linear/row.hpp"
#include "job.hpp"

namespace clpq::detail {

/// The lexical order of the points that the rows stand for. When rows are added in this order, the
/// cones on the way stay small even where many rows meet in one ray.
[[nodiscard]] bool is_lexically_before(const Row* first, const Row* second);

/// Lets the caller of a conversion learn that the rays have become many.
struct Crowding {
  std::size_t most_rays = SIZE_MAX;
  bool has_happened = false;  ///< The job pauses when it sets this.
};

/// Appends to `converted` a basis of the lines, and then the extreme rays, of the cone in
/// `dimension` coordinates where all `rows` hold.
Job convert(std::span<const Row> rows, std::size_t dimension, Rows& converted, Monitor& monitor,
            Crowding* crowding = nullptr);

}  // namespace clpq::detail
