#pragma once

// The ways to eliminate hidden variables.
//
// Each method is a Job. It takes weak inequalities that some point satisfies strictly, and finds
// the facets of their projection, normalised and in any order. A method that needs linear
// programming uses a Probe.

#include "../linear/row.hpp"
#include "job.hpp"

namespace clpq::detail {

struct Shadow {
  Rows facets;
  /// Whether the method is writing the answer itself, so that a size limit which stops it would
  /// stop the other methods too.
  bool is_on_facets = false;
};

/// Drops the redundant rows, then eliminates one variable at a time, and asks the simplex which
/// rows to combine. For sparse systems, in which an elimination adds few rows.
Job fourier_motzkin(const System& system, Shadow& shadow, Monitor& monitor);

/// Enumerates the vertices, and lets their incidences tell which rows to combine.
/// For systems with few vertices and few hidden variables.
Job double_description(const System& system, Shadow& shadow, Monitor& monitor);

/// Enumerates the vertices, drops their hidden coordinates, and converts them to facets.
/// For systems with few vertices, or with few targets.
Job generators_first(const System& system, Shadow& shadow, Monitor& monitor);

/// Enumerates the vertices, and then goes on as whichever of those two suits their number.
Job by_vertices(const System& system, Shadow& shadow, Monitor& monitor);

/// Grows the answer from the inside, one optimal vertex at a time (Lassez and Lassez, 1992).
/// For few targets: the cost follows the size of the answer.
Job vertex_growth(const System& system, Shadow& shadow, Monitor& monitor);

}  // namespace clpq::detail
