#pragma once

#include "../linear/draft.hpp"

namespace clpq::detail {

/// Tests and the benchmark force one method; see projector.hpp.
enum class Method : std::uint8_t {
  automatic,
  local_elimination,
  fourier_motzkin,
  double_description,
  generators,
  vertex_growth
};

/// The projection of `system` onto its targets, without redundancy.
///
/// The system must have no disequation, and some point must satisfy all its inequalities strictly;
/// a Component meets the second condition. In the result, the equations come first. Each defines
/// its last column, which has a positive coefficient and is in no other row. For a closed system
/// the result depends only on the set, whichever method is used.
Rows project(System&& system, Monitor& monitor, Method method = Method::automatic);

/// The same for a draft that has been found consistent, with targets[i] as column i of the result.
Rows project(Draft& draft, std::span<const Col> targets, std::size_t width, Monitor& monitor);

/// The same for a system in which no equation has a hidden variable.
Rows project_reduced(System&& system, Monitor& monitor, Method method = Method::automatic);

/// Puts equations and facets, without a hidden variable, into the form that project() gives.
Rows in_answer_form(System&& minimal, Monitor& monitor);

/// Drops rows until none follows from the others, and keeps the order of the rest. The system has
/// no hidden variable. Its rows are inequalities as in an answer, and then disequations that have
/// solutions on both sides.
void drop_redundant(System& system, Monitor& monitor, Method method);

}  // namespace clpq::detail
