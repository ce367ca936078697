// The predicates of library(clpq), on the machine's store.

#include <algorithm>

#include "builtins/builtins.hpp"
#include "constraints/names.hpp"
#include "term/number.hpp"

namespace repl {
namespace {

/// Tells a conjunction as one batch, up to its first disjunction, which becomes a choice.
bool post(Machine& m, Term goal) {
  static std::vector<Term> parts;  // kept for its capacity
  parts.clear();
  flatten_conjunction(goal[0], parts);
  const auto choice = std::ranges::find_if(parts, [](Term part) { return part.is(";"_a / 2); });
  if (!m.solver.post({parts.begin(), choice})) return false;
  if (choice == parts.end()) return true;
  expect_unfoldable(*choice);
  const auto braced = [&](Term constraint) { return m.heap.make("{}"_a, {constraint}); };
  if (choice + 1 != parts.end())
    m.call(braced(m.heap.conjunction({choice + 1, parts.end()})), Layer::library);
  m.call(m.heap.make(";"_a, {braced((*choice)[0]), braced((*choice)[1])}), Layer::library);
  return true;
}

bool entailed(Machine& m, Term goal) {
  const Checkpoint scratch(m);
  return m.solver.entails(goal[0]);
}

/// Keeps the goal for later if its objective is not linear yet.
bool must_wait(Machine& m, Term goal, Term objective) {
  {
    const Checkpoint scratch(m);
    const clpq::Expr expr = m.solver.parser().expression(objective);
    if (expr.is_linear() || m.solver.store().simplify(expr).is_linear()) return false;
  }
  for (const Term variable : variables_of(objective)) m.solver.var_of(variable);
  m.solver.set_suspended(m.heap.cons(goal, m.solver.suspended()));
  return true;
}

/// A Var for each item of a list: its own for a variable, and otherwise one that equals it.
std::optional<clpq::Vars> vars_for(Solver& solver, Term list) {
  clpq::Vars vars;
  for (const Term item : expect_list(list)) {
    vars.push_back(item.is_var() ? solver.var_of(item) : solver.writable_store().new_var());
    if (item.is_var()) continue;
    const clpq::Constraint equation = solver.parser().expression(item) == vars.back();
    if (!solver.writable_store().tell(equation)) return std::nullopt;
  }
  return vars;
}

/// Records why an optimum failed or is doubtful, for a later note to the user. `is_wanted` says
/// whether the goal accepts this optimum.
void review(Machine& m, Term goal, const clpq::Expr& objective, const clpq::Optimum& best,
            bool is_wanted) {
  using Kind = clpq::Optimum::Kind;
  const clpq::Store& store = m.solver.store();
  const bool woke_them = goal.name() == intern("bb_inf");
  if (store.has_waiting() && !m.optima.passed_over_waiting && !woke_them) {
    m.optima.passed_over_waiting =
        std::ranges::any_of(store.constraints_on(variables(store.simplify(objective))),
                            [](const clpq::Constraint& each) { return !each.expr().is_linear(); });
  }
  if (is_wanted || best.kind == Kind::infeasible) return;
  const std::string name = std::string(text_of(goal.name())) + '/' + std::to_string(goal.arity());
  m.optima.failure =
      best.kind == Kind::unbounded
          ? name + " failed because the objective is unbounded"
          : name + " failed because the optimum is not attained: solutions only approach " +
                number_text(from_rational(m.heap, best.value));
  m.optima.failed_under = m.solver.choice_serial;
}

Term number_list(Heap& heap, const std::vector<clpq::Rational>& values) {
  std::vector<Term> items;
  items.reserve(values.size());
  for (const clpq::Rational& value : values) items.push_back(from_rational(heap, value));
  return heap.list(items);
}

enum class Search : std::uint8_t { inf, sup, bb_inf };

/// inf(Objective, Value, List, Vertex) and sup alike, or bb_inf(List, Objective, Value, Vertex).
/// The shorter forms lack the vertex.
Builtin optimum(Search search) {
  return [=](Machine& m, Term goal) {
    const std::size_t first = search == Search::bb_inf ? 1 : 0;
    const bool wants_vertex = goal.arity() == 4;
    const Term list = search == Search::bb_inf ? goal[0] : wants_vertex ? goal[2] : nil;
    if (must_wait(m, goal, goal[first])) return true;
    clpq::Optimum best;
    {
      const Checkpoint scratch(m);
      const clpq::Expr objective = m.solver.parser().expression(goal[first]);
      const auto vars = vars_for(m.solver, list);
      if (!vars) return false;
      const clpq::Store& store = m.solver.store();
      best = search == Search::inf   ? store.inf(objective, *vars)
             : search == Search::sup ? store.sup(objective, *vars)
                                     : store.bb_inf(*vars, objective);
      review(m, goal, objective, best, best.has_value());
    }
    if (!best.has_value() || !m.unify(goal[first + 1], from_rational(m.heap, best.value)))
      return false;
    return !wants_vertex || m.unify(goal[3], number_list(m.heap, best.vertex));
  };
}

/// minimize/1 or maximize/1.
Builtin optimise(Search search) {
  return [=](Machine& m, Term goal) {
    if (must_wait(m, goal, goal[0])) return true;
    const clpq::Expr objective = m.solver.parser().expression(goal[0]);
    clpq::Store& store = m.solver.writable_store();
    const clpq::Optimum best = search == Search::inf ? store.inf(objective) : store.sup(objective);
    const bool is_attained = best.kind == clpq::Optimum::Kind::attained;
    review(m, goal, objective, best, is_attained);
    if (!is_attained || !store.tell(objective == best.value)) return false;
    m.solver.bind_ground();
    return true;
  };
}

bool sample(Machine& m, Term goal) {
  std::vector<clpq::Rational> values;
  {
    const Checkpoint scratch(m);
    const auto vars = vars_for(m.solver, goal[0]);
    if (!vars) return false;
    values = m.solver.store().sample(*vars);
  }
  return m.unify(goal[1], number_list(m.heap, values));
}

/// '$constrained_since'(Count, Vars) gives the unbound variables that came to the store after its
/// first Count.
bool constrained_since(Machine& m, Term goal) {
  m.solver.let_go();
  const auto links = m.solver.links();
  std::vector<Term> variables;
  for (std::size_t i = expect_natural(goal[0]); i < links.size(); ++i) {
    const Term variable = links[i].variable.deref();
    if (variable.is_constrained()) variables.push_back(variable);
  }
  return m.unify(goal[1], m.heap.list(variables));
}

bool ordering(Machine& m, Term goal) {
  const Term order = goal[0];
  const std::vector<Term> items = order.is("<"_a / 2)   ? std::vector{order[0], order[1]}
                                  : order.is(">"_a / 2) ? std::vector{order[1], order[0]}
                                                        : expect_list(order);
  clpq::Vars vars;
  for (const Term item : items) {
    if (!item.is_number()) vars.push_back(m.solver.var_of(item));
  }
  m.solver.writable_store().ordering(vars);
  return true;
}

bool dump(Machine& m, Term goal) {
  const std::vector<Term> targets = expect_list(goal[0]);
  for (const Term target : targets) {
    if (target.is_var()) continue;
    throw Error("uninstantiation_error", {target},
                "a target of dump/3 must be a free variable; project/3 also takes ground ones");
  }
  expect_distinct(goal[0]);
  const std::vector<Term> names = names_for(m.heap, m.bindings, goal[1], targets.size());
  return m.unify(goal[2], m.heap.list(m.solver.dump(targets, names)));
}

bool copy_with_goals(Machine& m, Term goal) {
  const Term waiting = m.heap.list(m.solver.suspended_on(variables_of(goal[0])));
  const std::vector<Term> variables = variables_of(m.heap.cons(goal[0], waiting));
  const std::vector<Term> constraints = m.solver.dump(variables, variables);
  const Term goals =
      constraints.empty()
          ? waiting
          : m.heap.cons(m.heap.make("{}"_a, {m.heap.conjunction(constraints)}), waiting);
  const Term copy = Copy(m.heap.make("-"_a, {goal[0], goals})).load(m.heap, m.solver);
  return m.unify(goal[1], copy[0]) && m.unify(goal[2], copy[1]);
}

}  // namespace

void add_store(const Registry& add) {
  add("{}", 1, post);
  add("entailed", 1, entailed);
  for (const std::size_t arity : {2U, 4U}) {
    add("inf", arity, optimum(Search::inf));
    add("sup", arity, optimum(Search::sup));
  }
  add("bb_inf", 3, optimum(Search::bb_inf));
  add("bb_inf", 4, optimum(Search::bb_inf));
  add("minimize", 1, optimise(Search::inf));
  add("maximize", 1, optimise(Search::sup));
  add("sample", 2, sample);
  add("$constrained_count", 1, [](Machine& m, Term goal) {
    m.solver.hold();
    return m.unify(goal[0], Term::small(m.solver.links().size()));
  });
  add("$constrained_since", 2, constrained_since);
  add("ordering", 1, ordering);
  add("dump", 3, dump);
  add("copy_term", 3, copy_with_goals);
  add("$open_scope", 1,
      [](Machine& m, Term goal) { return m.unify(goal[0], Term::small(m.solver.open_scope())); });
  add("$residuate", 2, [](Machine& m, Term goal) {
    return m.unify(goal[1], m.heap.list(m.solver.residuate(expect_natural(goal[0]))));
  });
  add("$waiting", 1, [](Machine& m, Term goal) { return m.unify(goal[0], m.solver.suspended()); });
  add("$set_waiting", 1, [](Machine& m, Term goal) {
    m.solver.set_suspended(m.heap.list(expect_list(goal[0])));
    return true;
  });
}

}  // namespace repl
