// Which method is quickest depends on numbers that show only in the attempt: how many vertices
// there are, and how many rows the eliminations leave. So the methods take turns, and the shape of
// the system decides only their shares of the time.
//
// A turn ends by the Monitor's count of work, and is charged by the clock, which also sees the cost
// of long numbers. The answer is the same whichever method wins.

#include "race.hpp"

#include <algorithm>
#include <array>

#include "projector.hpp"

namespace clpq::detail {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

// A method with handicap 2 gets half the favourite's time. With 0 it does not run.
constexpr double outsider = 1.5;
// About 20 microseconds. Later turns grow with the work done, so that pausing costs little.
constexpr std::uint64_t shortest_turn = 1000;
// A method that cannot pause, such as in one long linear program, is stopped when its turn has
// lasted this much longer than the whole race before it. It starts again when it is next due.
constexpr Seconds least_overrun{200e-6};

// The clock of the work that is running, which stands while a referee works.
Clock::time_point own_time(Monitor& monitor) { return Clock::now() - monitor.time_lent(); }

// Sets the Monitor's turn until the end of the scope.
class TurnScope {
 public:
  TurnScope(Monitor& monitor, Monitor::Turn turn) noexcept
      : monitor_(monitor), outer_(std::exchange(monitor.turn(), turn)) {}
  TurnScope(const TurnScope&) = delete;
  TurnScope& operator=(const TurnScope&) = delete;
  ~TurnScope() { monitor_.turn() = outer_; }

 private:
  Monitor& monitor_;
  Monitor::Turn outer_;
};

using Start = Job (*)(const System&, Shadow&, Monitor&);

struct Runner {
  Start start;
  double handicap;
  Shadow shadow{};
  Job job{};
  Seconds spent{};
  std::uint64_t work = 0;

  // A method that surely needs much more time need not run before the others have had as much.
  [[nodiscard]] double due() const {
    if (handicap == 0) return std::numeric_limits<double>::infinity();
    const double left = static_cast<double>(job.work_left()) / static_cast<double>(work + 1);
    return spent.count() * (1 + left) * handicap;
  }
  void stop() {
    job = {};
    shadow = {};
  }
};

std::array<Runner, 3> line_up(const System& system) {
  std::size_t entries = 0;
  for (const Row& row : system.rows) entries += row.entries.size();
  const bool is_dense = 2 * entries > system.rows.size() * system.width;
  const std::size_t hidden = system.width - system.targets;
  const bool is_simplex = system.rows.size() <= system.width + 1;
  const bool favours_growth =
      !is_simplex && hidden > 2 * system.targets && system.targets <= (is_dense ? 3 : 2);
  const bool favours_vertices = !favours_growth && (system.width <= 7 || (is_dense && hidden > 0));
  const bool favours_pairs = !favours_growth && !favours_vertices;
  // A cone's first table has width^2 numbers.
  const bool fits_a_cone = system.width * system.width <= 256 * entries;
  const bool may_grow = hidden > 0 && system.targets <= 6;
  const double growth_handicap = system.targets <= 3 ? outsider : 2 * outsider;
  return {{{by_vertices, favours_vertices ? 1
                         : fits_a_cone    ? outsider
                                          : 0},
           {fourier_motzkin, favours_pairs ? 1 : outsider},
           {vertex_growth, favours_growth ? 1
                           : may_grow     ? growth_handicap
                                          : 0}}};
}

class Race final : Referee {
 public:
  Race(const System& system, Monitor& monitor)
      : system_(system),
        monitor_(monitor),
        outer_(monitor.turn().referee),
        runners_(line_up(system)) {}

  // A head start settles systems with about as many vertices as rows, before the others set up.
  Rows run() {
    Runner* next = runners_.data();
    const std::uint64_t size = system_.rows.size() * system_.width;
    std::uint64_t length = next->handicap == 1 ? 20000 : std::min<std::uint64_t>(2 * size, 20000);
    for (; next->handicap == 0 || !take_turn(*next, length);
         length = shortest_turn + next->work / 8)
      next = &*std::ranges::min_element(runners_, {}, &Runner::due);
    return std::move(next->shadow.facets);
  }

 private:
  struct Overrun {};

  [[nodiscard]] std::ptrdiff_t running() const {
    return std::ranges::count_if(runners_, [](const Runner& each) { return each.handicap != 0; });
  }

  void look() override {
    if (outer_ != nullptr) outer_->look();
    if (monitor_.is_turn_over() && own_time(monitor_) > stop_at_ && running() > 1) throw Overrun();
  }

  bool take_turn(Runner& runner, std::uint64_t length) {
    const Clock::time_point start = own_time(monitor_);
    const std::uint64_t work_at_start = monitor_.work();
    stop_at_ = start + std::chrono::duration_cast<Clock::duration>(2 * total_ + least_overrun);
    try {
      const TurnScope turn(monitor_, {work_at_start + length, this});
      if (!runner.job) runner.job = runner.start(system_, runner.shadow, monitor_);
      if (runner.job.advance()) return true;
    } catch (const Overrun&) {
      runner.stop();
    } catch (const LimitExceeded&) {
      if (runner.shadow.is_on_facets || running() == 1) throw;
      runner.stop();
      runner.handicap = 0;
    }
    const Seconds lasted = own_time(monitor_) - start;
    runner.spent += lasted;
    runner.work += monitor_.work() - work_at_start;
    total_ += lasted;
    return false;
  }

  const System& system_;
  Monitor& monitor_;
  Referee* outer_;
  std::array<Runner, 3> runners_;
  Seconds total_{};
  Clock::time_point stop_at_;
};

class Rival final : public Referee {
 public:
  struct Won {};

  Rival(Job job, const std::function<bool()>& has_won, double share, Monitor& monitor)
      : job_(std::move(job)), has_won_(has_won), share_(share), monitor_(monitor) {}

  // Returns whether the rival has won.
  bool take_turn(std::uint64_t length) {
    const Clock::time_point start = Clock::now();
    const std::uint64_t work_at_start = monitor_.work();
    const TurnScope turn(monitor_, {work_at_start + length});
    try {
      if (job_.advance()) {
        job_ = {};
        return has_won_();
      }
    } catch (const LimitExceeded&) {
      job_ = {};
    }
    const Clock::duration lasted = Clock::now() - start;
    spent_ += lasted;
    monitor_.time_lent() += lasted;
    work_ += monitor_.work() - work_at_start;
    return false;
  }

  void look() override {
    while (job_ &&
           spent_ * (1 + static_cast<double>(job_.work_left()) / static_cast<double>(work_ + 1)) <
               (own_time(monitor_) - start_) * share_) {
      if (take_turn(shortest_turn + work_ / 8)) throw Won();
    }
  }

 private:
  Job job_;
  const std::function<bool()>& has_won_;
  double share_;  // Of the time that the other work has had.
  Monitor& monitor_;
  Clock::time_point start_ = own_time(monitor_);
  Seconds spent_{};
  std::uint64_t work_ = 0;
};

}  // namespace

Rows find_facets(const System& system, Method method, Monitor& monitor) {
  if (method == Method::automatic) return Race(system, monitor).run();
  const Start start = method == Method::fourier_motzkin      ? fourier_motzkin
                      : method == Method::double_description ? double_description
                      : method == Method::generators         ? generators_first
                                                             : vertex_growth;
  Shadow shadow;
  start(system, shadow, monitor).finish();
  return std::move(shadow.facets);
}

bool is_overtaken(const std::function<void()>& work, Job rival,
                  const std::function<bool()>& has_won, bool is_favourite, std::size_t size,
                  Monitor& monitor) {
  constexpr double favourite_share = 3;
  constexpr double outsider_share = 0.5;
  constexpr std::uint64_t head_start_per_entry = 32;
  Rival referee(std::move(rival), has_won, is_favourite ? favourite_share : outsider_share,
                monitor);
  if (is_favourite && referee.take_turn(head_start_per_entry * size + 20000)) return true;
  try {
    const TurnScope turn(monitor, {UINT64_MAX, &referee});
    work();
    return false;
  } catch (const Rival::Won&) {
    return true;
  }
}

}  // namespace clpq::detail
