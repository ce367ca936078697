#pragma once

#include "row.hpp"

namespace clpq::detail {

/// For parallel inequalities.
bool is_stronger(const Row& a, const Row& b);

using RowOrder = SmallVector<Row*, 64>;

/// Of parallel inequalities, empties all but the strongest. Returns the rows that have entries, in
/// the order of an answer.
RowOrder thinned_order(Rows& rows);

/// Spots rows that are certainly needed: one that alone bounds some variable on some side is the
/// only one violated far in that direction.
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
