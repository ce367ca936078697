#include "race.hpp"

#include <cmath>

#include "policy.hpp"

namespace clpq::detail {

void Race::enter(std::function<Job()> start, Priority priority, bool can_restart) {
  entrants_.push_back({std::move(start), priority, can_restart});
}

double Race::Entrant::standing() const noexcept {
  if (!is_running()) return HUGE_VAL;
  const double expected =
      static_cast<double>(work) + static_cast<double>(std::max(job.work_left(), overrun));
  const std::uint64_t credit = work < priority.head_start ? priority.head_start : 0;
  return 100 * expected / static_cast<double>(priority.share) - static_cast<double>(credit);
}

std::uint64_t Race::work_left() const noexcept {
  std::uint64_t least = Monitor::Turn::endless;
  for (const Entrant& each : entrants_) {
    if (each.is_running()) least = std::min(least, each.job.work_left());
  }
  return least;
}

// A job is preempted only when another is due, and it has then gone on for as long as the whole
// race before. Each preemption so doubles the race's work, and some attempt is long enough to
// finish.
std::uint64_t Race::longest_turn(const Entrant& next, std::uint64_t length) const noexcept {
  double other = HUGE_VAL;
  std::uint64_t grace = length + policy_of(monitor_).head_start;
  for (const Entrant& each : entrants_) {
    grace += each.work;
    if (&each != &next) other = std::min(other, each.standing());
  }
  const double until_due =
      other * static_cast<double>(next.priority.share) / 100 - static_cast<double>(next.work);
  if (!next.can_restart || until_due >= static_cast<double>(Monitor::Turn::endless))
    return Monitor::Turn::endless;
  return grace + static_cast<std::uint64_t>(std::max(until_due, 0.0));
}

bool Race::take_turn() {
  const std::optional<std::size_t> chosen = std::exchange(chosen_, std::nullopt);
  const bool is_chosen = chosen && entrants_[*chosen].is_running();
  Entrant& next =
      is_chosen ? entrants_[*chosen] : *std::ranges::min_element(entrants_, {}, &Entrant::standing);
  if (!next.is_running()) std::rethrow_exception(limit_error_);
  latest_ = static_cast<std::size_t>(&next - entrants_.data());
  // Turns grow with the work done, so that pausing costs little.
  const Policy& policy = policy_of(monitor_);
  std::uint64_t wanted = policy.shortest_turn + next.work / policy.turns_per_doubling;
  if (is_chosen) wanted = std::max<std::uint64_t>(wanted, policy.head_start);
  if (next.work < next.priority.head_start) wanted = next.priority.head_start;
  const std::uint64_t length = std::min(wanted, monitor_.rest_of_turn());
  const Monitor::Turn turn(monitor_, next.work, length, longest_turn(next, length));
  try {
    if (!next.job) next.job = next.start();
    if (next.job.advance()) return true;
    next.has_left = next.job.work_left() == Job::gives_up;
  } catch (const Preempted&) {
    choose(monitor_, &Counters::preemptions, "a turn of ", length, " steps has taken ",
           monitor_.work() - next.work);
    next.job = {};
  } catch (const LimitExceeded&) {
    limit_error_ = std::current_exception();
    next.has_left = true;
  }
  if (next.has_left) next.job = {};
  const std::uint64_t taken = monitor_.work() - next.work;
  next.work += taken;
  next.overrun = taken - std::min(taken, length);
  return false;
}

}  // namespace clpq::detail
