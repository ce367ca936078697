#pragma once

// The few types that users of the simplex hold. They show nothing of the tableau.

#include "../support/trailed.hpp"

namespace clpq::detail {

enum class Side : std::uint8_t { lower, upper };

constexpr Side opposite(Side side) noexcept {
  return side == Side::lower ? Side::upper : Side::lower;
}

/// A number that the caller keeps with a posted row.
enum class Tag : std::uint32_t {};

/// A state to which a Simplex can return.
struct SimplexPoint {
  TrailPoint tableau;
  TrailPoint bounds;
  std::uint32_t grounded = 0;

  friend bool operator==(const SimplexPoint&, const SimplexPoint&) = default;
};

/// A state to which a LinearSolver can return.
struct SolverPoint {
  SimplexPoint simplex;
  TrailPoint rows;

  friend bool operator==(const SolverPoint&, const SolverPoint&) = default;
};

}  // namespace clpq::detail
