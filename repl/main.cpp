// The clpq command: loads files, then runs goals, tests or the toplevel; or converts a polyhedron.

#include <fmt/format.h>
#include <unistd.h>

#include <clocale>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "builtins/builtins.hpp"
#include "embedded.hpp"
#include "options.hpp"
#include "session/commands.hpp"
#include "session/loader.hpp"
#include "session/memory.hpp"
#include "session/restore.hpp"
#include "syntax/unicode.hpp"
#include "toplevel/console.hpp"

namespace repl {
namespace {

class Command {
 public:
  explicit Command(const Options& options) : options_(options) {
    Machine& machine = session_.machine;
    for (const auto add :
         {add_arithmetic, add_assignment, add_clauses, add_control, add_globals, add_lists,
          add_polyhedra, add_proofs, add_store, add_terms, add_text, add_writing}) {
      add(Registry(machine));
    }
    for (const auto add : {add_system, add_help, add_plot, add_statistics}) add(session_);
    add_polyhedron_files(session_, [this] { return loader_.place(); });
    add_mps_files(session_, [this] { return loader_.place(); });
    add_input(session_, [this]() -> Console& { return console(); });
    if (!options.convert && !options.solve)
      loader_.load(std::make_shared<const Source>("library", std::string(prolog_library)));
    machine.database.layer = Layer::program;

    if (options.stack_limit) machine.heap.set_limit(*options.stack_limit);
    if (options.tap) suite_.use_tap();
    session_.watchdog.time_limit = Watchdog::Seconds(options.time_limit);
    trace_choices(session_, options.trace_choices);
    session_.arguments = options.arguments;
    loader_.read_user = [this] { return read_program(console()); };
  }

  int run() {
    std::optional<int> halt_status;
    try {
      if (options_.convert)
        convert_file(session_, *options_.convert);
      else if (options_.solve)
        solve_file(session_, *options_.solve, options_.explain);
      else if (options_.test)
        test();
      else
        load_and_go();
    } catch (const Halt& halt) {
      halt_status = halt.status;
    }
    if (options_.stats) report_statistics(session_.machine);
    return halt_status.value_or(static_cast<int>(status_after_loading_.value_or(session_.status)));
  }

 private:
  void load_and_go() {
    const bool may_converse = is_terminal_ && options_.goals.empty();
    if (may_converse) Watchdog::catch_interrupts();
    for (const std::string& file : options_.files) loader_.load_file(file);
    if (!options_.goals.empty()) {
      run_goals();
    } else if (loader_.main_goal) {
      loader_.run(*std::exchange(loader_.main_goal, std::nullopt));
    } else {
      // A slip at the prompt is no reason for the session to end in error.
      if (is_terminal_) status_after_loading_ = session_.status;
      if (is_terminal_ && !options_.quiet) {
        session_.machine.output.start_message();
        session_.machine.output.write(
            fmt::format("clpq {}. Type help. for help, and halt. or Ctrl-D to leave.\n", version),
            Stream::error);
      }
      run_toplevel(session_, console());
    }
  }

  void test() {
    for (const std::string& file : options_.files) {
      // A file that runs its own tests and halts is still tested once, and here.
      const Restore held(suite_.is_held, true);
      try {
        loader_.load_file(file);
      } catch (const Halt& halt) {
        if (halt.status.value_or(0) != 0) throw;
      }
    }
    run_goals();
    if (suite_.is_empty()) session_.error({}, "found no test between begin_tests and end_tests");
    suite_.run({});
  }

  /// Runs the goals of -g. If one fails or throws, the remaining goals are skipped.
  void run_goals() {
    Machine& machine = session_.machine;
    for (const std::string& text : options_.goals) {
      const Place place{std::make_shared<const Source>("-g", decode(text))};
      bool succeeded = false;
      session_.attempt(place, [&] {
        succeeded = session_.prove(read_term(place.source->text(), machine.heap, machine.syntax),
                                   place, Session::Waiting::noted);
      });
      if (!succeeded) return;
    }
  }

  Console& console() {
    if (!console_) console_ = is_terminal_ ? open_terminal(session_) : open_pipe(session_);
    return *console_;
  }

  const Options& options_;
  const bool is_terminal_ =
      isatty(STDIN_FILENO) != 0 && (isatty(STDOUT_FILENO) != 0 || isatty(STDERR_FILENO) != 0);
  Session session_;
  Suite suite_{session_};
  Loader loader_{session_, suite_};
  std::unique_ptr<Console> console_;
  std::optional<Status> status_after_loading_;
};

int run(std::span<char*> words) {
  const Options options = parse_options(words);
  int status = 0;
  if (options.help) {
    std::fputs(usage, stdout);
  } else if (options.version) {
    fmt::print("clpq {}\n", version);
  } else {
    status = Command(options).run();
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout))
    throw OutputFailure(errno, std::generic_category());
  return status;
}

}  // namespace
}  // namespace repl

int main(int count, char** words) {
  // The line editor drops what the locale cannot spell.
  if (!std::setlocale(LC_CTYPE, "") || MB_CUR_MAX == 1) std::setlocale(LC_CTYPE, "C.UTF-8");
  std::signal(SIGPIPE, SIG_IGN);
  repl::guard_number_allocations();  // This trims the heap, which would undo the next call.
  repl::prefer_huge_pages();
  const auto complain = [](const char* start, const char* end) {
    std::fflush(stdout);
    std::fprintf(stderr, "clpq: error: %s%s\n", start, end);
  };
  try {
    return repl::run({words, static_cast<std::size_t>(count)});
  } catch (const repl::OutputFailure& failure) {
    if (failure.code() != std::errc::broken_pipe)
      complain("cannot write the output: ", failure.what());
  } catch (const std::invalid_argument& bad) {
    complain(bad.what(), "; clpq --help lists the options");
  } catch (const repl::Error& error) {
    complain(error.detail.c_str(), "");
  } catch (const std::bad_alloc&) {
    complain("the system has no more memory", "");
  } catch (const std::exception& other) {
    complain(other.what(), "");
  }
  return static_cast<int>(repl::Status::error);
}
