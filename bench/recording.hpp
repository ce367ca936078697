// The tells and undos of a search, and their replay on any solver.
#pragma once

#include <string>
#include <vector>

#include "support/trace.hpp"

namespace bench {

struct Recording {
  // Either undoes that many earlier steps, or tells rows under a new mark.
  struct Step {
    std::size_t undone = 0;
    std::vector<std::size_t> rows{};
    bool consistent = false;
  };

  model::System rows;
  std::vector<Step> steps;
};

Recording to_recording(const model::Trace& trace);

// Throws std::runtime_error, naming the file and the line, unless the file has these lines:
//
// - First VARIABLES ROWS, the two counts.
// - For each row, RELATION BOUND COUNT (VARIABLE COEFFICIENT)... The relation is E, L, l, G or g,
//   for =, =<, <, >= and >.
// - T CONSISTENT COUNT ROW... tells rows under one mark, which is undone if they are inconsistent.
// - U COUNT undoes that many consistent steps.
Recording read_recording(const std::string& path);

// Whether each step has the recorded outcome. `solver` has mark() and undo(mark), and `tell` takes
// the rows of a step and says whether they are consistent.
template <class Solver, class Tell>
bool replay(const std::vector<Recording::Step>& steps, Solver& solver, Tell tell) {
  std::vector<decltype(solver.mark())> marks;
  for (const Recording::Step& step : steps) {
    if (step.undone > 0) {
      const auto oldest = marks.end() - static_cast<std::ptrdiff_t>(step.undone);
      solver.undo(*oldest);
      marks.erase(oldest, marks.end());
    } else {
      marks.push_back(solver.mark());
      if (tell(step.rows) != step.consistent) return false;
    }
  }
  return true;
}

}  // namespace bench
