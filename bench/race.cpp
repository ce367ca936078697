#include "race.hpp"

#include <fnmatch.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <memory>
#include <span>
#include <sstream>
#include <system_error>

namespace bench {
namespace {

constexpr double batch_seconds = 300e-6;  // a few hundred times the cost of reading the clock
constexpr double unrepeated_seconds = 1;  // a call this long is timed once
constexpr double checking_seconds = 60;
constexpr rlim_t address_space = rlim_t{8} << 30;

// Values that a child process writes and its parent reads.
template <class Value>
class Shared {
 public:
  explicit Shared(const std::vector<Value>& initial) {
    void* memory = mmap(nullptr, initial.size() * sizeof(Value), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::system_error(errno, std::generic_category(), "mmap");
    values_ = {static_cast<Value*>(memory), initial.size()};
    std::ranges::copy(initial, values_.begin());
  }
  Shared(const Shared&) = delete;
  Shared& operator=(const Shared&) = delete;
  ~Shared() { munmap(values_.data(), values_.size_bytes()); }

  std::span<Value> values() const { return values_; }

 private:
  std::span<Value> values_;
};

struct Ending {
  int status = 0;  // as wait gives it
  long resident_peak = 0;
};

const char* status_name(Status status) {
  switch (status) {
    case Status::died: return "died";
    case Status::timeout: return "timeout";
    case Status::wrong: return "wrong";
    case Status::ok: break;
  }
  return "ok";
}

long status_bytes(const std::string& field) {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != field) continue;
  long kibibytes = 0;
  status >> kibibytes;
  return kibibytes * 1024;
}

// Other load on the machine disturbs CPU time less than it does the clock.
double cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

// SIGPROF ends the process after that much CPU time, once PPL's own handler is out of the way.
void limit_cpu(double seconds) {
  std::signal(SIGPROF, SIG_DFL);
  const auto microseconds = static_cast<long>(seconds * 1e6);
  const itimerval timer{{}, {microseconds / 1000000, microseconds % 1000000}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

Ending in_child(const std::function<void()>& work) {
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (child == 0) {
    const rlimit memory{address_space, address_space};
    setrlimit(RLIMIT_AS, &memory);
    try {
      work();
    } catch (const std::exception& error) {
      std::fprintf(stderr, "%s\n", error.what());
      _exit(1);
    }
    _exit(0);
  }
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  return {status, usage.ru_maxrss * 1024};
}

double seconds_per_call(const Contender& contender, long calls) {
  if (contender.own_seconds) return contender.own_seconds();
  // In a virtual machine the clock may stand still for a moment. Such a batch runs again.
  for (;;) {
    const double start = cpu_seconds();
    for (long call = 0; call < calls; ++call) contender.run();
    if (const double spent = cpu_seconds() - start; spent > 0)
      return spent / static_cast<double>(calls);
  }
}

// Peak memory is the growth of resident memory, less the pages of code that the call touched.
// `resident_before` lets the parent find the peak of a call that does not return.
Result first_run(const Contender& contender, const std::string& label, double limit,
                 long& resident_before) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << '5';
  const long resident = status_bytes("RssAnon:");
  resident_before = status_bytes("VmRSS:");
  limit_cpu(limit);
  const double seconds = seconds_per_call(contender, 1);
  limit_cpu(limit + checking_seconds);
  if (contender.own_seconds && seconds > limit) return {Status::timeout, limit};
  const long peak =
      contender.own_seconds ? 0 : status_bytes("VmHWM:") - status_bytes("RssFile:") - resident;
  const std::string fault = contender.fault();
  if (!fault.empty()) std::fprintf(stderr, "%s: the answer %s\n", label.c_str(), fault.c_str());
  return {fault.empty() ? Status::ok : Status::wrong, seconds, std::max(peak, 0L)};
}

void take_turns(const std::vector<Contender>& contenders, std::span<Result> results, int rounds) {
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < contenders.size(); ++i) {
      Result& result = results[i];
      if (result.status != Status::ok || result.seconds > unrepeated_seconds) continue;
      const auto calls = static_cast<long>(batch_seconds / result.seconds) + 1;
      result.seconds = std::min(result.seconds, seconds_per_call(contenders[i], calls));
    }
  }
}

bool matches(const std::string& pattern_list, const std::string& name) {
  std::istringstream patterns(pattern_list);
  for (std::string pattern; std::getline(patterns, pattern, ',');) {
    if (fnmatch(pattern.c_str(), name.c_str(), 0) == 0) return true;
  }
  return false;
}

// The first contender of a heat is always ours, and so is each variant.
Heat wanted_part(const std::string& family, const Heat& heat, const Settings& settings) {
  Heat part{heat.name, {}};
  bool has_ours = false;
  for (const Contender& contender : heat.contenders) {
    const std::size_t colon = contender.solver.find(':');
    const std::string suffix =
        colon == std::string::npos ? "" : '-' + contender.solver.substr(colon + 1);
    const bool is_ours = !suffix.empty() || &contender == &heat.contenders.front();
    const bool is_wanted = is_ours ? matches(settings.only_families, family + suffix)
                                   : has_ours && !matches(settings.skipped_peers, contender.solver);
    if (is_wanted) part.contenders.push_back(contender);
    has_ours |= is_wanted;
  }
  return part;
}

void run_heat(const std::string& family, const Heat& heat, const Settings& settings) {
  std::vector<Result> results;
  results.reserve(heat.contenders.size());
  for (const Contender& contender : heat.contenders) {
    results.push_back(run_alone(contender, family + ' ' + heat.name, settings.limit));
  }
  finish_heat(family, heat, results, settings.rounds);
}

// Each case gets the same time, so that a profile weighs the cases as a geometric mean does.
void loop(const std::string& family, const std::vector<Heat>& heats, double seconds) {
  const auto cases = static_cast<double>(heats.size());
  double logarithms = 0;
  for (const Heat& heat : heats) {
    double spent = 0;
    double each = seconds_per_call(heat.contenders.front(), 1);
    while (spent < seconds / cases) {
      const auto calls = static_cast<long>(batch_seconds / each) + 1;
      each = seconds_per_call(heat.contenders.front(), calls);
      spent += each * static_cast<double>(calls);
    }
    logarithms += std::log(each);
  }
  std::fprintf(stderr, "%s: %.3f microseconds a call, as a geometric mean\n", family.c_str(),
               std::exp(logarithms / cases) * 1e6);
}

}  // namespace

bool Settings::selects(const std::string& name) const { return matches(only_cases, name); }

Contender self_checking(const std::string& solver, const std::function<bool()>& work) {
  const auto was_right = std::make_shared<bool>(false);
  return {solver, [=] { *was_right = work(); }, [=] { return *was_right ? "" : "is wrong"; }};
}

Contender unchecked(const std::string& solver, const std::function<void()>& work) {
  return {solver, work, [] { return ""; }};
}

Result run_alone(const Contender& contender, const std::string& label, double limit) {
  const Shared shared(std::vector<std::pair<Result, long>>(1));
  Result& result = shared.values().front().first;
  long& resident_before = shared.values().front().second;
  const Ending ending = in_child([&] {
    result = first_run(contender, label + ' ' + contender.solver, limit, resident_before);
  });
  if (!WIFSIGNALED(ending.status) || WTERMSIG(ending.status) != SIGPROF) return result;
  return {Status::timeout, limit, std::max(ending.resident_peak - resident_before, 0L)};
}

void finish_heat(const std::string& family, const Heat& heat, const std::vector<Result>& first_runs,
                 int rounds) {
  const Shared shared(first_runs);
  const std::span results = shared.values();
  const Ending ending = in_child([&] { take_turns(heat.contenders, results, rounds); });
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (ending.status != 0) results[i].status = Status::died;
    print_record(family, heat.name, heat.contenders[i].solver, results[i]);
  }
}

void print_record(const std::string& family, const std::string& name, const std::string& solver,
                  const Result& result) {
  std::printf("%s\t%s\t%s\t%s\t%.4g\t%ld\n", family.c_str(), name.c_str(), solver.c_str(),
              status_name(result.status), result.seconds, result.peak_bytes);
}

std::optional<double> seconds_if_over(double threshold, const std::function<void()>& work,
                                      double limit) {
  const Contender contender = unchecked("", work);
  const Shared shared(std::vector{run_alone(contender, "", limit)});
  const Result& result = shared.values().front();
  if (!result.ok()) return limit;
  // A first call pays for fresh pages, which matters only near the threshold.
  if (result.seconds > threshold && result.seconds < 10 * threshold) {
    in_child([&] { take_turns({contender}, shared.values(), 2); });
  }
  return result.seconds > threshold ? std::optional(result.seconds) : std::nullopt;
}

void race(const std::string& family, const std::vector<Heat>& heats, const Settings& settings) {
  std::vector<Heat> wanted;
  for (const Heat& heat : heats) {
    Heat part = wanted_part(family, heat, settings);
    if (!part.contenders.empty()) wanted.push_back(std::move(part));
  }
  if (wanted.empty()) return;
  if (settings.loop > 0) return loop(family, wanted, settings.loop);
  for (const Heat& heat : wanted) run_heat(family, heat, settings);
}

void note_absent(const std::string& peer) {
  std::fprintf(stderr, "%s is absent: its side is skipped\n", peer.c_str());
}

}  // namespace bench
