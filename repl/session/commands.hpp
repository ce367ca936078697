#pragma once

#include "session/session.hpp"

// The built-ins that reach beyond the machine. Each subject has a file of its own.

namespace repl {

/// Flags, clocks and messages.
void add_system(Session& session);
void add_help(Session& session);
void add_plot(Session& session);
void add_statistics(Session& session);
/// A file is looked for beside that of `place()` first.
void add_polyhedron_files(Session& session, const std::function<Place()>& place);

/// Prints the solver's counters on standard error.
void report_statistics(Machine& machine);
/// Starts or ends a line on standard error for each choice that the solver makes.
void trace_choices(Session& session, bool is_on);

/// Prints the other representation of a file of cdd or lrs, or reports an error. The name - stands
/// for standard input.
void convert_file(Session& session, const std::string& name);

}  // namespace repl
