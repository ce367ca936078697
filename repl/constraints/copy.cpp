#include "constraints/copy.hpp"

#include <clpq/renaming.hpp>

namespace repl {

Copy::Copy(Term term, Solver* solver, std::vector<Term> variables)
    : record_(term, Record::Shape::graph, variables) {
  if (!solver) return;
  const std::vector<Term> goals = solver->suspended_on(variables);
  if (!goals.empty()) {
    Heap& heap = solver->heap();
    record_ = Record(heap.make("-"_a, {term, heap.list(goals)}), Record::Shape::graph, variables);
  }
  for (std::size_t slot = 0; slot < variables.size(); ++slot) {
    if (!variables[slot].is_constrained()) continue;
    if (!constrained_) constrained_ = std::make_unique<Constrained>();
    constrained_->slots.push_back(slot);
    constrained_->vars.push_back(solver->var_of(variables[slot]));
  }
  if (!constrained_) return;
  constrained_->constraints = solver->store().constraints_on(constrained_->vars);
  constrained_->has_goals = !goals.empty();
}

Term Copy::load(Heap& heap, Solver& solver) const {
  std::vector<Term> variables(record_.variable_count());
  const Term term = record_.load(heap, record_[0], variables.data());
  if (!constrained_) return term;
  const auto& [slots, vars, constraints, has_goals] = *constrained_;
  clpq::Store& store = solver.writable_store();
  clpq::Renaming rename(store);
  for (std::size_t i = 0; i < vars.size(); ++i) solver.link(variables[slots[i]], rename(vars[i]));
  // In batches, so that a large copy is not held three times over.
  constexpr std::size_t batch_size = 4096;
  for (std::span rest(constraints); !rest.empty();) {
    const auto batch = rest.first(std::min(rest.size(), batch_size));
    rest = rest.subspan(batch.size());
    if (!store.tell(rename(clpq::Constraints(batch.begin(), batch.end()))))
      throw std::logic_error("a copy is inconsistent");
    solver.bind_ground();
  }
  for (const clpq::Var var : clpq::variables(constraints)) solver.release_if_unlinked(rename(var));
  if (!has_goals) return term;
  for (const Term goal : expect_list(term[1]))
    solver.set_suspended(heap.cons(goal, solver.suspended()));
  return term[0];
}

}  // namespace repl
