#pragma once

// The ways to eliminate hidden variables.
//
// Each takes weak inequalities that some point satisfies strictly, and returns the facets of their
// projection, normalised, in any order. One that runs out of budget returns nothing.

#include <optional>

#include "row.hpp"

namespace clpq::detail {

/// The rays of a cone that a method may hold at one time.
struct Budget {
  std::size_t rays = SIZE_MAX;
};

/// Eliminates one variable at a time, and asks the simplex which rows to combine.
/// For sparse systems, in which an elimination adds few rows.
std::optional<Rows> fourier_motzkin(const System& system, Budget budget, Monitor& monitor);

/// Enumerates the vertices, and lets their incidences tell which rows to combine.
/// For systems with few vertices.
std::optional<Rows> double_description(const System& system, Budget budget, Monitor& monitor);

/// Grows the answer from the inside, one optimal vertex at a time (Lassez and Lassez, 1992).
/// For few targets: the cost follows the size of the answer.
std::optional<Rows> vertex_growth(const System& system, Budget budget, Monitor& monitor);

}  // namespace clpq::detail
