#pragma once

#include <clpq/detail/small_vector.hpp>

namespace clpq::detail {

/// A priority queue of numbers that needs no allocation while it is short.
template <class Key>
class MaxHeap {
 public:
  [[nodiscard]] bool empty() const noexcept { return keys_.empty(); }
  [[nodiscard]] Key top() const noexcept { return keys_.front(); }
  void clear() noexcept { keys_.clear(); }
  void push(Key key) {
    keys_.push_back(key);
    std::push_heap(keys_.begin(), keys_.end());
  }
  Key pop() noexcept {
    std::pop_heap(keys_.begin(), keys_.end());
    const Key key = keys_.back();
    keys_.pop_back();
    return key;
  }

 private:
  SmallVector<Key, 32> keys_;
};

}  // namespace clpq::detail
