// Global variables.

#include "builtins/builtins.hpp"

namespace repl {

void add_globals(const Registry& add) {
  const auto values = std::make_shared<std::unordered_map<Atom, Copy>>();
  add("nb_setval", 2, [values](Machine& m, Term goal) {
    values->insert_or_assign(expect_atom(goal[0]), Copy(goal[1], m.solver));
    return true;
  });
  add("nb_getval", 2, [values](Machine& m, Term goal) {
    const auto found = values->find(expect_atom(goal[0]));
    if (found == values->end()) throw existence_error("variable", goal[0]);
    return m.unify(goal[1], found->second.load(m.heap, m.solver));
  });
}

}  // namespace repl
