#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "../support/job.hpp"
#include "../support/monitor.hpp"

namespace clpq::detail {

/// The scheduler: it gives turns to several methods for one problem, until one of them finishes.
/// This is a portfolio of algorithms (Huberman, Lukose and Hogg, 1997). It counts Monitor::work and
/// reads no clock, so the same input always has the same winner.
///
/// The next turn goes to the entrant with the least expected work for its share. Expected work is
/// what the job has done, plus what it says that it still needs. Say that A has the share 100, has
/// done 600 steps and needs 300 more, and B has the share 50 and has done 400. Then A stands at
/// 900, B stands at 800, and B runs.
///
/// A job in a race may hold a race of its own, whose turns then end with the job's.
class Race {
 public:
  struct Priority {
    std::size_t share = 100;       ///< With 0 the entrant does not run.
    std::uint64_t head_start = 0;  ///< The steps that it may take before the others begin.
  };

  explicit Race(Monitor& monitor) noexcept : monitor_(monitor) {}

  /// Ties go to the earlier entrant. A job that does not pause in time is stopped, and start() is
  /// called again when it is next due, unless `can_restart` is false.
  void enter(std::function<Job()> start, Priority priority, bool can_restart = true);
  void set_priority(std::size_t entrant, Priority priority) noexcept {
    entrants_[entrant].priority = priority;
  }

  /// Gives this entrant the next turn, as long as a head start, whatever its standing.
  void set_next(std::size_t entrant) noexcept { chosen_ = entrant; }

  /// Runs one turn, and returns whether its entrant has finished. An entrant that passes a limit
  /// drops out; if none is left, this throws that LimitExceeded.
  [[nodiscard]] bool take_turn();
  /// The least work that any entrant says that it needs.
  [[nodiscard]] std::uint64_t work_left() const noexcept;
  [[nodiscard]] std::size_t winner() const noexcept { return latest_; }

 private:
  struct Entrant {
    std::function<Job()> start;
    Priority priority;
    bool can_restart;
    bool has_left = false;
    Job job{};
    std::uint64_t work = 0;
    std::uint64_t overrun =
        0;  // Past the end of its latest turn. The next is likely to be as long.

    [[nodiscard]] bool is_running() const noexcept { return priority.share != 0 && !has_left; }
    [[nodiscard]] double standing() const noexcept;
  };

  [[nodiscard]] std::uint64_t longest_turn(const Entrant& next,
                                           std::uint64_t length) const noexcept;

  Monitor& monitor_;
  std::vector<Entrant> entrants_;
  std::optional<std::size_t> chosen_;
  std::size_t latest_ = 0;
  std::exception_ptr limit_error_;
};

}  // namespace clpq::detail
