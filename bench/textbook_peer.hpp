#pragma once

#include "recording.hpp"

namespace textbook {

// A replay in which each form gets a slack at its first use, and each step ends with one check.
// The recording must hold no disequation.
model::Replay prepare(const bench::Recording& recording);

}  // namespace textbook
