#pragma once

#include "../linear/row.hpp"

namespace clpq::detail {

/// Puts equations and facets, without a hidden variable, into the form that project() gives.
Rows in_answer_form(System&& minimal, Monitor& monitor);

/// Moves the equations to `solved`, in that form, and substitutes them into the other rows. No
/// equation may have a hidden variable.
void solve_equations(System& system, Rows& solved, Monitor& monitor);

}  // namespace clpq::detail
