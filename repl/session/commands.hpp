#pragma once

#include "session/session.hpp"

// The built-ins that reach beyond the machine. Each function has a file of its own.

namespace repl {

/// Flags, clocks and messages.
void add_system(Session& session);
void add_help(Session& session);
void add_plot(Session& session);

}  // namespace repl
