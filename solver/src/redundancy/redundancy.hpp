#pragma once

// In both calls some point satisfies all the inequalities strictly, and no two are parallel. The
// rows that stay keep their order.

#include "../linear/row.hpp"
#include "../support/job.hpp"

namespace clpq::detail {

/// Drops the rows that are no facets. All are weak inequalities.
Job keep_facets(System& system, Monitor& monitor);

/// Drops rows until none follows from the others. The rows are inequalities, and then disequations
/// that have solutions on both sides. `is_facet` says which rows are facets of the closure.
void drop_needless_strict(System& system, const std::vector<bool>& is_facet, Monitor& monitor);

}  // namespace clpq::detail
