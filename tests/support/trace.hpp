// The calls that a backtracking search makes on a store.
#pragma once

#include <algorithm>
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

  void tell(const Row& row, bool consistent) {
    const auto index = static_cast<std::size_t>(std::ranges::find(rows, row) - rows.begin());
    if (index == rows.size()) rows.push_back(row);
    steps.push_back({false, index, consistent});
  }
  void undo() { steps.push_back({.undoes = true}); }

  System rows;
  std::vector<Step> steps;
};

// Runs a trace, and returns whether each tell had the recorded outcome.
using Replay = std::function<bool()>;

}  // namespace model
