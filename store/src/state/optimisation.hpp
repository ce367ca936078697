#pragma once

#include "propagator.hpp"

namespace clpq::detail {

/// As Store::inf. The store stays as it is.
Optimum inf(Propagator& store, const Expr& objective, const Vars& vertex_of,
            const Control& control);

/// As Store::bb_inf. The store stays as it is.
Optimum bb_inf(Propagator& store, const Vars& integers, const Expr& objective,
               const Control& control);

}  // namespace clpq::detail
