#pragma once

#include <functional>
#include <string>

#include "syntax/operators.hpp"
#include "term/term.hpp"

namespace repl {

struct WriteOptions {
  bool quoted = false;
  bool ignore_ops = false;
  bool number_vars = false;  // '$VAR'(1) is B
  bool spaced = false;       // a space follows the comma between arguments
  int priority = 1200;
  std::size_t max_size = std::string::npos;  // longer text is cut short with "..."
  std::size_t max_depth = 0;  // deeper subterms and later list items are "..."; 0 sets no limit
  /// Names a variable. Without it every variable is _.
  std::function<std::string(Term)> variable_name = {};
};

/// A term as text. Where a cyclic term comes back to itself, "..." stands for the rest.
std::string to_text(Term term, const Operators& operators, const WriteOptions& options);

/// A, B, ... Z, A1, B1 and so on.
std::string letter_name(std::size_t number);

}  // namespace repl
