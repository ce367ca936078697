#pragma once

// The variables that stand for a polyhedron's dimensions, and the checks on arguments that name
// them.

#include <clpq/constraint.hpp>

namespace clpq::detail {

constexpr Var axis(std::size_t i) noexcept { return Var(static_cast<std::uint32_t>(i)); }

/// axis(first), axis(first + 1) and so on. Throws DimensionMismatch past the last Var.
Vars axes(std::size_t count, std::size_t first = 0);

/// Returns a + b. Throws DimensionMismatch if there are not that many Vars.
std::size_t total_dimension(std::size_t a, std::size_t b);

/// Throws DimensionMismatch unless the two agree.
void require_dimension(std::size_t expected, std::size_t found);

/// Throws UnknownVariable unless `var` is one of the dimensions.
void require_axis(Var var, std::size_t dimension);
/// The same for each, and also throws RepeatedTarget.
void require_axes(const Vars& vars, std::size_t dimension);

}  // namespace clpq::detail
