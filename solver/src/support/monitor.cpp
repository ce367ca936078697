#include "monitor.hpp"

#include <algorithm>

namespace clpq::detail {

void Monitor::poll() {
  constexpr std::uint64_t steps_between_polls = 32;  // Reading the clock costs about one step.
  next_poll_ = std::min(steps_ + steps_between_polls, quota_.preempt_at);
  if (control_->progress) {
    const std::uint64_t interval = std::max(control_->progress_interval, 1U);
    next_poll_ = std::min(next_poll_, (steps_ / interval + 1) * interval);
    while (reports_ < steps_ / interval) {
      progress_.steps = ++reports_ * interval;
      control_->progress(progress_);
    }
  }
  if (control_->cancel != nullptr && control_->cancel->load(std::memory_order_relaxed)) {
    throw Cancelled();
  }
  if (control_->deadline && std::chrono::steady_clock::now() >= *control_->deadline) {
    throw DeadlineExceeded();
  }
  if (steps_ >= quota_.preempt_at) throw Preempted();
}

}  // namespace clpq::detail
