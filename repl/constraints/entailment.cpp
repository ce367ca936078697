// Looks for a solution that makes the formula false, by telling and undoing. A branch ends as soon
// as the store fails, so the cost follows the regions that the formula cuts the store into, and not
// the size of its normal form.

#include "constraints/entailment.hpp"

namespace repl {
namespace {

/// A list of conjunctions that must all be false. Branches share its tail.
struct Pending {
  Term conjunction;
  std::size_t next;  // a position in the pool, counted from 1; 0 ends the list
};

/// A way to go on: `falsified` must be false, and `holding`, if any, may be taken as true.
struct Branch {
  clpq::Mark start;
  Term falsified;
  Term holding;
  std::size_t pending;
  std::size_t pool_size;
  std::size_t nonlinear_count;
};

class Refutation {
 public:
  Refutation(Solver& solver, Term formula) : solver_(solver), store_(solver.writable_store()) {
    branches_.push_back({store_.mark(), formula, {}, 0, 0, 0});
  }

  /// Whether every branch ends in an inconsistency.
  bool succeeds() {
    for (; !branches_.empty(); poll()) {
      const Branch branch = branches_.back();
      branches_.pop_back();
      store_.undo(branch.start);
      pool_.resize(branch.pool_size);
      nonlinear_.erase(nonlinear_.begin() + static_cast<std::ptrdiff_t>(branch.nonlinear_count),
                       nonlinear_.end());
      pending_ = branch.pending;
      if (!assume(branch.holding) || !falsify(branch.falsified)) continue;
      if (!nonlinear_.empty() && store_.entailed_any(nonlinear_)) continue;
      if (pending_ == 0) return false;
      const auto [conjunction, rest] = pool_[pending_ - 1];
      const clpq::Mark here = store_.mark();
      branches_.push_back(
          {here, conjunction[1], conjunction[0], rest, pool_.size(), nonlinear_.size()});
      branches_.push_back({here, conjunction[0], {}, rest, pool_.size(), nonlinear_.size()});
    }
    return true;
  }

 private:
  // The other branch covers the solutions in which it is false, so the two do not overlap.
  bool assume(Term part) {
    if (!part || !relation_of(part)) return true;
    const clpq::Constraint constraint = solver_.parser().constraint(part);
    return !constraint.expr().is_linear() || store_.tell(constraint);
  }

  // A nonlinear constraint may be undefined, and then has no negation to tell.
  bool falsify(Term formula) {
    clpq::Constraints negations;
    for (std::vector<Term> unread{formula}; !unread.empty(); poll()) {
      const Term part = unread.back();
      unread.pop_back();
      if (part.is(";"_a / 2)) {
        unread.insert(unread.end(), {part[1], part[0]});
      } else if (part.is(","_a / 2)) {
        pool_.push_back({part, pending_});
        pending_ = pool_.size();
      } else if (clpq::Constraint literal = solver_.parser().constraint(part);
                 literal.expr().is_linear()) {
        negations.push_back(!literal);
      } else {
        nonlinear_.push_back(std::move(literal));
      }
    }
    return store_.tell(negations);
  }

  Solver& solver_;
  clpq::Store& store_;
  std::vector<Branch> branches_;
  std::vector<Pending> pool_;
  std::size_t pending_ = 0;
  clpq::Constraints nonlinear_;
};

}  // namespace

bool is_entailed(Solver& solver, Term formula) {
  if (relation_of(formula)) return solver.store().entailed(solver.parser().constraint(formula));
  expect_unfoldable(formula);
  // A variable that came to the store after a mark would be undone with it.
  for (const Term variable : variables_of(formula)) solver.var_of(variable);
  return Refutation(solver, formula).succeeds();
}

}  // namespace repl
