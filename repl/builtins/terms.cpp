// Testing, comparing, building and copying terms.

#include "builtins/builtins.hpp"

namespace repl {
namespace {

Term with_arguments(Heap& heap, Term name, std::span<const Term> arguments) {
  if (!name.is_atomic()) throw type_error("atomic", name);
  return arguments.empty() ? name : heap.make(expect_atom(name), arguments);
}

bool functor(Machine& m, Term goal) {
  const Term term = goal[0];
  if (term.is_compound()) {
    return m.unify(goal[1], term.name()) && m.unify(goal[2], Term::small(term.arity()));
  }
  if (!term.is_var()) return m.unify(goal[1], term) && m.unify(goal[2], Term::small(0));
  const std::size_t arity = expect_natural(goal[2]);
  if (arity == 0 || !goal[1].is_atomic()) return m.unify(term, with_arguments(m.heap, goal[1], {}));
  if (arity > max_arity) m.heap.overflow();
  const Atom name = expect_atom(goal[1]);
  Term* const cells = m.heap.allocate(1 + arity);
  cells[0] = Term(name / arity);
  for (Term& cell : std::span(cells + 1, arity)) cell = m.heap.var_for(&cell);
  return m.unify(term, Term::pointer(Tag::compound, cells));
}

bool arg(Machine& m, Term goal) {
  const Term term = goal[1];
  if (!term.is_compound()) throw type_error("compound", term);
  if (!goal[0].is_var()) {
    const auto index = static_cast<std::size_t>(expect_integer(goal[0]) - 1);
    return index < term.arity() && m.unify(goal[2], term[index]);
  }
  const std::size_t index = m.take_retry().count;
  if (index + 1 < term.arity()) m.retry_with({index + 1});
  return m.unify(goal[2], term[index]) && m.unify(goal[0], Term::small(index + 1));
}

bool univ(Machine& m, Term goal) {
  const Term term = goal[0];
  if (term.is_var()) {
    const std::vector<Term> items = expect_list(goal[1]);
    if (items.empty()) throw domain_error("non_empty_list", nil);
    return m.unify(term, with_arguments(m.heap, items[0], std::span(items).subspan(1)));
  }
  if (!term.is_compound()) return m.unify(goal[1], m.heap.cons(term, nil));
  Term arguments = nil;
  for (std::size_t i = term.arity(); i-- > 0;) arguments = m.heap.cons(term[i], arguments);
  return m.unify(goal[1], m.heap.cons(term.name(), arguments));
}

bool are_variants(Machine& m, Term goal) {
  const Checkpoint scratch(m);
  const auto numbered = [&](Term term) {
    const Term copy = Copy(term).load(m.heap, m.solver);
    std::size_t count = 0;
    for (const Term var : variables_of(copy)) {
      m.unify(var, m.heap.make("$frame"_a, {Term::small(count++)}));
    }
    return copy.deref();
  };
  return compare(numbered(goal[0]), numbered(goal[1])) == 0;
}

void add_type_tests(const Registry& add) {
  const auto test = [&](std::string_view name, auto holds) {
    add(name, 1, [holds](Machine&, Term goal) { return std::invoke(holds, goal[0]); });
  };
  test("var", &Term::is_var);
  test("nonvar", [](Term term) { return !term.is_var(); });
  test("attvar", &Term::is_constrained);
  test("atom", [](Term term) { return term.is_atom() && term != nil; });
  test("number", &Term::is_number);
  test("integer", &Term::is_integer);
  test("rational", &Term::is_rational);
  test("float", &Term::is_float);
  test("atomic", &Term::is_atomic);
  test("compound", &Term::is_compound);
  test("callable", &Term::is_callable);
  test("string", [](Term term) { return term.is(Box::string); });
  test("is_list", [](Term term) { return skip_list(term).tail == nil; });
  test("ground", [](Term term) { return term.is_atomic() || variables_of(term).empty(); });
  test("cyclic_term", [](Term term) { return !unfolded_size(term); });
}

void add_comparisons(const Registry& add) {
  add.relations(
      {"==", "\\==", "@<", "@>", "@=<", "@>="},
      [](Machine&, Term a, Term b) -> std::partial_ordering { return compare(a, b) <=> 0; });
  add("compare", 3, [](Machine& m, Term goal) {
    const int order = compare(goal[1], goal[2]);
    return m.unify(goal[0], order < 0 ? "<"_a : order > 0 ? ">"_a : "="_a);
  });
  add("=@=", 2, are_variants);
}

}  // namespace

void add_terms(const Registry& add) {
  add_type_tests(add);
  add_comparisons(add);
  add("=", 2, [](Machine& m, Term goal) { return m.unify(goal[0], goal[1]); });
  add("functor", 3, functor);
  add("arg", 3, arg);
  add("=..", 2, univ);
  add("term_variables", 2,
      [](Machine& m, Term goal) { return m.unify(goal[1], m.heap.list(variables_of(goal[0]))); });
  add("copy_term", 2, [](Machine& m, Term goal) {
    return m.unify(goal[1], Copy(goal[0], m.solver).load(m.heap, m.solver));
  });
  add("copy_term_nat", 2,
      [](Machine& m, Term goal) { return m.unify(goal[1], Copy(goal[0]).load(m.heap, m.solver)); });
}

}  // namespace repl
