#pragma once

#include "project.hpp"

namespace clpq::detail {

/// As project(), for a system that may have disequations; they come last in the result.
/// A hidden variable stays, under its own column, when a disequation on it cuts a hole in the
/// projection that inequalities cannot describe.
Rows project_with_disequations(System&& system, Monitor& monitor);

}  // namespace clpq::detail
