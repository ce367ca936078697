#pragma once

#include <numeric>

#include "../linear/row.hpp"

namespace clpq::detail {

/// The groups of rows that share no variable with the others.
class Parts {
 public:
  /// Each column starts as a part of its own.
  explicit Parts(std::size_t width) : parent_(width), count_(width) {
    std::iota(parent_.begin(), parent_.end(), 0U);
  }
  Parts(std::span<const Row> rows, std::size_t width) : Parts(width) {
    for (const Row& row : rows) {
      if (count_ == 1) return;
      for (const Entry& entry : row.entries) join(row.entries[0].col, entry.col);
    }
  }

  void join(Col one, Col other) noexcept {
    const std::uint32_t a = of(one);
    const std::uint32_t b = of(other);
    parent_[std::max(a, b)] = std::min(a, b);
    count_ -= a != b ? 1 : 0;
  }

  /// A column that no row mentions counts as a part.
  [[nodiscard]] std::size_t count() const noexcept { return count_; }
  /// A part is named by its lowest column.
  std::uint32_t of(Col col) noexcept {
    std::uint32_t at = index(col);
    while (parent_[at] != at) at = parent_[at] = parent_[parent_[at]];
    return at;
  }
  std::uint32_t of(const Row& row) noexcept { return of(row.entries[0].col); }

 private:
  SmallVector<std::uint32_t, 96> parent_;
  std::size_t count_;
};

}  // namespace clpq::detail
