#pragma once

#include "../decide/draft/draft.hpp"
#include "answer_form.hpp"

namespace clpq::detail {

/// The projection of `system` onto its targets, without redundancy.
///
/// The system must have no disequation, and some point must satisfy all its inequalities strictly;
/// a Component meets the second condition. In the result, the equations come first. Each defines
/// its last column, which has a positive coefficient and is in no other row. For a closed system
/// the result depends only on the set, whichever method is used.
Rows project(System&& system, Monitor& monitor);

/// The same for a draft that has been found consistent, with targets[i] as column i of the result.
Rows project(Draft& draft, std::span<const Col> targets, std::size_t width, Monitor& monitor);

/// Drops rows until none follows from the others, and keeps the order of the rest. The system has
/// no hidden variable. Its rows are inequalities as in an answer, and then disequations that have
/// solutions on both sides.
void drop_redundant(System& system, Monitor& monitor);

}  // namespace clpq::detail
