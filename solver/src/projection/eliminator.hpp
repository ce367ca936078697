#pragma once

#include "answer_form.hpp"

namespace clpq::detail {

/// Eliminates hidden variables from a satisfiable system, in place, at a cost that follows the rows
/// that mention them. Rows that go are left without entries, for drop_empty_rows.
class Eliminator {
 public:
  Eliminator(System& system, Monitor& monitor);

  /// Uses each equation that has a hidden variable to eliminate that variable, and drops it.
  void use_equations();
  /// Eliminates, from inequalities, each variable that can go without adding to their number.
  void eliminate_cheap();

 private:
  struct Uses {
    std::int64_t positive = 0;
    std::int64_t negative = 0;
    std::size_t length = 0;              // The total length of the rows that mention the variable.
    SmallVector<std::uint32_t, 8> rows;  // May repeat a row, or list one that lost the variable.

    [[nodiscard]] std::int64_t count() const noexcept { return positive + negative; }
    [[nodiscard]] std::int64_t growth() const noexcept { return positive * negative - count(); }
  };

  Uses& uses(Col col) noexcept { return uses_[index(col) - system_->targets]; }
  void put(std::size_t position, Row&& row);
  Row take(std::size_t position);
  void delist(const Row& row);
  void enlist(std::size_t position);
  void combine_bounds_on(Col col);

  System* system_;
  Monitor* monitor_;
  SmallVector<Uses, 48> uses_;  // One for each hidden column.
};

}  // namespace clpq::detail
