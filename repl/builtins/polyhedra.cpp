// Predicates on lists of constraints. Their variables are only names: the store plays no part.

#include <clpq/clpq.hpp>

#include "builtins/builtins.hpp"
#include "constraints/builder.hpp"
#include "constraints/names.hpp"

namespace repl {
namespace {

/// A list of dimensions and the list of constraints after it, among a goal's arguments.
Operand operand_at(Machine& m, Term goal, std::size_t position) {
  return read_operand(goal[position], goal[position + 1], m.solver.control().limits);
}

/// The first four arguments of convex_hull/6 and its kin.
std::pair<Operand, Operand> two_operands(Machine& m, Term goal) {
  std::pair both(operand_at(m, goal, 0), operand_at(m, goal, 2));
  expect_length(goal[2], both.first.vars.size());
  return both;
}

clpq::Polyhedron polyhedron(Machine& m, const Operand& operand) {
  return {operand.vars, operand.constraints, m.solver.control()};
}

/// Unifies `result` with constraints over Var(0), Var(1) and so on, written over `names`.
bool answer(Machine& m, Term result, std::span<const Term> names, const clpq::Constraints& found) {
  return m.unify(result, m.heap.list(ConstraintBuilder(m.heap, names).constraints(found)));
}

std::vector<Term> result_names(Machine& m, Term list, std::size_t dimension) {
  std::vector<Term> names = names_for(m.heap, m.bindings, list, dimension);
  expect_distinct(list.deref());
  return names;
}

bool project(Machine& m, Term goal) {
  const auto [xs, cxs] = operand_at(m, goal, 0);
  const auto shadow = clpq::project(xs, cxs, m.solver.control());
  return shadow && answer(m, goal[2], expect_list(goal[0]), *shadow);
}

bool convex_hull(Machine& m, Term goal) {
  const auto [x, y] = two_operands(m, goal);
  const std::vector<Term> zs = result_names(m, goal[4], x.vars.size());
  const auto hull = clpq::convex_hull(x.vars, x.constraints, y.vars, y.constraints,
                                      numbered_vars(zs.size()), m.solver.control());
  return hull && answer(m, goal[5], zs, *hull);
}

bool widen(Machine& m, Term goal) {
  const auto [x, y] = two_operands(m, goal);
  const std::vector<Term> zs = result_names(m, goal[4], x.vars.size());
  const clpq::Polyhedron wide = polyhedron(m, x).widen(polyhedron(m, y), m.solver.control());
  return !wide.is_empty() && answer(m, goal[5], zs, wide.constraints());
}

bool included(Machine& m, Term goal) {
  const auto [x, y] = two_operands(m, goal);
  return polyhedron(m, y).includes(polyhedron(m, x), m.solver.control());
}

bool unsat_core(Machine& m, Term goal) {
  Names names(m.solver.control().limits);
  const auto positions = clpq::unsat_core(names.constraints(goal[0]), m.solver.control());
  if (!positions) return false;
  const std::vector<Term> all = Names::relations(goal[0]);
  std::vector<Term> core;
  for (const std::size_t position : *positions) core.push_back(all[position]);
  return m.unify(goal[1], m.heap.list(core));
}

bool same_constraints(Machine& m, Term goal) {
  Names names(m.solver.control().limits, Names::Atoms::accepted);
  const clpq::Constraints first = names.constraints(goal[0]), second = names.constraints(goal[1]);
  const auto implies = [&](const clpq::Constraints& given, const clpq::Constraints& wanted) {
    clpq::Store store(m.solver.control());
    clpq::Renaming rename(store);
    return !store.tell(rename(given)) || store.entailed_all(rename(wanted));
  };
  return implies(first, second) && implies(second, first);
}

}  // namespace

void add_polyhedra(const Registry& add) {
  add("project", 3, project);
  add("convex_hull", 6, convex_hull);
  add("widen", 6, widen);
  add("included", 4, included);
  add("unsat_core", 2, unsat_core);
  add("same_constraints", 2, same_constraints);
}

}  // namespace repl
