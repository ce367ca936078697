// Times several solvers on the same work, and prints one record for each.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace bench {

struct Settings {
  std::string only_cases = "*";  // shell patterns for case names, between commas
  double limit = 10;             // seconds of CPU time for one call
  int rounds = 7;
  double loop = 0;  // if not 0, only call clpq, for this many seconds, for a profiler to watch

  bool selects(const std::string& name) const;
};

struct Contender {
  std::string solver;
  // The work that is timed. It keeps nothing from one call to the next.
  std::function<void()> run;
  // Does the same work, and says what is wrong with the answer, or "".
  std::function<std::string()> fault;
};

// For work that checks itself at no cost worth counting.
Contender self_checking(const std::string& solver, const std::function<bool()>& work);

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

void note_absent(const std::string& peer);

}  // namespace bench
