#pragma once

#include "row.hpp"

namespace clpq::detail {

/// For each column, the items that mention it. Items are numbers, added in ascending order.
class Occurrences {
 public:
  /// Makes room for the columns below `width`.
  void widen(std::size_t width) {
    if (heads_.size() < width) heads_.resize(width);
  }
  void add(Col col, std::uint32_t item) {
    CLPQ_ASSERT(index(col) < heads_.size() && (links_.empty() || links_.back().item <= item));
    std::uint32_t& head = heads_[index(col)];
    links_.emplace_back(item, col, head);
    head = static_cast<std::uint32_t>(links_.size());
  }
  /// Forgets the items from `first` on.
  void truncate(std::size_t first) noexcept {
    for (; !links_.empty() && links_.back().item >= first; links_.pop_back()) {
      heads_[index(links_.back().col)] = links_.back().next;
    }
  }
  /// Some item must mention `col`.
  [[nodiscard]] bool occurs_once(Col col) const noexcept {
    return links_[heads_[index(col)] - 1].next == 0;
  }
  /// Calls visit(item) for each item that mentions `col`, the latest first.
  template <class Visit>
  void for_each(Col col, Visit visit) const {
    any_of(col, [&](std::uint32_t item) {
      visit(item);
      return false;
    });
  }
  /// The same, until test(item) is true. Returns whether that happened.
  template <class Test>
  bool any_of(Col col, Test test) const {
    if (heads_.size() <= index(col)) return false;
    for (auto at = heads_[index(col)]; at != 0; at = links_[at - 1].next) {
      if (test(links_[at - 1].item)) return true;
    }
    return false;
  }

  void check() const {
    std::size_t listed = 0;
    for (std::size_t i = 0; i < heads_.size(); ++i) {
      for (std::size_t at = heads_[i], end = links_.size() + 1; at != 0;
           end = std::exchange(at, links_[at - 1].next)) {
        ensure(at < end && links_[at - 1].col == col_at(i), "a column's list has its own items");
        ++listed;
      }
    }
    ensure(listed == links_.size(), "every occurrence is in its column's list");
  }

 private:
  friend struct Tamper;
  struct Link {
    std::uint32_t item;
    Col col;
    std::uint32_t next;
  };

  // Positions in links_ count from 1, and 0 ends a list.
  SmallVector<Link, 96> links_;
  SmallVector<std::uint32_t, 64> heads_;
};

}  // namespace clpq::detail
