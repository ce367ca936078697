#include "session/watchdog.hpp"

#include <fmt/format.h>
#include <sys/time.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>

#include "session/memory.hpp"

namespace repl {
namespace {

constexpr std::size_t slack = 32 * mebibyte;

std::atomic<bool> interrupted{false};

void on_signal(int number) {
  if (number == SIGINT) interrupted = true;
  attention = true;
}

void handle(int number, int flags) {
  struct sigaction action{};
  action.sa_handler = on_signal;
  action.sa_flags = flags;
  sigaction(number, &action, nullptr);
}

std::string search_status(const clpq::Progress& progress) {
  std::string text;
  if (progress.best) text += fmt::format(", best {:.7g}", progress.best->to_double());
  if (progress.bound) text += fmt::format(", bound {:.7g}", progress.bound->to_double());
  return text;
}

void set_ticking(bool on) {
  const timeval period{0, on ? 20'000 : 0};
  const itimerval timer{period, period};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

}  // namespace

Watchdog::Watchdog(Machine& machine)
    : machine_(machine),
      memory_at_start_(resident_bytes()),
      has_status_line_(isatty(STDERR_FILENO) != 0) {
  on_attention = [this] { look(); };
  machine.output.before_write = [this] { clear_status(); };
  machine.after_catch = refill_reserve;
  machine.solver.control().progress_interval = 16;
  machine.solver.control().progress = [this](const clpq::Progress& progress) {
    phase_ = progress.phase;
    if (attention && has_status_line_) search_ = search_status(progress);
    poll();
  };
  handle(SIGALRM, SA_RESTART);
  set_ticking(true);
}

Watchdog::~Watchdog() {
  set_ticking(false);
  on_attention = nullptr;
  machine_.output.before_write = nullptr;
  machine_.solver.control().progress = nullptr;
}

// SA_RESTART is left out, so that the signal ends the line editor's read.
void Watchdog::catch_interrupts() { handle(SIGINT, 0); }

bool Watchdog::take_interrupt() { return interrupted.exchange(false); }

Watchdog::Task::Task(Watchdog& watchdog) : watchdog_(watchdog) {
  if (watchdog.depth_++ == 0) watchdog.started_ = Clock::now();
}

Watchdog::Task::~Task() {
  if (--watchdog_.depth_ > 0) return;
  watchdog_.clear_status();
  watchdog_.alarms.clear();
  watchdog_.machine_.output.captures.clear();
  watchdog_.heap_seen_ = 0;
  const std::size_t settled = std::max(watchdog_.memory_at_start_, watchdog_.memory_settled_);
  if (std::exchange(watchdog_.memory_seen_, 0) > settled + slack) {
    watchdog_.machine_.release_memory();
    trim_free_memory();
    // A program that has outgrown the limit must still be able to retract.
    watchdog_.memory_forgiven_ = watchdog_.memory_settled_ = resident_bytes();
  }
}

Watchdog::Pause::Pause(Watchdog& watchdog) : watchdog_(watchdog) {
  set_ticking(false);
  watchdog.clear_status();
  watchdog.machine_.output.flush();
}

Watchdog::Pause::~Pause() {
  watchdog_.started_ = Clock::now();
  set_ticking(true);
}

void Watchdog::look() {
  if (!is_busy()) return;
  if (take_interrupt()) throw Abandoned("interrupted");
  const Seconds elapsed = Clock::now() - started_;
  if (time_limit > Seconds() && elapsed > time_limit) {
    throw Abandoned(fmt::format("past the time limit of {} s", time_limit.count()));
  }
  for (Seconds& alarm : alarms) {
    if (alarm > uptime()) continue;
    alarm = Seconds::max();
    throw Ball(Copy(intern("time_limit_exceeded")));
  }
  check_memory();
  if (has_status_line_) show_status(elapsed);
}

/// The heap checks its own size. Clauses, atoms and the store share a second limit of the same
/// size.
void Watchdog::check_memory() {
  if (take_memory_shortage()) throw std::bad_alloc();
  memory_seen_ = resident_bytes();
  const Heap& heap = machine_.heap;
  heap_seen_ = std::max(heap_seen_, heap.bytes_used());
  const std::size_t allowed =
      std::max(memory_at_start_ + heap_seen_ + heap.limit(), memory_forgiven_);
  if (memory_seen_ <= allowed + slack) return;
  memory_forgiven_ = memory_seen_;
  heap.overflow();
}

void Watchdog::show_status(Seconds elapsed) {
  static constexpr std::array phases{"expanding", "solving", "optimising", "branching",
                                     "projecting"};
  const Output& output = machine_.output;
  const auto phase = std::exchange(phase_, std::nullopt);
  machine_.output.flush();
  if (elapsed.count() < 1 || output.column() > 0 || output.column(Stream::error) > 0) return;
  std::string status = fmt::format("% {} for {:.1f} s{}, {} MiB; Ctrl-C stops it",
                                   phase ? phases.at(static_cast<std::size_t>(*phase)) : "running",
                                   elapsed.count(), phase ? search_ : "", memory_seen_ / mebibyte);
  status.resize(std::max(status.size(), status_.size()), ' ');
  if (status != status_) std::fprintf(stderr, "\r%s", status.c_str());
  status_ = std::move(status);
}

void Watchdog::clear_status() {
  if (!status_.empty()) std::fprintf(stderr, "\r%*s\r", static_cast<int>(status_.size() + 2), "");
  status_.clear();
}

}  // namespace repl
