#include <algorithm>
#include <chrono>

#include "suites.hpp"
#include "support/library.hpp"

namespace bench {
namespace {

constexpr double slow_seconds = 20e-3;  // the suite leaves out quicker cases

// The seconds from the deadline until the caller has control again, by the clock.
double overrun(const model::LibraryCall& call, double delay) {
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;
  const auto deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(Seconds(delay));
  const auto late = [&] { return std::max(Seconds(Clock::now() - deadline).count(), 0.0); };
  try {
    const auto answer = call.run({.deadline = deadline});
    return late();
  } catch (const clpq::DeadlineExceeded&) {
    return late();
  }
}

}  // namespace

void time_deadlines(const std::string& family, const std::vector<model::PolyhedronCase>& cases,
                    const Settings& settings) {
  for (const model::PolyhedronCase& input : cases) {
    if (!settings.selects(input.name)) continue;
    const model::LibraryCall call(input);
    const auto whole = seconds_if_over(slow_seconds, [&] { call.run(); }, settings.limit);
    if (!whole) continue;
    for (const int percent : {2, 10, 30, 50, 80}) {
      const double delay = *whole * percent / 100;
      Contender stopped = unchecked(std::to_string(percent) + '%', {});
      stopped.own_seconds = [&] { return overrun(call, delay); };
      Result result = run_alone(stopped, input.name, delay + settings.limit);
      if (result.status == Status::timeout) result.seconds = settings.limit;
      print_record(family, input.name, stopped.solver, result);
    }
  }
}

}  // namespace bench
