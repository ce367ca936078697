// The foreign half of clpq_extra.pl. An operand is Dimension-Constraints, over numbered slots.

#include <sstream>

#include <clpq/clpq.hpp>

#include "bridge.hpp"

namespace swipl {
namespace {

using clpq::Polyhedron;

struct Operand {
  explicit Operand(term_t pair)
      : vars(terms::numbered_vars(natural(argument(1, pair)))),
        constraints(constraints_in(argument(2, pair))) {}
  [[nodiscard]] Polyhedron polyhedron() const { return {vars, constraints, interruptible()}; }

  clpq::Vars vars;
  clpq::Constraints constraints;
};

std::optional<clpq::Constraints> unless_empty(const Polyhedron& polyhedron) {
  polyhedron.prepare(interruptible());
  return polyhedron.is_empty() ? std::nullopt : std::optional(polyhedron.constraints());
}

term_t atoms(const std::vector<std::string>& texts) {
  std::vector<term_t> items;
  items.reserve(texts.size());
  for (const std::string& text : texts) items.push_back(atom(text.c_str()));
  return list(items);
}

bool give(term_t result, term_t names, const std::optional<clpq::Constraints>& found) {
  return found && PL_unify(result, list_of(*found, items_of(names))) != 0;
}

std::optional<clpq::Constraints> combine(const std::string& operation,
                                         const std::vector<Operand>& operands) {
  const clpq::Control& control = interruptible();
  const Operand& x = operands.at(0);
  if (operation == "project") return clpq::project(x.vars, x.constraints, control);
  if (operation == "join_all") {
    std::vector<Polyhedron> all;
    all.reserve(operands.size());
    for (const Operand& each : operands) all.push_back(each.polyhedron());
    return unless_empty(Polyhedron::join_all(x.vars.size(), all, control));
  }
  const Operand& y = operands.at(1);
  if (operation == "hull")
    return clpq::convex_hull(x.vars, x.constraints, y.vars, y.constraints, x.vars, control);
  if (operation == "minkowski_sum")
    return unless_empty(x.polyhedron().minkowski_sum(y.polyhedron(), control));
  return unless_empty(
      x.polyhedron().widen_up_to(y.polyhedron(), operands.at(2).constraints, control));
}

// '$polyhedron'(+Operation, +Operands, +Names, -Constraints)
bool polyhedron(term_t first) {
  std::vector<Operand> operands;
  for (const term_t item : items_of(first + 1)) operands.emplace_back(item);
  return give(first + 3, first + 2, combine(text_of(first), operands));
}

// Positions as nth1/3 counts them.
term_t positions_term(const std::vector<std::size_t>& positions) {
  std::vector<clpq::Rational> counted;
  counted.reserve(positions.size());
  for (const std::size_t position : positions) counted.emplace_back(position + 1);
  return numbers(counted);
}

bool give_relations(term_t result, const std::vector<std::vector<std::size_t>>& relations) {
  std::vector<term_t> items;
  items.reserve(relations.size());
  for (const auto& each : relations) items.push_back(positions_term(each));
  return PL_unify(result, list(items)) != 0;
}

// '$volume'(+Operand, -Volume)
bool volume(term_t first) {
  const auto found = Operand(first).polyhedron().volume(interruptible());
  return PL_unify(first + 1, found ? number(*found) : atom("unbounded")) != 0;
}

// '$incidence'(+Operand, +Names, -Constraints, -Incidence)
bool incidence(term_t first) {
  const Polyhedron found = Operand(first).polyhedron();
  return give(first + 2, first + 1, unless_empty(found)) &&
         give_relations(first + 3, found.incidence(interruptible()));
}

// '$adjacency'(+Operand, -Adjacency)
bool adjacency(term_t first) {
  const Polyhedron found = Operand(first).polyhedron();
  return !found.is_empty() && give_relations(first + 1, found.adjacency(interruptible()));
}

// '$irredundant'(+Constraints, -Positions)
bool irredundant(term_t first) {
  const auto positions = clpq::irredundant(constraints_in(first), interruptible());
  return positions && PL_unify(first + 1, positions_term(*positions)) != 0;
}

// '$read_mps'(+Text, +Name, -Objective, -Constraints, -Integers, -Names, -Notes)
bool read_mps(term_t first) {
  std::istringstream in(text_of(first));
  clpq::MpsModel model = clpq::read_mps(in, text_of(first + 1), interruptible());
  std::vector<term_t> vars;
  std::vector<term_t> names;
  vars.reserve(model.column_names.size());
  names.reserve(model.column_names.size());
  for (const std::string& name : model.column_names)
    names.push_back(compound("=", {atom(name.c_str()), vars.emplace_back(fresh())}));
  std::vector<term_t> integers;
  integers.reserve(model.integers.size());
  for (const clpq::Var var : model.integers) integers.push_back(vars[var.index()]);
  model.bounds.insert(model.bounds.end(), model.rows.begin(), model.rows.end());
  const term_t objective =
      compound(model.maximizes ? "max" : "min", {Builder({}, vars).expression(model.objective)});
  return PL_unify(first + 2, objective) != 0 &&
         PL_unify(first + 3, list_of(model.bounds, vars)) != 0 &&
         PL_unify(first + 4, list(integers)) != 0 && PL_unify(first + 5, list(names)) != 0 &&
         PL_unify(first + 6, atoms(model.notes)) != 0;
}

// '$included'(+Inner, +Outer)
bool included(term_t first) {
  return Operand(first + 1).polyhedron().includes(Operand(first).polyhedron(), interruptible());
}

// '$generators'(+Operand, -Vertices, -Rays, -Lines)
bool generators(term_t first) {
  const auto [vertices, rays, lines] = Operand(first).polyhedron().generators(interruptible());
  const auto is = [](term_t result, const std::vector<clpq::Coordinates>& vectors) {
    std::vector<term_t> items;
    items.reserve(vectors.size());
    for (const clpq::Coordinates& each : vectors) items.push_back(numbers(each));
    return PL_unify(result, list(items)) != 0;
  };
  return !vertices.empty() && is(first + 1, vertices) && is(first + 2, rays) &&
         is(first + 3, lines);
}

std::vector<clpq::Coordinates> vectors_in(term_t lists) {
  std::vector<clpq::Coordinates> vectors;
  for (const term_t item : items_of(lists)) {
    clpq::Coordinates& vector = vectors.emplace_back();
    for (const term_t each : items_of(item)) {
      const clpq::Expr value = Parser(TermReader()).expression(each);
      if (!value.is_constant()) must(PL_type_error("rational", each));
      vector.push_back(value.constant());
    }
  }
  return vectors;
}

// '$from_generators'(+Vertices, +Rays, +Lines, +Names, -Constraints)
bool from_generators(term_t first) {
  const clpq::Generators given{vectors_in(first), vectors_in(first + 1), vectors_in(first + 2)};
  const std::size_t dimension = items_of(first + 3).size();
  return give(first + 4, first + 3,
              unless_empty(Polyhedron::from_generators(dimension, given, interruptible())));
}

// '$read_polyhedron'(+Text, +Name, -Vars, -Constraints, -Notes, +MostNames) gives `empty` for an
// empty polyhedron.
bool read_polyhedron(term_t first) {
  std::istringstream in(text_of(first));
  const clpq::PolyhedronFile file = clpq::read_polyhedron(in, text_of(first + 1), interruptible());
  // A short file may claim any dimension, and each name needs room on Prolog's stacks.
  if (file.polyhedron.dimension() > natural(first + 5)) must(PL_resource_error("stack"));
  std::vector<term_t> names(file.polyhedron.dimension());
  for (term_t& name : names) name = fresh();
  file.polyhedron.prepare(interruptible());
  const term_t found =
      file.polyhedron.is_empty() ? atom("empty") : list_of(file.polyhedron.constraints(), names);
  return PL_unify(first + 2, list(names)) != 0 && PL_unify(first + 3, found) != 0 &&
         PL_unify(first + 4, atoms(file.notes)) != 0;
}

// '$polyhedron_text'(+Operand, +Representation, -Text)
bool polyhedron_text(term_t first) {
  using enum clpq::Representation;
  std::ostringstream out;
  clpq::write_polyhedron(out, Operand(first).polyhedron(),
                         text_of(first + 1) == "constraints" ? constraints : generators,
                         interruptible());
  return PL_unify_string_chars(first + 2, out.str().c_str()) != 0;
}

// '$unsat_core'(+Constraints, -Positions) counts from 1.
bool unsat_core(term_t first) {
  const auto core = clpq::unsat_core(constraints_in(first), interruptible());
  return core && PL_unify(first + 1, positions_term(*core)) != 0;
}

// '$same_constraints'(+As, +Bs)
bool same_constraints(term_t first) {
  Parser parser{TermReader()};
  parser.host().accept_atoms();
  const std::array lists{constraints_in(first, parser), constraints_in(first + 1, parser)};
  for (std::size_t given = 0; given < 2; ++given) {
    clpq::Store store(interruptible());
    clpq::Renaming rename(store);
    if (store.tell(rename(lists.at(given))) && !store.entailed_all(rename(lists.at(1 - given))))
      return false;
  }
  return true;
}

}  // namespace

void define_polyhedra() {
  define<polyhedron>("$polyhedron", 4);
  define<volume>("$volume", 2);
  define<incidence>("$incidence", 4);
  define<adjacency>("$adjacency", 2);
  define<irredundant>("$irredundant", 2);
  define<read_mps>("$read_mps", 7);
  define<included>("$included", 2);
  define<generators>("$generators", 4);
  define<from_generators>("$from_generators", 5);
  define<read_polyhedron>("$read_polyhedron", 6);
  define<polyhedron_text>("$polyhedron_text", 3);
  define<unsat_core>("$unsat_core", 2);
  define<same_constraints>("$same_constraints", 2);
}

}  // namespace swipl
