#pragma once

#include <span>
#include <vector>

#include "arithmetic.hpp"

namespace clpq::detail {

// A polynomial is its coefficients, the constant first. The first and the last are not zero.

/// Returns each rational root once.
std::vector<Rational> rational_roots(std::span<const Integer> polynomial, Monitor& monitor);

/// The number of distinct real roots.
std::size_t count_real_roots(std::span<const Integer> polynomial);

}  // namespace clpq::detail
