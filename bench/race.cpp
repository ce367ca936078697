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
#include <csignal>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <span>
#include <sstream>
#include <system_error>

namespace bench {
namespace {

constexpr double batch_seconds = 300e-6;  // a few hundred times the cost of reading the clock
constexpr double unrepeated_seconds = 1;  // a call this long is timed once
constexpr double checking_seconds = 60;
constexpr rlim_t address_space = rlim_t{8} << 30;

enum class Status { died, timeout, wrong, ok };

struct Result {
  Status status = Status::died;
  double seconds = 0;
  long peak_bytes = 0;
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

// Returns the child's wait status.
int in_child(const std::function<void()>& work) {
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
  waitpid(child, &status, 0);
  return status;
}

double seconds_per_call(const Contender& contender, long calls) {
  const double start = cpu_seconds();
  for (long call = 0; call < calls; ++call) contender.run();
  return (cpu_seconds() - start) / static_cast<double>(calls);
}

// Peak memory is the growth of resident memory, less the pages of code that the call touched.
Result first_run(const Contender& contender, const std::string& label, double limit) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << '5';
  const long resident = status_bytes("RssAnon:");
  limit_cpu(limit);
  const double seconds = seconds_per_call(contender, 1);
  limit_cpu(limit + checking_seconds);
  const long peak = status_bytes("VmHWM:") - status_bytes("RssFile:") - resident;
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

void run_heat(const std::string& family, const Heat& heat, const Settings& settings) {
  const std::vector<Contender>& contenders = heat.contenders;
  const std::size_t bytes = contenders.size() * sizeof(Result);
  void* shared = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) throw std::system_error(errno, std::generic_category(), "mmap");
  const std::span results(static_cast<Result*>(shared), contenders.size());

  const std::string label = family + ' ' + heat.name + ' ';
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    results[i] = {};
    const int status = in_child([&] {
      results[i] = first_run(contenders[i], label + contenders[i].solver, settings.limit);
    });
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF) {
      results[i] = {Status::timeout, settings.limit};
    }
  }
  const bool repeated = in_child([&] { take_turns(contenders, results, settings.rounds); }) == 0;

  for (std::size_t i = 0; i < contenders.size(); ++i) {
    const char* status = status_name(repeated ? results[i].status : Status::died);
    std::printf("%s\t%s\t%s\t%s\t%.4g\t%ld\n", family.c_str(), heat.name.c_str(),
                contenders[i].solver.c_str(), status, results[i].seconds, results[i].peak_bytes);
  }
  munmap(shared, bytes);
}

void loop(const std::string& family, const std::vector<Heat>& heats, double seconds) {
  const double start = cpu_seconds();
  double passes = 0;
  do {
    for (const Heat& heat : heats) heat.contenders.front().run();
    ++passes;
  } while (cpu_seconds() - start < seconds);
  const double calls = passes * static_cast<double>(heats.size());
  std::fprintf(stderr, "%s: %.0f calls, %.3f microseconds each on average\n", family.c_str(), calls,
               (cpu_seconds() - start) / calls * 1e6);
}

}  // namespace

bool Settings::selects(const std::string& name) const {
  std::istringstream patterns(only_cases);
  for (std::string pattern; std::getline(patterns, pattern, ',');) {
    if (fnmatch(pattern.c_str(), name.c_str(), 0) == 0) return true;
  }
  return false;
}

Contender self_checking(const std::string& solver, const std::function<bool()>& work) {
  return {solver, work, [work] { return work() ? "" : "is wrong"; }};
}

void race(const std::string& family, const std::vector<Heat>& heats, const Settings& settings) {
  if (heats.empty()) return;
  if (settings.loop > 0) return loop(family, heats, settings.loop);
  for (const Heat& heat : heats) run_heat(family, heat, settings);
}

void note_absent(const std::string& peer) {
  std::fprintf(stderr, "%s is absent: its side is skipped\n", peer.c_str());
}

}  // namespace bench
