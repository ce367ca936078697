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
void add_mps_files(Session& session, const std::function<Place()>& place);

/// Prints the solver's counters on standard error.
void report_statistics(Machine& machine);
/// Starts or ends a line on standard error for each choice that the solver makes.
void trace_choices(Session& session, bool is_on);

/// Prints the other representation of a file of cdd or lrs, or reports an error. The name - stands
/// for standard input.
void convert_file(Session& session, const std::string& name);
/// Does what such a file or an MPS file asks, or reports an error.
void solve_file(Session& session, const std::string& name, bool explains);
/// Prints the status and the solution of an MPS model. With `explains`, it adds the shadow prices,
/// or the rows that make the model infeasible. Throws clpq::BadFile.
void solve_mps(Session& session, std::istream& in, const std::string& name, bool explains);

}  // namespace repl
