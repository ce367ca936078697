#pragma once

#include "session/session.hpp"

// The built-ins that reach beyond the machine. Each subject has a file of its own.

namespace repl {

/// Flags, clocks and messages.
void add_system(Session& session);
void add_help(Session& session);
void add_plot(Session& session);
/// A file is looked for beside that of `place()` first.
void add_polyhedron_files(Session& session, const std::function<Place()>& place);

/// Prints the other representation of a file of cdd or lrs, or reports an error. The name - stands
/// for standard input.
void convert_file(Session& session, const std::string& name);

}  // namespace repl
