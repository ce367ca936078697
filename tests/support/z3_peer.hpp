// Z3 behind the model's types. Only z3_peer.cpp reads its headers.
#pragma once

#include <memory>

#include "support/oracle.hpp"
#include "support/trace.hpp"

namespace z3_peer {

std::unique_ptr<model::Oracle> make_oracle();

// Converts the trace's constraints once. Each call of the result replays it on a new solver, by
// push, add with check, and pop.
model::Replay prepare_replay(const model::Trace& trace);

}  // namespace z3_peer
