// Z3 behind the model's types. Only z3_peer.cpp reads its headers.
#pragma once

#include <memory>
#include <optional>

#include "support/oracle.hpp"
#include "support/trace.hpp"

namespace z3_peer {

std::unique_ptr<model::Oracle> make_oracle();

// Whether the system has a solution whose first `integers` variables are whole. Returns nothing if
// Z3 gives up, which it does after a fixed amount of work.
std::optional<bool> has_whole_solution(const model::System& system, std::size_t integers);

// Returns a replay for each arithmetic setting that can decide the trace. The constraints are
// converted once. Each call replays the trace on a new solver, by push, add with check, and pop.
std::vector<model::Replay> prepare_replays(const model::Trace& trace);

}  // namespace z3_peer
