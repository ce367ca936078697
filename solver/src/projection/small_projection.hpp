#pragma once

#include "../linear/row.hpp"

namespace clpq::detail {

/// Finds the facets through the vertices, as double_description.cpp does, but on a SmallCone. It
/// takes a few microseconds, which is less than the race needs to start. Returns false, and appends
/// no facet, if the system is beyond a SmallCone.
[[nodiscard]] bool find_small_facets(const System& system, Rows& facets, Monitor& monitor);

}  // namespace clpq::detail
