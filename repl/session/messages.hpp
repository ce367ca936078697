#pragma once

#include <string>

#include "engine/machine.hpp"

// What the command says about errors and likely slips.

namespace repl {

/// A term as it appears in a message: quoted, with letters for variables, and cut short if long.
std::string brief(const Machine& machine, Term term);
/// An uncaught ball in words, with the fix if one is known.
std::string describe(Machine& machine, Term ball);
std::string describe(Machine& machine, const Ball& ball);
/// The goal that an error is about, if the sentence at `sentence` has just one of that name.
/// Otherwise the sentence itself.
Place locate_culprit(Machine& machine, Term ball, const Place& sentence);
/// The first goal of a conjunction that is an equation outside braces and cannot unify, if any.
Term unbraced_equation(Term goals);

}  // namespace repl
