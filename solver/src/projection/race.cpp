// A method counts its work, and at each poll of the Monitor a referee charges that work by the
// clock, which also sees the cost of long numbers. The answer is the same whichever method wins.

#include "race.hpp"

#include <algorithm>
#include <vector>

namespace clpq::detail {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

// Turns grow with the time spent, so that pausing costs little.
constexpr Seconds shortest_turn{20e-6};
constexpr double turns_per_doubling = 8;
// The favourite's first turn. Most systems are settled within it, before the others set up.
constexpr Seconds head_start{400e-6};
// A unit of Monitor::work takes at least this long.
constexpr Seconds least_step{10e-9};

// The clock of the work that is running, which stands while a referee works.
Clock::time_point own_time(Monitor& monitor) { return Clock::now() - monitor.time_lent(); }

// Sets the Monitor's turn until the end of the scope.
class TurnScope {
 public:
  // The work of the scope counts on from `work`, and does not count outside it.
  TurnScope(Monitor& monitor, Referee& referee, std::uint64_t work) noexcept
      : monitor_(monitor), outer_(monitor.turn()), work_(work) {
    monitor.turn() = {false, &referee, outer_.work_offset + work - monitor.work()};
  }
  TurnScope(const TurnScope&) = delete;
  TurnScope& operator=(const TurnScope&) = delete;
  ~TurnScope() {
    outer_.work_offset -= monitor_.work() - work_;
    monitor_.turn() = outer_;
  }

 private:
  Monitor& monitor_;
  Monitor::Turn outer_;
  std::uint64_t work_;
};

// What a job has had.
struct Account {
  Seconds spent{};
  std::uint64_t work = 0;
  Seconds overrun{};  // Of its latest turn. The next is likely to overrun too.

  [[nodiscard]] Seconds need_of(const Job& job) const {
    const Seconds step =
        work < 100 ? least_step : std::max(least_step, spent / static_cast<double>(work));
    return step * static_cast<double>(job.work_left());
  }
  // A job that needs much more time need not run before the others have had as much.
  [[nodiscard]] Seconds with_need_of(const Job& job) const {
    return spent + std::max(need_of(job), overrun);
  }
  [[nodiscard]] Seconds next_turn() const { return shortest_turn + spent / turns_per_doubling; }
};

// Times one turn, and ends it. The clock starts at the first poll, so a tiny job never reads it.
class Timekeeper final : Referee {
 public:
  struct Overrun {};

  // A job that has not paused by `limit` gets Overrun.
  Timekeeper(Account& account, Seconds length, Seconds limit, Referee* outer,
             Monitor& monitor) noexcept
      : account_(account),
        length_(length),
        limit_(limit),
        outer_(outer),
        monitor_(monitor),
        turn_(monitor, *this, account.work) {}

  // Returns how long the turn has lasted.
  Seconds charge() {
    const Seconds elapsed = lasted();
    account_.spent += elapsed;
    account_.overrun = elapsed - length_;
    account_.work = monitor_.work();
    return elapsed;
  }

 private:
  Seconds lasted() {
    const Clock::time_point now = own_time(monitor_);
    if (!start_) start_ = now;
    return now - *start_;
  }
  void look() override {
    if (outer_ != nullptr) outer_->look();
    const Seconds elapsed = lasted();
    monitor_.turn().is_over = elapsed > length_;
    if (elapsed > limit_) throw Overrun();
  }

  Account& account_;
  Seconds length_;
  Seconds limit_;
  Referee* outer_;
  Monitor& monitor_;
  TurnScope turn_;
  std::optional<Clock::time_point> start_;
};

struct Runner {
  const Entrant* entrant;
  double handicap;
  Shadow shadow{};
  Job job{};
  Account account{};

  [[nodiscard]] Seconds need() const {
    return handicap == 0 ? Seconds::max() : account.need_of(job);
  }
  [[nodiscard]] Seconds due() const {
    if (handicap == 0) return Seconds::max();
    const bool has_head_start = handicap == 1 && account.spent < head_start;
    return account.with_need_of(job) * handicap - (has_head_start ? head_start : Seconds());
  }
  void stop() {
    job = {};
    shadow = {};
  }
};

// Gives turns to a rival at the polls of other work.
class Interleaver final : public Referee {
 public:
  struct Won {};

  Interleaver(Rival& rival, Monitor& monitor)
      : rival_(rival), monitor_(monitor), job_(rival.start(monitor)) {}

  // Returns whether the rival has won.
  bool take_turn(Seconds length) {
    const Clock::time_point start = Clock::now();
    Timekeeper turn(account_, length, Seconds::max(), nullptr, monitor_);
    try {
      if (job_.advance()) {
        if (rival_.has_succeeded()) return true;
        job_ = {};
      }
    } catch (const LimitExceeded&) {
      job_ = {};
    }
    turn.charge();
    monitor_.time_lent() += Clock::now() - start;
    return false;
  }

  void look() override {
    const Seconds others = std::max<Seconds>(own_time(monitor_) - start_, expected_);
    while (job_ && others > head_start / 4 &&
           account_.with_need_of(job_) < others * rival_.share()) {
      if (take_turn(account_.next_turn())) throw Won();
    }
  }

  void expect(Seconds time_left) noexcept override {
    expected_ = own_time(monitor_) - start_ + time_left;
  }

 private:
  Rival& rival_;
  Monitor& monitor_;
  Job job_;
  Clock::time_point start_ = own_time(monitor_);
  Seconds expected_{};  // The whole time that the other work will take.
  Account account_;
};

}  // namespace

// A method that cannot pause, as in one long linear program, is stopped when its turn has lasted
// much longer than the race before it. It starts again when it is next due.
Shadow race(std::initializer_list<Entrant> entrants, Monitor& monitor) {
  std::vector<Runner> runners;
  runners.reserve(entrants.size());
  for (const Entrant& each : entrants) runners.push_back({&each, each.handicap});
  const auto is_running = [](const Runner& each) { return each.handicap != 0; };
  Referee* const outer = monitor.turn().referee;
  Seconds total{};
  for (Runner* next = &*std::ranges::find_if(runners, is_running);;
       next = &*std::ranges::min_element(runners, {}, &Runner::due)) {
    const bool is_alone = std::ranges::count_if(runners, is_running) == 1;
    Account& account = next->account;
    const Seconds length = account.spent < head_start && (next->handicap == 1 || total == Seconds())
                               ? head_start
                               : account.next_turn();
    Timekeeper turn(account, length, is_alone ? Seconds::max() : length + total + head_start, outer,
                    monitor);
    try {
      if (!next->job) next->job = next->entrant->start(next->shadow);
      if (next->job.advance()) return std::move(next->shadow);
    } catch (const Timekeeper::Overrun&) {
      next->stop();
    } catch (const LimitExceeded&) {
      if (is_alone) throw;
      next->stop();
      next->handicap = 0;
    }
    total += turn.charge();
    if (outer != nullptr)
      outer->expect(std::ranges::min_element(runners, {}, &Runner::need)->need());
  }
}

bool is_overtaken(const std::function<void()>& work, Rival& rival, std::size_t size,
                  Monitor& monitor) {
  constexpr Seconds head_start_per_entry{1e-6};
  Interleaver referee(rival, monitor);
  if (rival.starts_first() &&
      referee.take_turn(head_start + head_start_per_entry * static_cast<double>(size)))
    return true;
  try {
    const TurnScope turn(monitor, referee, 0);
    work();
    return false;
  } catch (const Interleaver::Won&) {
    return true;
  }
}

}  // namespace clpq::detail
