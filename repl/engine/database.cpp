#include "engine/database.hpp"

#include "term/inspect.hpp"

namespace repl {

Predicate& Database::define(Heap& heap, Functor functor, Layer in) {
  if (Predicate* const known = find(functor, in)) return *known;
  if (const Predicate* const own = find(functor, Layer::library); own && own->is_protected) {
    Error error = permission_error("modify", "static_procedure", heap.indicator(functor));
    if (functor == "{}"_a / 1) error.detail = "a query in a file starts with ?-";
    if (functor == ","_a / 2) {
      error.detail = "is a full stop in the place of a comma, or is ?- missing before a query?";
    }
    throw Error(error);
  }
  const auto index = static_cast<std::size_t>(name_of(functor));
  if (index >= by_name_.size()) by_name_.resize(index + 1);
  by_name_[index].push_back({functor, in, std::make_unique<Predicate>()});
  Predicate& predicate = *by_name_[index].back().predicate;
  predicate.in_library = in == Layer::library;
  return predicate;
}

Predicate& Database::dynamic(Heap& heap, Functor functor) {
  Predicate* predicate = find(functor);
  if (!predicate || (predicate->in_library && !predicate->is_dynamic)) {
    predicate = &define(heap, functor, Layer::program);
  }
  if (!predicate->is_dynamic && predicate->size() > 0) {
    Error error = permission_error("modify", "static_procedure", heap.indicator(functor));
    error.detail = "declare it with :- dynamic";
    throw Error(error);
  }
  predicate->is_dynamic = true;
  return *predicate;
}

bool Database::complete_library() {
  if (!load_on_demand) return false;
  load_on_demand();
  load_on_demand = nullptr;
  return true;
}

std::vector<Functor> Database::visible() {
  complete_library();
  std::vector<Functor> functors;
  for (const auto& entries : by_name_) {
    for (const Entry& entry : entries) {
      const bool internal = text_of(name_of(entry.functor)).starts_with('$');
      if (!internal && find(entry.functor) == entry.predicate.get())
        functors.push_back(entry.functor);
    }
  }
  return functors;
}

Term unqualified(Term term) {
  for (CycleGuard guard(term); term.is(":"_a / 2); guard.step()) term = term[1];
  return term;
}

Term as_rule(Heap& heap, Term clause) {
  clause = unqualified(clause);
  const bool has_body = clause.is(":-"_a / 2);
  const Term head = expect_callable(has_body ? unqualified(clause[0]) : clause);
  const Term rule = heap.make(":-"_a, {head, has_body ? clause[1] : "true"_a});
  if (!has_body) return rule;

  CycleGuard guard(clause);
  for (std::vector<Term*> places{rule.cell() + 2}; !places.empty(); guard.step()) {
    Term& goal = *places.back();
    places.pop_back();
    if (goal.is_var()) goal = heap.make("call"_a, {goal});
    switch (expect_callable(goal).functor()) {
      case ","_a / 2:
      case ";"_a / 2:
      case "|"_a / 2:
      case "->"_a / 2:
      case "*->"_a / 2:
        goal = heap.make(goal.name(), {goal[0], goal[1]});
        places.insert(places.end(), {goal.cell() + 1, goal.cell() + 2});
        break;
      case "\\+"_a / 1:
        goal = heap.make(goal.name(), {goal[0]});
        places.push_back(goal.cell() + 1);
        break;
      default: break;
    }
  }
  return rule;
}

}  // namespace repl
