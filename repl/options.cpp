#include "options.hpp"

#include <getopt.h>

#include <array>
#include <cmath>
#include <map>

#include "term/number.hpp"

namespace repl {

const char* const usage = R"(Usage: clpq [OPTION...] [FILE...] [-- ARGUMENT...]
       clpq --convert FILE
       clpq --solve FILE [--explain]

Loads CLP(Q) programs, answers the ?- queries in them, then reads queries.

  -g, --goal GOAL           Run GOAL after loading, then exit; may be repeated
      --test                Run the plunit tests in the files, then exit
      --tap                 As --test, and report in TAP
      --convert FILE        Print the other representation of a polyhedron in a cdd
                            or lrs file, then exit; - is standard input
      --solve FILE          Do what a cdd, lrs or MPS file asks, then exit
      --explain             With --solve on an MPS file, add the shadow prices, or
                            the rows that make it infeasible
      --time-limit SECONDS  Abandon a query, goal, directive or test after this time
      --stack-limit SIZE    Limit memory to SIZE, such as 512m or 4g (default: 1g)
      --stats               At exit, report the solver's work on standard error
      --trace-choices       Report each method that the solver chooses, and why
  -q, --quiet               Leave out the greeting at a terminal
  -h, --help                Show this text
      --version             Show the version

Exit status: 0 for success, 1 if a goal or test failed, 2 for an error.
At the prompt, help. describes the predicates.
)";

namespace {

/// A positive number, times the value of the unit that follows it.
double quantity(std::string_view text, const std::map<std::string, double>& units,
                const std::string& wanted) {
  const auto [value, length] = leading_float(std::string(text));
  std::string unit(text.substr(length));
  for (char& letter : unit) letter |= 0x20;
  if (!(value > 0) || std::isinf(value) || !units.contains(unit)) {
    throw std::invalid_argument(wanted + ", not '" + std::string(text) + "'");
  }
  return value * units.at(unit);
}

}  // namespace

Options parse_options(std::span<char*> words) {
  enum : int {
    file = 1,
    test = 256,
    tap,
    convert,
    solve,
    explain,
    time_limit,
    stack_limit,
    stats,
    trace,
    show_version
  };
  static constexpr auto known = std::to_array<option>({
      {"goal", required_argument, nullptr, 'g'},
      {"test", no_argument, nullptr, test},
      {"tap", no_argument, nullptr, tap},
      {"convert", required_argument, nullptr, convert},
      {"solve", required_argument, nullptr, solve},
      {"explain", no_argument, nullptr, explain},
      {"time-limit", required_argument, nullptr, time_limit},
      {"stack-limit", required_argument, nullptr, stack_limit},
      // These abbreviations fit --stats or --solve as well, and go on meaning --stack-limit.
      {"s", required_argument, nullptr, stack_limit},
      {"st", required_argument, nullptr, stack_limit},
      {"sta", required_argument, nullptr, stack_limit},
      {"stats", no_argument, nullptr, stats},
      {"trace-choices", no_argument, nullptr, trace},
      {"quiet", no_argument, nullptr, 'q'},
      {"help", no_argument, nullptr, 'h'},
      {"version", no_argument, nullptr, show_version},
      {},
  });
  Options options;
  const auto count = static_cast<int>(words.size());
  for (int word = optind, found = 0;
       (found = getopt_long(count, words.data(), "-:g:qh", known.data(), nullptr)) != -1;
       word = optind) {
    const std::string given = words[static_cast<std::size_t>(word)];
    switch (found) {
      case file: options.files.emplace_back(optarg); break;
      case 'g': options.goals.emplace_back(optarg); break;
      case tap: options.tap = true; [[fallthrough]];
      case test: options.test = true; break;
      case convert:
        if (options.convert) throw std::invalid_argument("--convert takes one file");
        options.convert = optarg;
        break;
      case solve:
        if (options.solve) throw std::invalid_argument("--solve takes one file");
        options.solve = optarg;
        break;
      case explain: options.explain = true; break;
      case time_limit:
        options.time_limit =
            quantity(optarg, {{"", 1}, {"s", 1}}, "--time-limit takes seconds, such as 2.5");
        break;
      case stack_limit:
        options.stack_limit = static_cast<std::size_t>(std::min(
            0x1p60, quantity(optarg, {{"", 1}, {"k", 0x1p10}, {"m", 0x1p20}, {"g", 0x1p30}},
                             "--stack-limit takes a size, such as 512m or 4g")));
        break;
      case stats: options.stats = true; break;
      case trace: options.trace_choices = true; break;
      case 'q': options.quiet = true; break;
      case 'h': options.help = true; break;
      case show_version: options.version = true; break;
      case ':': throw std::invalid_argument(given + " needs a value");
      default: throw std::invalid_argument("unknown option " + given);
    }
  }
  options.arguments.assign(words.begin() + optind, words.end());
  if (options.convert && (!options.files.empty() || !options.goals.empty() || options.test))
    throw std::invalid_argument("--convert takes one file, and runs no program");
  if (options.solve &&
      (options.convert || !options.files.empty() || !options.goals.empty() || options.test))
    throw std::invalid_argument("--solve takes one file, and runs no program");
  if (options.explain && !options.solve) throw std::invalid_argument("--explain needs --solve");
  return options;
}

}  // namespace repl
