// SoPlex's exact mode, through its command.
#pragma once

#include "race.hpp"
#include "support/case_file.hpp"

namespace soplex_peer {

bool is_installed();

// Its time is that of the process, less its start and the reading of the program.
bench::Contender contender(const model::LpCase& input, double limit);

}  // namespace soplex_peer
