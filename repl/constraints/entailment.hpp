#pragma once

#include "constraints/solver.hpp"

namespace repl {

/// Whether the store entails a formula of constraints, joined by `,` and `;`. It changes the store,
/// so the caller must take that back.
bool is_entailed(Solver& solver, Term formula);

}  // namespace repl
