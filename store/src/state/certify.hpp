#pragma once

// These do what Store's calls of the same names promise.

#include <clpq/certificate.hpp>

#include "propagator.hpp"

namespace clpq::detail {

Certificate certify_tell(Propagator& store, const Constraints& constraints, Monitor& monitor);
Certificate certify_entailed(Propagator& store, const Constraint& goal, Monitor& monitor);
Certificate certify_inf(Propagator& store, const Expr& objective, Monitor& monitor);

/// Turns a result of certify_inf into the one for the supremum of the negated objective.
Certificate mirrored(Certificate certificate);

}  // namespace clpq::detail
