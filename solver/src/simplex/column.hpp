#pragma once

#include <algorithm>

#include "row.hpp"

namespace clpq::detail {

/// The basic variables whose rows mention one variable: a bit set of only the words ever needed.
/// No word is given back, so putting in a former member cannot run out of memory.
class Column {
 public:
  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  /// For a member, or the other way round.
  void erase(Col basic) noexcept {
    seek(basic)->bits ^= bit(basic);
    --size_;
  }
  void insert(Col basic) {
    Block* block = seek(basic);
    if (block == blocks_.end() || block->number != index(basic) / 64) block = open(block, basic);
    block->bits |= bit(basic);
    ++size_;
  }

  /// In ascending order. `visit` may erase the member that it is given.
  template <class Visit>
  void for_each(Visit visit) const {
    for (const auto& [bits, number] : blocks_) {
      for (std::uint64_t rest = bits; rest != 0; rest &= rest - 1) {
        visit(col_at(std::size_t{number} * 64 + static_cast<unsigned>(std::countr_zero(rest))));
      }
    }
  }

 private:
  struct Block {
    std::uint64_t bits;
    std::uint32_t number;
  };

  static std::uint64_t bit(Col basic) noexcept { return std::uint64_t{1} << index(basic) % 64; }

  // The first block that is not before that of `basic`.
  Block* seek(Col basic) noexcept {
    Block* first = blocks_.begin();
    std::size_t count = blocks_.size();
    for (; count > 1; count -= count / 2) {
      first += first[count / 2].number <= index(basic) / 64 ? count / 2 : 0;
    }
    return first + (count != 0 && first->number < index(basic) / 64 ? 1 : 0);
  }
  Block* open(const Block* before, Col basic) {
    const std::ptrdiff_t offset = before - blocks_.begin();
    blocks_.emplace_back();
    Block* const block = blocks_.begin() + offset;
    if (block + 1 != blocks_.end()) std::move_backward(block, blocks_.end() - 1, blocks_.end());
    *block = {0, index(basic) / 64};
    return block;
  }

  SmallVector<Block, 1> blocks_;  // In ascending order.
  std::uint32_t size_ = 0;

 public:
  /// For Tableau::express: where this column's entry is, if the entry there has this column.
  mutable std::uint32_t position = 0;
};

}  // namespace clpq::detail
