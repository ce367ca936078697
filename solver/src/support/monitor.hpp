#pragma once

#include <clpq/control.hpp>
#include <clpq/error.hpp>

#include <algorithm>
#include <utility>

namespace clpq::detail {

/// Monitor::step throws this at work that has gone on far past the end of its Turn. It is the only
/// way to stop work that cannot pause, such as one long linear program.
struct Preempted {};

/// Watches one call for the host: counts its work, reports progress, and throws when the host's
/// Control says to stop.
class Monitor {
 public:
  Monitor(const Control& control, Phase phase) noexcept : control_(&control), progress_{phase, 0} {}
  Monitor(const Monitor&) = delete;
  Monitor& operator=(const Monitor&) = delete;
  ~Monitor() {
    if (control_->statistics != nullptr) control_->statistics->work_ += steps_;
  }

  /// Counts small units of work. May throw whatever ends the call early.
  void step(std::uint64_t count = 1) {
    steps_ += count;
    if (steps_ >= next_poll_) poll();
  }
  /// The steps so far, which measure time in the same way on any machine. Within a Turn, these are
  /// the steps of the job that has the turn.
  [[nodiscard]] std::uint64_t work() const noexcept { return steps_ - quota_.steps_of_others; }

  class Turn;
  /// Whether a job that shares the call with others should pause now.
  [[nodiscard]] bool is_turn_over() const noexcept { return steps_ >= quota_.pause_at; }
  [[nodiscard]] std::uint64_t rest_of_turn() const noexcept {
    return is_turn_over() ? 0 : quota_.pause_at - steps_;
  }

  /// Switches to `phase`, and returns the phase that it replaces.
  Phase enter(Phase phase) noexcept { return std::exchange(progress_.phase, phase); }
  /// Sets what the next reports of progress say about a search.
  void report(std::optional<Rational> best, std::optional<Rational> bound) noexcept {
    progress_.best = std::move(best);
    progress_.bound = std::move(bound);
  }
  void report_solution(std::vector<Rational> solution) noexcept {
    progress_.solution = std::move(solution);
  }

  [[nodiscard]] const Control& control() const noexcept { return *control_; }
  [[nodiscard]] const Limits& limits() const noexcept { return control_->limits; }
  void check_projection_size(std::size_t size) const {
    if (size > limits().projection_size) {
      throw LimitExceeded(Limit::projection_size, limits().projection_size);
    }
  }

 private:
  struct Quota {
    std::uint64_t steps_of_others = 0;
    std::uint64_t pause_at = UINT64_MAX;
    std::uint64_t preempt_at = UINT64_MAX;
  };

  void poll();

  const Control* control_;
  Progress progress_;
  std::uint64_t steps_ = 0;
  Quota quota_;
  std::uint64_t next_poll_ = 1;
  std::uint64_t reports_ = 0;
};

/// Gives a job, which has done `work` so far, `length` more steps until the end of the scope. The
/// job is Preempted after `longest` steps, or sooner if an enclosing turn says so.
class Monitor::Turn {
 public:
  static constexpr std::uint64_t endless = std::uint64_t{1} << 62;

  Turn(Monitor& monitor, std::uint64_t work, std::uint64_t length,
       std::uint64_t longest = endless) noexcept
      : monitor_(monitor), outer_(monitor.quota_) {
    const std::uint64_t now = monitor.steps_;
    monitor.quota_ = {now - work, now + length, std::min(now + longest, outer_.preempt_at)};
    monitor.next_poll_ = std::min(monitor.next_poll_, monitor.quota_.preempt_at);
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() { monitor_.quota_ = outer_; }

 private:
  Monitor& monitor_;
  Quota outer_;
};

}  // namespace clpq::detail
