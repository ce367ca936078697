// The solver's counters, and its trace of choices. library/program.pl has statistics/0,2.

#include <sstream>

#include "builtins/builtins.hpp"
#include "session/commands.hpp"
#include "term/number.hpp"

namespace repl {

void report_statistics(Machine& machine) {
  std::ostringstream text;
  text << machine.solver.statistics();
  machine.output.start_message();
  machine.output.write(text.str(), Stream::error);
}

void trace_choices(Session& session, bool is_on) {
  session.traces_choices = is_on;
  std::function<void(std::string_view)> listener;
  if (is_on) {
    listener = [&output = session.machine.output](std::string_view line) {
      output.start_message();
      output.write("% " + std::string(line) + '\n', Stream::error);
    };
  }
  session.machine.solver.statistics().trace(std::move(listener));
}

void add_statistics(Session& session) {
  const Registry add(session.machine);
  add("$report_statistics", 0, [](Machine& m, Term) {
    report_statistics(m);
    return true;
  });
  add("$counter", 2, [](Machine& m, Term goal) {
    const auto value = m.solver.statistics().value(text_of(expect_atom(goal[0])));
    return value && m.unify(goal[1], from_rational(m.heap, *value));
  });
}

}  // namespace repl
