#pragma once

#include <algorithm>
#include <coroutine>
#include <cstdint>
#include <exception>
#include <utility>

namespace clpq::detail {

/// Work that can pause, written as a coroutine. What its arguments refer to must outlive it.
///
/// A job pauses once Monitor::is_turn_over(), by `co_yield n`. The number is how much more work it
/// is very likely to need, in the units of Monitor::work, or 0 if it cannot tell. One job runs
/// another like this:
///
///     for (Job inner = ...; !inner.advance();) co_yield inner.work_left();
class [[nodiscard]] Job {
 public:
  /// A job in a Race yields this to leave the race without an answer.
  static constexpr std::uint64_t gives_up = UINT64_MAX;

  // NOLINTBEGIN(readability-identifier-naming, readability-convert-member-functions-to-static)
  struct promise_type {
    std::uint64_t work_left = 0;
    std::exception_ptr error;

    Job get_return_object() noexcept { return Job(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() noexcept { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    std::suspend_always yield_value(std::uint64_t left) noexcept {
      work_left = left;
      return {};
    }
    void return_void() noexcept {}
    void unhandled_exception() noexcept { error = std::current_exception(); }
  };
  // NOLINTEND(readability-identifier-naming, readability-convert-member-functions-to-static)

  Job() noexcept = default;
  Job(Job&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Job& operator=(Job&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Job() {
    if (handle_) handle_.destroy();
  }

  explicit operator bool() const noexcept { return static_cast<bool>(handle_); }
  /// Works until the next pause, and returns whether the job is done. After an exception, the job
  /// may only be destroyed.
  bool advance() {
    handle_.resume();
    if (handle_.promise().error) std::rethrow_exception(handle_.promise().error);
    return handle_.done();
  }
  void finish() {
    while (!advance()) continue;
  }
  [[nodiscard]] std::uint64_t work_left() const noexcept {
    return handle_ ? handle_.promise().work_left : 0;
  }

 private:
  using Handle = std::coroutine_handle<promise_type>;
  explicit Job(Handle handle) noexcept : handle_(handle) {}

  Handle handle_;
};

/// Estimates the work of `left` more items, if `done` items have taken `work`. A few items say
/// little about many, so the estimate covers at most four times as many as are done.
inline std::uint64_t at_this_rate(std::uint64_t work, std::size_t done, std::size_t left) noexcept {
  constexpr std::size_t lookahead = 4;
  return done == 0 ? 0 : work * std::min(left, lookahead * done) / done;
}

/// Estimates the work of a loop whose items tend to get dearer.
class Pace {
 public:
  /// Takes Monitor::work() at the start, and then after each item.
  explicit Pace(std::uint64_t work) noexcept : start_(work), now_(work) {}
  void note(std::uint64_t work) noexcept {
    const std::uint64_t cost = work - std::exchange(now_, work);
    recent_ = std::min(cost, std::exchange(latest_, cost));
    ++done_;
  }
  /// The work of `left` more items.
  [[nodiscard]] std::uint64_t work_left(std::size_t left) const noexcept {
    return std::max(at_this_rate(now_ - start_, done_, left), at_this_rate(3 * recent_, 3, left));
  }

 private:
  std::uint64_t start_;
  std::uint64_t now_;
  std::uint64_t latest_ = 0;
  std::uint64_t recent_ = 0;  // The cheaper of the last two items, since one may be an exception.
  std::size_t done_ = 0;
};

}  // namespace clpq::detail
