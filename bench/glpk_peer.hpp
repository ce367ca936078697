#pragma once

#include <functional>

#include "support/case_file.hpp"

namespace glpk_peer {

// Whether GLPK can state the program: it has no strict inequalities and no disequations.
bool can_state(const model::MipCase& input);

// Each call of the result loads the program into GLPK, solves it with the settings of glpsol, and
// returns whether it came within a millionth of the stated minimum.
std::function<bool()> prepare(const model::MipCase& input);

}  // namespace glpk_peer
