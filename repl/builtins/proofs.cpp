// The predicates that explain an answer as a sum of the user's own constraints.

#include <terms/proof.hpp>

#include "builtins.hpp"

namespace repl {
namespace {

/// A certificate, and the term of its sums. The variables that `ask` constrains stay as they were.
template <class Ask>
std::optional<std::pair<clpq::Rational, Term>> explain(Machine& m, Term goal, Ask ask) {
  ConstraintBuilder builder(m.heap);
  clpq::Certificate proof;
  {
    const Checkpoint scratch(m);
    proof = ask(m.solver.parser(), m.solver.store());
    terms::resolve(proof, [&](clpq::Var var) { return m.solver.meaning(var, builder); });
  }
  if (proof.claim == clpq::Certificate::Claim::none)
    throw existence_error("certificate", goal[0], "the answer rests on a nonlinear constraint");
  if (!terms::has_sum(proof)) return std::nullopt;
  const Term sum = m.heap.list(terms::summands(builder, proof.sum));
  if (!proof.disequation) return std::pair(proof.value, sum);
  const Term excluded = builder.constraint(proof.disequation->constraint);
  const Term opposite = m.heap.list(terms::summands(builder, proof.opposite));
  return std::pair(proof.value, m.heap.make(intern("excluded"), {excluded, sum, opposite}));
}

bool why_inconsistent(Machine& m, Term goal) {
  const auto found = explain(m, goal, [&](ConstraintParser& parser, const clpq::Store& store) {
    clpq::Constraints constraints;
    for (const Term item : expect_list(goal[0])) constraints.push_back(parser.constraint(item));
    return store.certify_tell(constraints);
  });
  return found && m.unify(goal[1], found->second);
}

bool why_entailed(Machine& m, Term goal) {
  const auto found = explain(m, goal, [&](ConstraintParser& parser, const clpq::Store& store) {
    return store.certify_entailed(parser.constraint(goal[0]));
  });
  return found && m.unify(goal[1], found->second);
}

bool shadow_prices(Machine& m, Term goal) {
  const Term search = goal[0];
  if (search.is_var()) throw instantiation_error();
  const bool is_inf = search.is(intern("inf") / 1);
  if (!is_inf && !search.is(intern("sup") / 1))
    throw domain_error("objective", search, "write inf(Expression) or sup(Expression)");
  const auto found = explain(m, goal, [&](ConstraintParser& parser, const clpq::Store& store) {
    const clpq::Expr objective = parser.expression(search[0]);
    return is_inf ? store.certify_inf(objective) : store.certify_sup(objective);
  });
  return found && m.unify(goal[1], from_rational(m.heap, found->first)) &&
         m.unify(goal[2], found->second);
}

}  // namespace

void add_proofs(const Registry& add) {
  add("why_inconsistent", 2, why_inconsistent);
  add("why_entailed", 2, why_entailed);
  add("shadow_prices", 3, shadow_prices);
}

}  // namespace repl
