// Predicates on lists of constraints. Their variables are only names: the store plays no part.

#include <clpq/clpq.hpp>

#include "builtins/builtins.hpp"
#include "constraints/bridge.hpp"
#include "constraints/names.hpp"
#include "term/number.hpp"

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

/// The same for a polyhedron, which fails if that is empty.
bool answer(Machine& m, Term result, std::span<const Term> names, const clpq::Polyhedron& found) {
  found.prepare(m.solver.control());
  return !found.is_empty() && answer(m, result, names, found.constraints());
}

/// The length of a list that names the dimensions of an answer, or of its known part.
std::size_t known_length(Term list) { return skip_list(list).length; }

/// A number, written as it may be in a constraint.
clpq::Rational coordinate(Machine& m, Term term) {
  if (term.is_number()) return to_rational(term);
  const auto no_name = [&](Term name) -> clpq::Var {
    throw type_error("rational", name.is_var() ? name : term);
  };
  const clpq::Expr value = ConstraintParser({no_name, m.solver.control().limits}).expression(term);
  if (!value.is_constant()) throw type_error("rational", term);
  return value.constant();
}

/// Reads a list of lists of numbers. The first of these sets `dimension`, if that is not set.
std::vector<clpq::Coordinates> read_vectors(Machine& m, Term list,
                                            std::optional<std::size_t>& dimension) {
  std::vector<clpq::Coordinates> vectors;
  for (const Term item : expect_list(list)) {
    clpq::Coordinates& vector = vectors.emplace_back();
    for (const Term number : expect_list(item)) vector.push_back(coordinate(m, number));
    if (!dimension) dimension = vector.size();
    expect_length(item, *dimension);
  }
  return vectors;
}

Term vectors_term(Heap& heap, const std::vector<clpq::Coordinates>& vectors) {
  std::vector<Term> items, numbers;
  for (const clpq::Coordinates& vector : vectors) {
    numbers.clear();
    for (const clpq::Rational& number : vector) numbers.push_back(from_rational(heap, number));
    items.push_back(heap.list(numbers));
  }
  return heap.list(items);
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
                                      terms::numbered_vars(zs.size()), m.solver.control());
  return hull && answer(m, goal[5], zs, *hull);
}

bool widen(Machine& m, Term goal) {
  const auto [x, y] = two_operands(m, goal);
  const std::vector<Term> zs = result_names(m, goal[4], x.vars.size());
  return answer(m, goal[5], zs, polyhedron(m, x).widen(polyhedron(m, y), m.solver.control()));
}

bool widen_up_to(Machine& m, Term goal) {
  const auto [x, y] = two_operands(m, goal);
  const std::vector<Term> zs = result_names(m, goal[4], x.vars.size());
  Names names(m.solver.control().limits, Names::Atoms::accepted);
  for (const Term z : zs) z.is_var() || z.is_atom() ? names.var(z) : names.fresh();
  const clpq::Constraints thresholds = names.constraints(goal[5]);
  if (names.fresh().index() != zs.size()) {
    throw domain_error("constraints_on_dimensions", goal[5],
                       "a threshold has a variable that is not in the list before it");
  }
  return answer(m, goal[6], zs,
                polyhedron(m, x).widen_up_to(polyhedron(m, y), thresholds, m.solver.control()));
}

bool minkowski_sum(Machine& m, Term goal) {
  const auto [x, y] = two_operands(m, goal);
  const std::vector<Term> zs = result_names(m, goal[4], x.vars.size());
  return answer(m, goal[5], zs,
                polyhedron(m, x).minkowski_sum(polyhedron(m, y), m.solver.control()));
}

bool convex_hull_of_list(Machine& m, Term goal) {
  std::vector<clpq::Polyhedron> operands;
  for (const Term item : expect_list(goal[0])) {
    if (!item.is("-"_a / 2)) throw type_error("pair", item, "write Variables-Constraints");
    operands.push_back(polyhedron(m, operand_at(m, item, 0)));
    expect_length(item[0], operands[0].dimension());
  }
  const std::size_t dimension = operands.empty() ? known_length(goal[1]) : operands[0].dimension();
  const std::vector<Term> zs = result_names(m, goal[1], dimension);
  return answer(m, goal[2], zs,
                clpq::Polyhedron::join_all(dimension, operands, m.solver.control()));
}

bool generators(Machine& m, Term goal) {
  const auto [vertices, rays, lines] =
      polyhedron(m, operand_at(m, goal, 0)).generators(m.solver.control());
  return !vertices.empty() && m.unify(goal[2], vectors_term(m.heap, vertices)) &&
         m.unify(goal[3], vectors_term(m.heap, rays)) &&
         m.unify(goal[4], vectors_term(m.heap, lines));
}

bool from_generators(Machine& m, Term goal) {
  std::optional<std::size_t> dimension;
  const clpq::Generators given{read_vectors(m, goal[0], dimension),
                               read_vectors(m, goal[1], dimension),
                               read_vectors(m, goal[2], dimension)};
  const std::vector<Term> zs = result_names(m, goal[3], dimension.value_or(known_length(goal[3])));
  return answer(m, goal[4], zs,
                clpq::Polyhedron::from_generators(zs.size(), given, m.solver.control()));
}

bool volume(Machine& m, Term goal) {
  const auto found = polyhedron(m, operand_at(m, goal, 0)).volume(m.solver.control());
  return m.unify(goal[2], found ? from_rational(m.heap, *found) : Term(intern("unbounded")));
}

/// Positions as nth1/3 counts them.
Term positions_term(Heap& heap, const std::vector<std::size_t>& positions) {
  std::vector<Term> items;
  items.reserve(positions.size());
  for (const std::size_t position : positions) items.push_back(from_rational(heap, position + 1));
  return heap.list(items);
}

Term relations_term(Heap& heap, const std::vector<std::vector<std::size_t>>& relations) {
  std::vector<Term> items;
  items.reserve(relations.size());
  for (const auto& each : relations) items.push_back(positions_term(heap, each));
  return heap.list(items);
}

bool incidence(Machine& m, Term goal) {
  const clpq::Polyhedron found = polyhedron(m, operand_at(m, goal, 0));
  return answer(m, goal[2], expect_list(goal[0]), found) &&
         m.unify(goal[3], relations_term(m.heap, found.incidence(m.solver.control())));
}

bool adjacency(Machine& m, Term goal) {
  const clpq::Polyhedron found = polyhedron(m, operand_at(m, goal, 0));
  return !found.is_empty() &&
         m.unify(goal[2], relations_term(m.heap, found.adjacency(m.solver.control())));
}

bool irredundant(Machine& m, Term goal) {
  Names names(m.solver.control().limits);
  const auto positions = clpq::irredundant(names.constraints(goal[0]), m.solver.control());
  return positions && m.unify(goal[1], positions_term(m.heap, *positions));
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
  add("convex_hull", 3, convex_hull_of_list);
  add("minkowski_sum", 6, minkowski_sum);
  add("widen", 6, widen);
  add("widen", 7, widen_up_to);
  add("generators", 5, generators);
  add("from_generators", 5, from_generators);
  add("volume", 3, volume);
  add("incidence", 4, incidence);
  add("adjacency", 3, adjacency);
  add("irredundant", 2, irredundant);
  add("included", 4, included);
  add("unsat_core", 2, unsat_core);
  add("same_constraints", 2, same_constraints);
}

}  // namespace repl
