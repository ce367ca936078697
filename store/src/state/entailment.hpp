#pragma once

#include "propagator.hpp"

namespace clpq::detail {

/// As Store::entailed_any. The store stays as it is.
bool entails_any(Propagator& store, std::span<const Constraint> constraints, Monitor& monitor);

}  // namespace clpq::detail
