#pragma once

#include <memory>
#include <vector>

#include "constraints/solver.hpp"

namespace repl {

/// A term and all that the store knows of its variables, kept where backtracking does not reach.
class Copy {
 public:
  /// Without constraints.
  explicit Copy(Term term) : Copy(term, nullptr, {}) {}
  /// With the constraints and the waiting objectives that are connected to its variables.
  Copy(Term term, Solver& solver) : Copy(term, &solver, {}) {}

  /// The term over fresh variables, on which the same constraints hold.
  Term load(Heap& heap, Solver& solver) const;

 private:
  Copy(Term term, Solver* solver, std::vector<Term> variables);

  struct Constrained {
    std::vector<std::size_t> slots;  // variables of the record
    clpq::Vars vars;                 // and their names in the constraints
    clpq::Constraints constraints;
    bool has_goals = false;  // then the record is Term-Goals
  };

  Record record_;
  std::unique_ptr<Constrained> constrained_;  // null for most terms
};

}  // namespace repl
