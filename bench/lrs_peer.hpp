// Hulls and projections as jobs for lrs, which converts representations and removes redundancy.
#pragma once

#include "race.hpp"
#include "support/case_file.hpp"

namespace lrs_peer {

// One contender for each way in which lrs can do the case, and none if the case is strict or has
// no dimension. They refer to `input`.
std::vector<bench::Contender> contenders(const model::PolyhedronCase& input, double limit);

}  // namespace lrs_peer
