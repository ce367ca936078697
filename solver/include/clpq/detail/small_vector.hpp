#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <initializer_list>
#include <memory>
#include <new>
#include <utility>

namespace clpq::detail {

// The elements may be pointers.
// NOLINTBEGIN(bugprone-sizeof-expression, bugprone-multi-level-implicit-pointer-conversion)

/// A vector that holds up to N elements without allocating. Not part of the public interface.
///
/// Elements move by memcpy, so a T must hold no pointer to itself. A SmallVector holds none, and
/// so may be the element of another.
template <class T, std::uint32_t N>
class SmallVector {
 public:
  using value_type = T;

  // Not defaulted: value-initialisation would then clear the whole buffer.
  SmallVector() noexcept {}  // NOLINT(modernize-use-equals-default)
  explicit SmallVector(std::size_t count) : SmallVector() { resize(count); }
  SmallVector(std::size_t count, const T& value) : SmallVector() {
    reserve(count);
    std::uninitialized_fill_n(begin(), count, value);
    size_ = static_cast<std::uint32_t>(count);
  }
  SmallVector(std::initializer_list<T> values) : SmallVector() { append(values); }
  SmallVector(const SmallVector& other) : SmallVector() { append(other); }
  SmallVector(SmallVector&& other) noexcept { take(other); }
  SmallVector& operator=(const SmallVector& other) { return *this = SmallVector(other); }
  SmallVector& operator=(SmallVector&& other) noexcept {
    if (this != &other) {
      destroy();
      take(other);
    }
    return *this;
  }
  ~SmallVector() { destroy(); }

  [[nodiscard]] T* data() noexcept { return on_heap() ? heap_ : reinterpret_cast<T*>(buffer_); }
  [[nodiscard]] const T* data() const noexcept {
    return on_heap() ? heap_ : reinterpret_cast<const T*>(buffer_);
  }
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t capacity() const noexcept { return capacity_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  [[nodiscard]] T* begin() noexcept { return data(); }
  [[nodiscard]] T* end() noexcept { return data() + size_; }
  [[nodiscard]] const T* begin() const noexcept { return data(); }
  [[nodiscard]] const T* end() const noexcept { return data() + size_; }
  T& operator[](std::size_t index) noexcept { return data()[index]; }
  const T& operator[](std::size_t index) const noexcept { return data()[index]; }
  [[nodiscard]] T& front() noexcept { return *data(); }
  [[nodiscard]] const T& front() const noexcept { return *data(); }
  [[nodiscard]] T& back() noexcept { return data()[size_ - 1]; }
  [[nodiscard]] const T& back() const noexcept { return data()[size_ - 1]; }

  void reserve(std::size_t count) {
    if (count > capacity_) grow(count);
  }
  /// Fills an empty vector with make(0) to make(count - 1), which must not throw.
  template <class Make>
  void generate(std::size_t count, Make make) {
    reserve(count);
    T* const first = data();
    for (std::size_t i = 0; i < count; ++i) ::new (static_cast<void*>(first + i)) T(make(i));
    size_ = static_cast<std::uint32_t>(count);
  }
  /// Takes in `count` elements that the caller has made in the reserved room after the end.
  void adopt(std::size_t count) noexcept { size_ += static_cast<std::uint32_t>(count); }
  /// The arguments must not refer into this vector.
  template <class... Args>
  T& emplace_back(Args&&... args) {
    if (size_ == capacity_) grow(std::size_t{size_} + 1);
    T* const slot = construct(end(), std::forward<Args>(args)...);
    ++size_;
    return *slot;
  }
  void push_back(const T& value) { emplace_back(value); }
  void push_back(T&& value) { emplace_back(std::move(value)); }
  template <class Range>
  void append(const Range& values) {
    reserve(size_ + values.size());
    std::uninitialized_copy(values.begin(), values.end(), end());
    size_ += static_cast<std::uint32_t>(values.size());
  }
  void pop_back() noexcept { std::destroy_at(data() + --size_); }
  void truncate(std::size_t count) noexcept {
    std::destroy(begin() + count, end());
    size_ = static_cast<std::uint32_t>(count);
  }
  void clear() noexcept { truncate(0); }
  void resize(std::size_t count) {
    if (count <= size_) return truncate(count);
    reserve(count);
    std::uninitialized_value_construct(end(), begin() + count);
    size_ = static_cast<std::uint32_t>(count);
  }
  void erase(T* position) noexcept {
    std::move(position + 1, end(), position);
    pop_back();
  }
  template <class Predicate>
  void erase_if(Predicate predicate) {
    truncate(static_cast<std::size_t>(std::remove_if(begin(), end(), predicate) - begin()));
  }

 private:
  template <class... Args>
  static T* construct(T* slot, Args&&... args) {
    if constexpr (sizeof...(Args) == 0) {
      return ::new (static_cast<void*>(slot)) T;
    } else {
      return ::new (static_cast<void*>(slot)) T{std::forward<Args>(args)...};
    }
  }
  [[nodiscard]] bool on_heap() const noexcept { return capacity_ > N; }

  // A large buffer comes from realloc, which can move its pages without touching them.
  static constexpr bool is_large(std::size_t capacity) noexcept {
    return capacity > std::max<std::size_t>(N, (std::size_t{1} << 17) / sizeof(T));
  }

  [[gnu::noinline]] void grow(std::size_t needed) {
    const std::size_t capacity = std::max(needed, std::size_t{2} * capacity_);
    if (capacity > UINT32_MAX) throw std::bad_alloc();
    void* const old = is_large(capacity_) ? heap_ : nullptr;
    void* const heap = is_large(capacity) ? std::realloc(old, capacity * sizeof(T))
                                          : ::operator new(capacity * sizeof(T));
    if (heap == nullptr) throw std::bad_alloc();
    if (old == nullptr) {
      std::memcpy(heap, static_cast<const void*>(data()), size_ * sizeof(T));
      if (on_heap()) ::operator delete(heap_);
    }
    heap_ = static_cast<T*>(heap);
    capacity_ = static_cast<std::uint32_t>(capacity);
  }
  [[gnu::noinline]] void release() noexcept {
    is_large(capacity_) ? std::free(heap_) : ::operator delete(heap_);
  }
  void destroy() noexcept {
    std::destroy(begin(), end());
    if (on_heap()) release();
  }
  void take(SmallVector& other) noexcept {
    size_ = std::exchange(other.size_, 0);
    capacity_ = std::exchange(other.capacity_, N);
    // A short buffer is copied whole, unused bytes and all, which takes no call and no branch.
    const bool whole = sizeof(buffer_) <= 128;
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#pragma GCC diagnostic ignored "-Wuninitialized"
    std::memcpy(buffer_, other.buffer_,
                whole ? sizeof(buffer_) : (on_heap() ? sizeof(T*) : size_ * sizeof(T)));
#pragma GCC diagnostic pop
  }

  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = N;
  union {
    T* heap_;
    alignas(T) unsigned char buffer_[std::max(N * sizeof(T), sizeof(T*))];  // NOLINT(*-c-arrays)
  };
};

// NOLINTEND(bugprone-sizeof-expression, bugprone-multi-level-implicit-pointer-conversion)

}  // namespace clpq::detail
