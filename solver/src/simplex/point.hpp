#pragma once

// The few types that users of the simplex hold. They show nothing of the tableau.

#include <unordered_set>
#include <vector>

#include "../support/trailed.hpp"

namespace clpq::detail {

enum class Side : std::uint8_t { lower, upper };

constexpr Side opposite(Side side) noexcept {
  return side == Side::lower ? Side::upper : Side::lower;
}

/// A posted row, by its position.
enum class RowId : std::uint32_t {};

constexpr std::uint32_t index(RowId row) noexcept { return static_cast<std::uint32_t>(row); }
constexpr RowId row_at(std::size_t position) noexcept { return static_cast<RowId>(position); }

/// The caller's number for the origin of a row.
enum class Cause : std::uint32_t { none };

/// What the caller keeps with a posted row. The solver does not read it.
struct Tag {
  std::uint32_t marks = 0;
  Cause cause = Cause::none;
};

/// Gathers the posted rows from which some facts follow.
struct ProofTrace {
  std::vector<RowId> rows;                   ///< May repeat a row.
  std::unordered_set<std::uint64_t> proofs;  ///< Those that were followed already.
};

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
