#pragma once

// The ways to eliminate hidden variables.
//
// Each method is a Job. It takes weak inequalities that some point satisfies strictly, and finds
// the facets of their projection, normalised and in any order. A method that needs linear
// programming uses a Probe.

#include <memory>

#include "cone.hpp"
#include "job.hpp"

namespace clpq::detail {

/// The generators of a system, which is homogenised to a cone.
struct Vertices {
  Row positivity{{}, 1};
  /// The cone, with the rows that cut it. If there is none, `generators` holds its lines and rays.
  std::optional<Cone> cone;
  RowList cuts;
  Rows generators;
};

/// What a method has found: the facets, or else something from which they follow.
struct Shadow {
  Rows facets;
  std::unique_ptr<Vertices> vertices;
  /// A system with the same projection and fewer hidden variables. Some rows may be empty.
  std::unique_ptr<System> simpler;
};

/// Drops the redundant rows, then eliminates one variable at a time, and asks the simplex which
/// rows to combine. For sparse systems, in which an elimination adds few rows.
Job fourier_motzkin(const System& system, Shadow& shadow, Monitor& monitor);

/// Eliminates each hidden variable that shares its rows with only a few others, unless that adds
/// many rows. It finds a simpler system, or nothing. For wide, sparse systems: the cost of a step
/// does not depend on the size of the whole.
Job eliminate_locally(const System& system, Shadow& shadow, Monitor& monitor);

/// Grows the answer from the inside, one optimal vertex at a time (Lassez and Lassez, 1992).
/// For few targets: the cost follows the size of the answer.
Job vertex_growth(const System& system, Shadow& shadow, Monitor& monitor);

/// Finds the vertices, and keeps their cone unless the rows are very many. If no variable is hidden
/// it may find the facets instead. For systems with few vertices.
Job enumerate_vertices(const System& system, Shadow& shadow, Monitor& monitor);
/// Finds the vertices, and always keeps their cone.
Job enumerate_cone(const System& system, Shadow& shadow, Monitor& monitor);

/// Lets the incidences of the vertices' cone tell which rows to combine. For few hidden variables.
Job eliminate_by_incidence(const System& system, const Vertices& vertices, Shadow& shadow,
                           Monitor& monitor);

/// Drops the hidden coordinates of the vertices, and converts them to facets. For few vertices, or
/// few targets.
Job convert_shadows(const System& system, const Vertices& vertices, Shadow& shadow,
                    Monitor& monitor);

}  // namespace clpq::detail
