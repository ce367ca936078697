// Destructive assignment to the arguments of compounds.

#include "builtins/builtins.hpp"

namespace repl {
namespace {

/// Returns the cell that a goal (Index, Term, Value) assigns, or null if Term has no such argument.
Term* assigned_cell(Term goal) {
  const std::size_t index = expect_natural(goal[0]);
  if (!goal[1].is_compound()) throw type_error("compound", goal[1]);
  if (index == 0 || index > goal[1].arity()) return nullptr;
  Term* const cell = goal[1].cell() + index;
  if (cell->tag() == Tag::slot)
    throw permission_error("overwrite", "constrained_variable", Term::ref(cell));
  return cell;
}

bool set_argument(Machine& m, Term goal) {
  Term* const cell = assigned_cell(goal);
  if (!cell) return false;
  if (!m.heap.contains(cell)) {
    Error error = permission_error("modify", "term", goal[1]);
    error.detail = "nb_setarg/3 stored this term; change it with nb_setarg/3, or copy it first";
    throw Error(error);
  }
  m.bindings.set(cell, goal[2]);
  return true;
}

bool set_argument_for_good(Machine& m, Term goal) {
  constexpr std::size_t lasting_bytes = std::size_t{1} << 28;
  Term* const cell = assigned_cell(goal);
  if (!cell) return false;
  Term value = goal[2];
  if (!value.is_atom() && !value.is_small()) {
    std::vector<Term> variables;
    const Record record(value, Record::Shape::graph, variables);
    if (!variables.empty())
      throw instantiation_error("clpq keeps only ground values here; nb_setval/2 keeps any term");
    if (!m.lasting) m.lasting.emplace(lasting_bytes);
    try {
      value = record.load(*m.lasting, record[0], variables.data());
    } catch (const Error&) {
      throw resource_error(
          "memory", "the values that this query stored fill 256 MiB; nb_setval/2 frees old values");
    }
  }
  *cell = value;
  return true;
}

}  // namespace

void add_assignment(const Registry& add) {
  add("setarg", 3, set_argument);
  add("nb_setarg", 3, set_argument_for_good);
  // The library counts under this name, which leaves Heap::separates_variables off.
  add("$set_count", 3, set_argument_for_good);
}

}  // namespace repl
