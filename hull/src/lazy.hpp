#pragma once

#include <atomic>
#include <memory>

namespace clpq::detail {

/// A value that is computed when it is first needed. Threads that need it at the same time each
/// compute it, and the first result stays. So no thread waits for another, whose deadline may be
/// later.
template <class T>
class Lazy {
 public:
  Lazy() noexcept = default;
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;
  ~Lazy() { delete known(); }

  /// Null if it has not been computed.
  [[nodiscard]] const T* known() const noexcept { return value_.load(std::memory_order_acquire); }
  /// compute() returns the value.
  template <class Compute>
  const T& get(Compute compute) const {
    const T* present = known();
    if (present != nullptr) return *present;
    std::unique_ptr<const T> fresh(new T(compute()));
    return value_.compare_exchange_strong(present, fresh.get()) ? *fresh.release() : *present;
  }

 private:
  mutable std::atomic<const T*> value_ = nullptr;
};

}  // namespace clpq::detail
