#pragma once

#include "description.hpp"

namespace clpq::detail {

/// Projects a few short linear constraints onto distinct `xs`, as a store's draft would. It spares
/// the store, the renamed copy and the answer's Constraints, which cost more than the elimination.
/// The result is null if the set is empty, and nothing if the input is beyond a draft.
std::optional<Description::Shared> drafted(const Vars& xs, const Constraints& constraints,
                                           Monitor& monitor);

}  // namespace clpq::detail
