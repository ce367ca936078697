// The calls that a backtracking search makes on a store.
#pragma once

#include <functional>

#include "support/model.hpp"

namespace model {

struct Trace {
  // Either marks the store and tells rows[row], or undoes to the latest mark and drops it.
  struct Step {
    bool undoes = false;
    std::size_t row = 0;
    bool consistent = false;
  };

  System rows;
  std::vector<Step> steps;
};

// Runs a trace, and returns whether each tell had the recorded outcome.
using Replay = std::function<bool()>;

}  // namespace model
