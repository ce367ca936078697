#pragma once

#include "engine/machine.hpp"

namespace repl {

/// The value of an evaluable atom or compound, whose arguments have the values `x` and `y`.
Term apply_function(Machine& machine, Functor function, Term x, Term y);

}  // namespace repl
