#pragma once

#include <span>
#include <string>

#include "engine/machine.hpp"

namespace repl {

struct Answer {
  std::string text;      // without a full stop
  bool hides_condition;  // a nonlinear constraint waits, and the text shows none
};

/// The bindings of a query's variables, the constraints projected onto them, and waiting goals.
/// Variables whose names start with _ are left out.
Answer current_answer(Machine& machine, std::span<const NamedVariable> variables);

}  // namespace repl
