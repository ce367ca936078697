#pragma once

// Conversion between the two descriptions of a cone.
//
// Here a Row is a vector, whose first coordinate is its constant. Equations and inequalities
// convert to lines and rays. By duality the same call takes lines and rays to equations and facets,
// so a line is a Row of Sense::zero.

#include "../linear/row.hpp"
#include "job.hpp"

namespace clpq::detail {

/// Appends to `converted` a basis of the lines, and then the extreme rays, of the cone in
/// `dimension` coordinates where all `rows` hold.
Job convert(std::span<const Row> rows, std::size_t dimension, Rows& converted, Monitor& monitor);

}  // namespace clpq::detail
