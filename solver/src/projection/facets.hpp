#pragma once

#include "project.hpp"

namespace clpq::detail {

/// The facets of the projection of a system that the methods of projector.hpp take.
Rows find_facets(const System& system, Method method, Monitor& monitor);

}  // namespace clpq::detail
