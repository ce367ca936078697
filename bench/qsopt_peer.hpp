#pragma once

#include <functional>

#include "support/case_file.hpp"

namespace qsopt_peer {

// Each call of the result loads the program into QSopt_ex, solves it exactly, and returns whether
// it found the stated minimum.
std::function<bool()> prepare(const model::LpCase& input);

}  // namespace qsopt_peer
