// Times several solvers on the same work, and prints one record for each.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace bench {

struct Settings {
  std::string only_cases = "*";  // shell patterns for case names, between commas
  double limit = 10;             // seconds of CPU time for one call
  int rounds = 7;
  double loop = 0;  // if not 0, only call clpq, for this many seconds, for a profiler to watch
  std::string only_families = "*";  // patterns, as for cases
  std::string skipped_peers{};      // patterns too
  bool with_lrs = false;

  bool selects(const std::string& name) const;
};

struct Contender {
  // "clpq", a peer, or a variant such as "clpq:stepwise". The report puts that variant in the
  // family FAMILY-stepwise, beside the same runs of the peers.
  std::string solver;
  // The work that is timed. It keeps nothing from one call to the next.
  std::function<void()> run;
  // Says what is wrong with the answer, or "". It is called after the first run.
  std::function<std::string()> fault;
  // If set, this takes the place of run, for work that the thread's CPU time does not measure. It
  // returns the seconds that count, and no memory is measured.
  std::function<double()> own_seconds{};
};

// For work that checks itself at no cost worth counting.
Contender self_checking(const std::string& solver, const std::function<bool()>& work);

// For work that has no answer to check.
Contender unchecked(const std::string& solver, const std::function<void()>& work);

enum class Status { died, timeout, wrong, ok };

struct Result {
  Status status = Status::died;
  double seconds = 0;   // the limit, after a timeout
  long peak_bytes = 0;  // the peak so far, after a timeout

  bool ok() const { return status == Status::ok; }
};

struct Heat {
  std::string name;
  std::vector<Contender> contenders;
};

// Each contender first runs alone in a child process, under the time limit, which gives its peak
// memory and checks its answer. Those that pass then take turns in timed batches, and the best
// batch counts. A record is one line of tab-separated fields:
//   family, case, solver, status (ok, wrong, timeout or died), seconds a call, peak bytes
void race(const std::string& family, const std::vector<Heat>& heats, const Settings& settings);

// The same for the named cases that the settings select.
template <class Cases, class MakeContenders>
void race(const std::string& family, const Cases& cases, const Settings& settings,
          MakeContenders make_contenders) {
  std::vector<Heat> heats;
  for (const auto& input : cases) {
    if (settings.selects(input.name)) heats.push_back({input.name, make_contenders(input)});
  }
  race(family, heats, settings);
}

// The steps of race, for suites that choose each contender's limit. `label` starts the message
// about a wrong answer, and finish_heat takes the result of run_alone for each contender.
Result run_alone(const Contender& contender, const std::string& label, double limit);
void finish_heat(const std::string& family, const Heat& heat, const std::vector<Result>& first_runs,
                 int rounds);
void print_record(const std::string& family, const std::string& name, const std::string& solver,
                  const Result& result);

// The time that `work` takes in a child process, or `limit` if it does not finish. Work that can be
// done in `threshold` seconds gives nothing.
std::optional<double> seconds_if_over(double threshold, const std::function<void()>& work,
                                      double limit);

void note_absent(const std::string& peer);

}  // namespace bench
