#pragma once

#include <clpq/control.hpp>
#include <clpq/error.hpp>

#include <utility>

namespace clpq::detail {

/// Has a say at each poll of a Monitor. It may throw, or do work of its own.
class Referee {
 public:
  virtual void look() = 0;
  /// Learns how much more time the work is very likely to need.
  virtual void expect(std::chrono::duration<double> /*time_left*/) noexcept {}

 protected:
  ~Referee() = default;
};

/// Watches one call for the host: counts its work, reports progress, and throws when the host's
/// Control says to stop.
class Monitor {
 public:
  Monitor(const Control& control, Phase phase) noexcept : control_(&control), progress_{phase, 0} {}

  /// Counts small units of work. May throw whatever ends the call early.
  void step(std::uint64_t count = 1) {
    steps_ += count;
    if (steps_ >= next_poll_) poll();
  }
  /// A measure of the time taken that does not depend on the machine. It leaves out other turns.
  [[nodiscard]] std::uint64_t work() const noexcept { return steps_ + turn_.work_offset; }

  /// The terms on which the present work runs, while it takes turns with other work.
  struct Turn {
    bool is_over = false;
    Referee* referee = nullptr;
    std::uint64_t work_offset = 0;
  };
  Turn& turn() noexcept { return turn_; }
  [[nodiscard]] bool is_turn_over() const noexcept { return turn_.is_over; }
  /// The time that a referee has spent on work of its own.
  std::chrono::steady_clock::duration& time_lent() noexcept { return time_lent_; }

  /// Switches to `phase`, and returns the phase that it replaces.
  Phase enter(Phase phase) noexcept { return std::exchange(progress_.phase, phase); }
  /// Sets what the next reports of progress say about a search.
  void report(std::optional<Rational> best, std::optional<Rational> bound) noexcept {
    progress_.best = std::move(best);
    progress_.bound = std::move(bound);
  }

  [[nodiscard]] const Control& control() const noexcept { return *control_; }
  [[nodiscard]] const Limits& limits() const noexcept { return control_->limits; }
  void check_projection_size(std::size_t size) const {
    if (size > limits().projection_size) {
      throw LimitExceeded(Limit::projection_size, limits().projection_size);
    }
  }

 private:
  void poll();

  const Control* control_;
  Progress progress_;
  std::uint64_t steps_ = 0;
  Turn turn_;
  std::chrono::steady_clock::duration time_lent_{};
  std::uint64_t next_poll_ = 1;
  std::uint64_t reports_ = 0;
};

}  // namespace clpq::detail
