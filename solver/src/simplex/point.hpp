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

/// Which engine a LinearSolver uses. Tests force one or the other.
enum class EngineChoice : std::uint8_t { automatic, tableau, sparse };

/// A state to which an Engine can return. Each engine keeps three trails.
struct EnginePoint {
  TrailPoint columns{};
  TrailPoint rows{};
  TrailPoint other{};

  friend bool operator==(const EnginePoint&, const EnginePoint&) = default;
};

/// A state to which a LinearSolver can return.
struct SolverPoint {
  EnginePoint engine;
  TrailPoint rows;
  std::uint32_t grounded = 0;
  bool is_sparse = false;  ///< Whose state `engine` is.

  friend bool operator==(const SolverPoint&, const SolverPoint&) = default;
};

}  // namespace clpq::detail
