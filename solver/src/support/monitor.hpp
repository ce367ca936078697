#pragma once

#include <clpq/control.hpp>
#include <clpq/error.hpp>

#include "word.hpp"

namespace clpq::detail {

/// Applies a host's Control to one call.
class Monitor {
 public:
  Monitor(const Control& control, Phase phase) noexcept : control_(&control), phase_(phase) {}

  /// Counts a small unit of work. May throw whatever ends the call early.
  void step() {
    if (++steps_ >= next_poll_) poll();
  }
  /// Notes that the last step was worth this many more.
  void spend(std::uint64_t extra) noexcept { extra_ += extra; }
  /// A measure of the time taken that does not depend on the machine.
  [[nodiscard]] std::uint64_t work() const noexcept { return steps_ + extra_; }
  /// Returns the phase that was current.
  Phase enter(Phase phase) noexcept { return std::exchange(phase_, phase); }

  [[nodiscard]] const Limits& limits() const noexcept { return control_->limits; }
  /// Numbers that fit a word always pass.
  void check_number(const Integer& number) const {
    if (Word::is_big(number)) check_big(number);
  }
  void check_number(const Rational& number) const {
    check_number(number.numerator());
    check_number(number.denominator());
  }
  void check_projection_size(std::size_t size) const {
    if (size > limits().projection_size) {
      throw LimitExceeded(Limit::projection_size, limits().projection_size);
    }
  }

 private:
  void poll();
  void check_big(const Integer& number) const;

  const Control* control_;
  Phase phase_;
  std::uint64_t steps_ = 0;
  std::uint64_t extra_ = 0;
  std::uint64_t next_poll_ = 1;
};

}  // namespace clpq::detail
