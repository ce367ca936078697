// Global variables.

#include <map>

#include "builtins/builtins.hpp"

namespace repl {
namespace {

/// nb_setval/2 keeps a copy off the heap. b_setval/2 keeps the term itself, in an entry
/// Key-(Version-Value) of Machine::assignments. That entry hides the copy until backtracking
/// removes it, or until nb_setval/2 or nb_delete/1 starts a new version of the variable.
class Globals {
 public:
  void keep(Atom key, std::optional<Copy> copy) {
    Global& global = globals_[key];
    global.copy = std::move(copy);
    ++global.version;
  }

  void assign(Machine& m, Atom key, Term value) {
    const Term versioned = m.heap.make("-"_a, {Term::small(globals_[key].version), value});
    if (const Term entry = entry_for(m, key)) return m.bindings.set(entry.cell() + 2, versioned);
    m.bindings.set(m.assignments,
                   m.heap.cons(m.heap.make("-"_a, {key, versioned}), *m.assignments));
  }

  /// Returns no term for a variable without a value.
  Term value(Machine& m, Atom key) const {
    const auto found = globals_.find(key);
    if (found == globals_.end()) return {};
    const auto& [copy, version] = found->second;
    const Term entry = entry_for(m, key);
    if (entry && entry[1][0] == Term::small(version)) return entry[1][1];
    return copy ? copy->load(m.heap, m.solver) : Term();
  }

  /// Lists every key that has ever had a value.
  Term keys(Heap& heap) const {
    Term list = nil;
    for (const auto& [key, global] : globals_) list = heap.cons(key, list);
    return list;
  }

 private:
  struct Global {
    std::optional<Copy> copy;
    std::size_t version = 0;
  };

  static Term entry_for(const Machine& m, Atom key) {
    for (Term rest = *m.assignments; rest != nil; rest = rest[1]) {
      if (rest[0][0] == key) return rest[0];
    }
    return {};
  }

  std::map<Atom, Global> globals_;
};

}  // namespace

void add_globals(const Registry& add) {
  const auto globals = std::make_shared<Globals>();
  add("nb_setval", 2, [globals](Machine& m, Term goal) {
    globals->keep(expect_atom(goal[0]), Copy(goal[1], m.solver));
    return true;
  });
  add("nb_delete", 1, [globals](Machine&, Term goal) {
    globals->keep(expect_atom(goal[0]), std::nullopt);
    return true;
  });
  add("b_setval", 2, [globals](Machine& m, Term goal) {
    globals->assign(m, expect_atom(goal[0]), goal[1]);
    return true;
  });
  for (const std::string_view name : {"nb_getval", "b_getval"}) {
    add(name, 2, [globals](Machine& m, Term goal) {
      const Term value = globals->value(m, expect_atom(goal[0]));
      if (!value) throw existence_error("variable", goal[0]);
      return m.unify(goal[1], value);
    });
  }
  add("$global_keys", 1,
      [globals](Machine& m, Term goal) { return m.unify(goal[0], globals->keys(m.heap)); });
}

}  // namespace repl
