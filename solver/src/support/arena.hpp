#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

namespace clpq::detail {

/// Gives out runs of uninitialised elements, which stay in place until the arena is destroyed. The
/// first N need no allocation.
template <class T, std::size_t N>
  requires std::is_trivial_v<T>
class Arena {
 public:
  // Not defaulted: value-initialisation would then clear the buffer.
  Arena() noexcept {}  // NOLINT(modernize-use-equals-default)
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() = default;

  /// Returns room for `count` elements. The next call returns the same room, unless keep() comes
  /// between.
  T* room(std::size_t count) {
    if (static_cast<std::size_t>(end_ - next_) < count) add_block(count);
    return next_;
  }
  void keep(std::size_t count) noexcept { next_ += count; }
  /// The number of elements that were kept last and lie end to end.
  [[nodiscard]] std::size_t run() const noexcept {
    return static_cast<std::size_t>(next_ - first_);
  }
  /// Takes back the last `count` elements, which is at most run().
  void give_back(std::size_t count) noexcept { next_ -= count; }
  T* take(std::size_t count) {
    T* const first = room(count);
    keep(count);
    return first;
  }

 private:
  // Blocks stay small, so that the allocator can reuse them without fresh pages.
  [[gnu::noinline]] void add_block(std::size_t least) {
    const std::size_t count = std::max(least, 4 * N);
    blocks_.push_back(std::make_unique_for_overwrite<T[]>(count));  // NOLINT(*-c-arrays)
    first_ = next_ = blocks_.back().get();
    end_ = next_ + count;
  }

  std::array<T, N> buffer_;
  T* first_ = buffer_.data();
  T* next_ = first_;
  T* end_ = next_ + N;
  std::vector<std::unique_ptr<T[]>> blocks_;  // NOLINT(*-c-arrays)
};

}  // namespace clpq::detail
