#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace repl {

struct Options {
  std::vector<std::string> files;
  std::vector<std::string> goals;
  std::vector<std::string> arguments;  // after --
  std::optional<std::string> convert;
  std::optional<std::string> solve;
  std::optional<std::size_t> stack_limit;
  double time_limit = 0;
  bool explain = false;
  bool test = false;
  bool tap = false;
  bool stats = false;
  bool trace_choices = false;
  bool quiet = false;
  bool help = false;
  bool version = false;
};

/// Reads the words of the command line, with the program's name first.
/// Throws std::invalid_argument.
Options parse_options(std::span<char*> words);

extern const char* const usage;

}  // namespace repl
