// Z3 behind the model's types. Only z3_peer.cpp reads its headers.
#pragma once

#include <memory>

#include "support/oracle.hpp"
#include "support/trace.hpp"

namespace z3_peer {

std::unique_ptr<model::Oracle> make_oracle();

// Returns a replay for each arithmetic setting that can decide the trace. The constraints are
// converted once. Each call replays the trace on a new solver, by push, add with check, and pop.
std::vector<model::Replay> prepare_replays(const model::Trace& trace);

}  // namespace z3_peer
