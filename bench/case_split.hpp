// Records a depth-first search through the cases of a disjunctive problem.
#pragma once

#include "support/oracle.hpp"
#include "support/trace.hpp"

namespace bench {

// A solution satisfies `always`, and one alternative of each choice.
struct Disjunctive {
  using Choice = std::vector<model::System>;

  model::System always;
  std::vector<Choice> choices;
};

// The search takes the choices in order, tells one row at a time, and goes on after a solution
// until it has made a fixed number of steps. The oracle decides each tell.
model::Trace record_case_split(const Disjunctive& problem, const model::Oracle& oracle);

}  // namespace bench
