#pragma once

#include <clpq/control.hpp>
#include <clpq/error.hpp>

#include <utility>

namespace clpq::detail {

/// Watches one call for the host: counts its work, reports progress, and throws when the host's
/// Control says to stop.
class Monitor {
 public:
  Monitor(const Control& control, Phase phase) noexcept : control_(&control), phase_(phase) {}

  /// Counts small units of work. May throw whatever ends the call early.
  void step(std::uint64_t count = 1) {
    if ((steps_ += count) >= next_poll_) poll();
  }
  /// Adds to work() without polling, for a step that cost more than one unit.
  void spend(std::uint64_t extra) noexcept { extra_ += extra; }
  /// A measure of the time taken that does not depend on the machine.
  [[nodiscard]] std::uint64_t work() const noexcept { return steps_ + extra_; }
  /// Switches to `phase`, and returns the phase that it replaces.
  Phase enter(Phase phase) noexcept { return std::exchange(phase_, phase); }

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
  Phase phase_;
  std::uint64_t steps_ = 0;
  std::uint64_t extra_ = 0;
  std::uint64_t next_poll_ = 1;
  std::uint64_t reports_ = 0;
};

}  // namespace clpq::detail
