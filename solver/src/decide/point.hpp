#pragma once

// The few types that users of the incremental solver hold. They show nothing of its engines.

#include "../support/trailed.hpp"

namespace clpq::detail {

enum class Side : std::uint8_t { lower, upper };

constexpr Side opposite(Side side) noexcept {
  return side == Side::lower ? Side::upper : Side::lower;
}

/// A posted row, by its position.
enum class RowId : std::uint32_t { none = UINT32_MAX };

constexpr std::uint32_t index(RowId row) noexcept { return static_cast<std::uint32_t>(row); }
constexpr RowId row_at(std::size_t position) noexcept { return static_cast<RowId>(position); }

using RowIds = SmallVector<RowId, 16>;

/// The caller's number for the origin of a row.
enum class Cause : std::uint32_t { none };

/// What the caller keeps with a posted row. The solver does not read it.
struct Tag {
  std::uint32_t marks = 0;
  Cause cause = Cause::none;
};

/// The two engines of a LinearSolver.
enum class EngineKind : std::uint8_t { tableau, sparse };

/// A state to which a LinearSolver can return.
struct SolverPoint {
  TrailPoint columns;
  TrailPoint rows;
  std::uint32_t grounded = 0;
  std::uint32_t observed = 0;

  friend bool operator==(const SolverPoint&, const SolverPoint&) = default;
};

}  // namespace clpq::detail
