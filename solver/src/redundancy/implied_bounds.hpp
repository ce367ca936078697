#pragma once

// Cheap proofs that a row is needed, or is not.

#include "../linear/row.hpp"

namespace clpq::detail {

/// Recognises some rows that cannot be redundant. If only one row bounds a variable on one side, a
/// point far out on that side violates that row alone.
class SoleBounds {
 public:
  explicit SoleBounds(const System& system);
  [[nodiscard]] bool includes(const Row& row) const noexcept;

 private:
  SmallVector<std::uint32_t, 192> counts_;
};

/// Empties the rows that bound propagation shows to be no facets. The rows are weak inequalities,
/// no two of them parallel, and some point satisfies all of them strictly.
void drop_implied_by_bounds(System& system, Monitor& monitor);

}  // namespace clpq::detail
