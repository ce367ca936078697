#pragma once

#include "row.hpp"

namespace clpq::detail {

enum class Method : std::uint8_t { automatic, fourier_motzkin, double_description, vertex_growth };

/// The projection of `system` onto its targets, without redundancy.
///
/// The system has no disequation, and some point satisfies all its inequalities strictly; a
/// Solver::Walk gives that. The equations come first: each defines its last column, with a positive
/// coefficient, and no other row has that column. For a closed system the result depends only on
/// the set, whichever method is used.
Rows project(System&& system, Monitor& monitor, Method method = Method::automatic);

/// The same for a system in which no equation has a hidden variable.
Rows project_reduced(System&& system, Monitor& monitor, Method method = Method::automatic);

}  // namespace clpq::detail
