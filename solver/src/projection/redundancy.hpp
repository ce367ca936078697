#pragma once

#include "../linear/row.hpp"

namespace clpq::detail {

/// Whether `a` cuts off more than `b`. The two must be parallel inequalities.
bool is_stronger(const Row& a, const Row& b);

using RowOrder = SmallVector<Row*, 64>;

/// Empties each inequality that has a stronger parallel one. Returns the other rows, in the order
/// in which an answer lists them.
RowOrder sort_and_drop_parallel(Rows& rows);

/// Recognises some rows that cannot be redundant. If only one row bounds a variable on one side, a
/// point far out on that side violates that row alone.
class SoleBounds {
 public:
  explicit SoleBounds(const System& system);
  [[nodiscard]] bool includes(const Row& row) const noexcept;

 private:
  static std::size_t slot(const Entry& entry) noexcept {
    return std::size_t{2} * index(entry.col) + (entry.coefficient.sign() > 0 ? 1 : 0);
  }

  SmallVector<std::uint32_t, 192> counts_;
};

/// Drops rows until none follows from the others, and keeps the order of the rest. The rows are
/// inequalities and disequations, and some point satisfies all of them strictly.
void remove_redundant(System& system, Monitor& monitor);

}  // namespace clpq::detail
