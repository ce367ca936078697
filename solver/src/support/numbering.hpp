#pragma once

#include <span>

#include <clpq/detail/small_vector.hpp>

namespace clpq::detail {

/// Numbers some keys from 0, in the order of adding. A key is a dense index such as a column.
/// Clearing takes constant time, so a search that reuses one costs only what it visits.
template <class Key>
class Numbering {
 public:
  [[nodiscard]] std::uint32_t size() const noexcept {
    return static_cast<std::uint32_t>(keys_.size());
  }

  Key operator[](std::size_t number) const noexcept { return keys_[number]; }
  [[nodiscard]] bool contains(Key key) const noexcept {
    const auto at = static_cast<std::size_t>(key);
    return at < numbers_.size() && numbers_[at] < keys_.size() && keys_[numbers_[at]] == key;
  }
  /// The key must have been added.
  [[nodiscard]] std::uint32_t number_of(Key key) const noexcept {
    return numbers_[static_cast<std::size_t>(key)];
  }

  /// Returns whether the key is new.
  bool add(Key key) {
    if (contains(key)) return false;
    const auto at = static_cast<std::size_t>(key);
    if (numbers_.size() <= at) numbers_.resize(std::max(at + 1, numbers_.capacity()));
    numbers_[at] = size();
    keys_.push_back(key);
    return true;
  }
  /// Forgets the keys from number `count` on.
  void truncate(std::size_t count) noexcept { keys_.truncate(count); }
  void clear() noexcept { keys_.clear(); }
  [[nodiscard]] std::span<const Key> keys() const noexcept { return keys_; }

 private:
  SmallVector<Key, 64> keys_;
  SmallVector<std::uint32_t, 64> numbers_;  // An entry counts only if keys_ agrees with it.
};

}  // namespace clpq::detail
