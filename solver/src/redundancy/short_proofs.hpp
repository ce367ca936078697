#pragma once

// Proofs that a row is needed, or is not, which read only the rows that share a variable with it.
// The rows are weak inequalities, no two are parallel, and some point satisfies all of them
// strictly.

#include <vector>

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

/// Empties each row that is the sum of one other row and of a rest that is plainly nonnegative: the
/// rest is a third row, or follows from the bounds of its variables. So x <= z goes, if x <= y and
/// y <= z are rows.
void drop_short_sums(System& system, Monitor& monitor);

/// Says which rows a ray from one central point hits before any other. Those are facets. The rays
/// run straight at each row, and along each of its variables.
std::vector<bool> find_exposed_rows(const System& system, Monitor& monitor);

}  // namespace clpq::detail
