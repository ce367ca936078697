#pragma once

#include "../linear/row.hpp"

namespace clpq::detail {

/// Does what the race of methods does through the vertices, on a SmallCone. It takes a few
/// microseconds, which is less than the race needs to start. Returns false, and appends no facet,
/// if the system is beyond a SmallCone.
[[nodiscard]] bool find_small_facets(const System& system, Rows& facets, Monitor& monitor);

}  // namespace clpq::detail
