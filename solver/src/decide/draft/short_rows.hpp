#pragma once

#include "../../linear/row.hpp"

namespace clpq::detail {

/// A term of a short row. The row's columns ascend, and its last cell holds the constant.
struct Cell {
  static constexpr Col constant_col = col_at(UINT32_MAX);

  std::int32_t coefficient;
  Col col;
};

/// Lets a loop store 64-bit results in cells, and ask afterwards how long they were.
class Narrower {
 public:
  std::int32_t operator()(std::int64_t value) noexcept {
    bits_ |= static_cast<std::uint64_t>(value ^ (value >> 63));
    return static_cast<std::int32_t>(value);
  }
  [[nodiscard]] bool is_within(unsigned bits) const noexcept { return bits_ >> bits == 0; }
  [[nodiscard]] bool fits_cells() const noexcept { return is_within(30); }

 private:
  std::uint64_t bits_ = 0;
};

/// Sparse equations and inequalities whose numbers have at most 30 bits. Their cells lie end to
/// end, so that a row needs no allocation.
struct ShortRows {
  struct Head {
    std::uint32_t length;  ///< The number of entries, without the constant.
    Sense sense;
  };

  /// Calls visit(head, cells) for each row in turn.
  template <class Visit>
  void for_each(Visit visit) const {
    const Cell* next = cells.data();
    for (const Head head : heads) visit(head, std::exchange(next, next + head.length + 1));
  }

  SmallVector<Head, 64> heads;
  SmallVector<Cell, 256> cells;
};

}  // namespace clpq::detail
