// Reading and changing the program: clauses, declarations and operators.

#include "builtins/builtins.hpp"

namespace repl {
namespace {

Functor expect_indicator(Term term) {
  term = unqualified(term);
  if (!term.is("/"_a / 2) && !term.is("//"_a / 2)) throw type_error("predicate_indicator", term);
  const std::size_t arity = expect_natural(term[1]) + (term.is("//"_a / 2) ? 2 : 0);
  if (arity > max_arity) throw Error("representation_error", {intern("max_arity")}, {});
  return expect_atom(unqualified(term[0])) / arity;
}

Builtin assert_at(Predicate::End end) {
  return [=](Machine& m, Term goal) {
    const Term rule = as_rule(m.heap, goal[0]);
    m.database.dynamic(m.heap, rule[0].functor()).add(rule, end);
    return true;
  };
}

enum class Access : std::uint8_t { read, erase };

/// Unifies with the next clause of a predicate, and leaves a choice point for the others.
bool visit_clause(Machine& m, Term head, Term body, Access access) {
  Predicate::Cursor cursor = m.take_retry().cursor;
  head = expect_callable(unqualified(head));
  if (!cursor.predicate()) {
    Predicate* const predicate = m.database.find(head.functor());
    if (!predicate) return false;
    const bool is_hidden = access == Access::erase || predicate->in_library;
    if (is_hidden && !predicate->is_dynamic) {
      if (predicate->in_library && !predicate->is_protected) return false;
      throw permission_error("access", "private_procedure", m.heap.indicator(head.functor()));
    }
    cursor = {*predicate, head};
  }
  if (cursor.done()) return false;
  Predicate& predicate = *cursor.predicate();
  Clause& clause = cursor.next();
  if (!cursor.done()) m.retry_with({0, std::move(cursor)});
  std::vector<Term> values(clause.record.variable_count());
  if (!m.bindings.match(clause.record, clause.head(), head, values.data())) return false;
  if (!m.unify(body, clause.record.load(m.heap, clause.body(), values.data()))) return false;
  if (access == Access::read) return true;
  // The store has its say before the clause goes.
  if (clause.died != Clause::never || (!m.bindings.wakeups.empty() && !m.solver.wake()))
    return false;
  predicate.erase(clause);
  return true;
}

bool retract(Machine& m, Term goal) {
  const Term clause = unqualified(goal[0]);
  return clause.is(":-"_a / 2) ? visit_clause(m, clause[0], clause[1], Access::erase)
                               : visit_clause(m, clause, "true"_a, Access::erase);
}

/// Sets a flag of each predicate in a list or a conjunction of indicators.
Builtin declaration(bool Predicate::* flag) {
  return [=](Machine& m, Term goal) {
    std::vector<Term> parts;
    flatten_conjunction(unqualified(goal[0]), parts);
    for (const Term part : parts) {
      for (const Term item : one_or_list(part)) {
        m.database.define(m.heap, expect_indicator(item), m.database.layer).*flag = true;
      }
    }
    return true;
  };
}

bool list_predicates(Machine& m, Term goal) {
  std::vector<Term> indicators;
  for (const Functor functor : m.database.visible())
    indicators.push_back(m.heap.indicator(functor));
  return m.unify(goal[0], m.heap.list(indicators));
}

bool list_properties(Machine& m, Term goal) {
  const Functor functor = expect_callable(unqualified(goal[0])).functor();
  if (!m.database.find(functor)) m.database.complete_library();
  const Predicate* const predicate = m.database.find(functor);
  if (!predicate) return false;
  std::vector<Term> properties{intern("defined"), intern("visible"),
                               intern(predicate->is_dynamic ? "dynamic" : "static")};
  properties.push_back(predicate->in_library ? intern("built_in")
                                             : m.heap.make(intern("number_of_clauses"),
                                                           {Term::small(predicate->size())}));
  return m.unify(goal[1], m.heap.list(properties));
}

bool define_operator(Machine& m, Term goal) {
  const std::int64_t priority = expect_integer(goal[0]);
  if (priority < 0 || priority > 1200) throw domain_error("operator_priority", goal[0]);
  const std::string_view type = text_of(expect_atom(goal[1]));
  for (const Term item : one_or_list(goal[2])) {
    const Atom name = expect_atom(unqualified(item));
    if (name == ","_a) throw permission_error("modify", "operator", name);
    if (name == "|"_a || name == "[]"_a || name == "{}"_a)
      throw permission_error("create", "operator", name);
    if (!m.syntax.operators.define(static_cast<int>(priority), type, name)) {
      throw domain_error("operator_specifier", goal[1]);
    }
  }
  return true;
}

bool list_operators(Machine& m, Term goal) {
  std::vector<Term> all;
  for (const auto& [name, kinds] : m.syntax.operators.all()) {
    for (const Operator& op : kinds) {
      if (op)
        all.push_back(m.heap.make(intern("op"), {Term::small(op.priority), intern(op.type), name}));
    }
  }
  return m.unify(goal[0], m.heap.list(all));
}

}  // namespace

void add_clauses(const Registry& add) {
  add("assert", 1, assert_at(Predicate::End::back));
  add("assertz", 1, assert_at(Predicate::End::back));
  add("asserta", 1, assert_at(Predicate::End::front));
  add("retract", 1, retract);
  add("clause", 2,
      [](Machine& m, Term goal) { return visit_clause(m, goal[0], goal[1], Access::read); });
  add("$make_dynamic", 1, [](Machine& m, Term goal) {
    m.database.dynamic(m.heap, expect_callable(unqualified(goal[0])).functor());
    return true;
  });
  add("abolish", 1, [](Machine& m, Term goal) {
    m.database.define(m.heap, expect_indicator(goal[0]), m.database.layer).clear();
    return true;
  });
  add("dynamic", 1, declaration(&Predicate::is_dynamic));
  add("discontiguous", 1, declaration(&Predicate::is_discontiguous));
  add("multifile", 1, declaration(&Predicate::is_multifile));
  add("$protect", 1, declaration(&Predicate::is_protected));
  add("$predicates", 1, list_predicates);
  add("$properties", 2, list_properties);
  add("op", 3, define_operator);
  add("$operators", 1, list_operators);
}

}  // namespace repl
