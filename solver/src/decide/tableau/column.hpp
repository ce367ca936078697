#pragma once

#include <algorithm>

#include "../../linear/row.hpp"

namespace clpq::detail {

/// The set of basic variables whose rows mention one nonbasic variable. It is a bit set that stores
/// only the words that it has ever needed. It frees none, so inserting a former member cannot run
/// out of memory, and undo relies on that.
class Column {
 public:
  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  [[nodiscard]] bool contains(Col basic) const noexcept {
    if (is_low(basic)) return (low_bits_ & bit(basic)) != 0;
    return std::ranges::any_of(blocks_, [&](const Block& block) {
      return block.number == index(basic) / 64 && (block.bits & bit(basic)) != 0;
    });
  }

  /// `basic` must be a member.
  void erase(Col basic) noexcept {
    (is_low(basic) ? low_bits_ : seek(basic)->bits) ^= bit(basic);
    --size_;
  }
  /// `basic` must not be a member.
  void insert(Col basic) {
    (is_low(basic) ? low_bits_ : block_for(basic).bits) |= bit(basic);
    ++size_;
  }

  /// Calls visit(member) in ascending order. `visit` may erase the member that it is given.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t i = 0; i <= blocks_.size(); ++i) {
      const auto [bits, number] = i == 0 ? Block{low_bits_, 0} : blocks_[i - 1];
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

  static bool is_low(Col basic) noexcept { return index(basic) < 64; }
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
  Block& block_for(Col basic) {
    Block* const block = seek(basic);
    const bool exists = block != blocks_.end() && block->number == index(basic) / 64;
    return exists ? *block : *open(block, basic);
  }
  Block* open(const Block* before, Col basic) {
    const std::ptrdiff_t offset = before - blocks_.begin();
    blocks_.emplace_back();
    Block* const block = blocks_.begin() + offset;
    if (block + 1 != blocks_.end()) std::move_backward(block, blocks_.end() - 1, blocks_.end());
    *block = {0, index(basic) / 64};
    return block;
  }

  std::uint64_t low_bits_ = 0;    // The first word stands apart, so a small store never searches.
  SmallVector<Block, 1> blocks_;  // The other words, in ascending order.
  std::uint32_t size_ = 0;
};

}  // namespace clpq::detail
