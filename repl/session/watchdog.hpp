#pragma once

#include <chrono>
#include <optional>
#include <stdexcept>
#include <vector>

#include "engine/machine.hpp"
#include "term/pinned.hpp"

namespace repl {

/// Ends a query from outside, past any catch/3: Ctrl-C, or the time limit.
struct Abandoned : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Looks in on running work fifty times a second, through poll(): for Ctrl-C, time limits, the
/// memory limit and the status line. It owns the process's timer, so there is one at most.
class Watchdog : Pinned {
 public:
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;

  /// A query, directive or test. The time limit is for the outermost one.
  class Task : Pinned {
   public:
    explicit Task(Watchdog& watchdog);
    ~Task();

   private:
    Watchdog& watchdog_;
  };

  /// Marks a wait for the user. The time limit starts anew when the wait ends.
  class Pause : Pinned {
   public:
    explicit Pause(Watchdog& watchdog);
    ~Pause();

   private:
    Watchdog& watchdog_;
  };

  explicit Watchdog(Machine& machine);
  ~Watchdog();

  /// From now on, Ctrl-C abandons the task instead of ending the process.
  static void catch_interrupts();
  /// Whether Ctrl-C was pressed since the last call.
  static bool take_interrupt();

  bool is_busy() const { return depth_ > 0; }
  Seconds uptime() const { return Clock::now() - born_; }

  Seconds time_limit{};  // zero for none
  /// The uptimes at which time_limit_exceeded is thrown, for call_with_time_limit/2.
  std::vector<Seconds> alarms;

 private:
  void look();
  void check_memory();
  void show_status(Seconds elapsed);
  void clear_status();

  Machine& machine_;
  Clock::time_point born_ = Clock::now();
  Clock::time_point started_;
  std::size_t depth_ = 0;
  std::size_t memory_at_start_;
  std::size_t memory_seen_ = 0;       // at the last look
  std::size_t memory_settled_ = 0;    // after memory was last given back
  std::size_t heap_seen_ = 0;         // the most in this task
  std::size_t memory_forgiven_ = 0;   // at the last error, as freed memory stays resident
  std::optional<clpq::Phase> phase_;  // of the store, if it worked since the last look
  bool has_status_line_;
  std::string search_;  // what the status line says about a search
  std::string status_;  // as it stands on the screen
};

}  // namespace repl
