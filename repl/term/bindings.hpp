#pragma once

#include <vector>

#include "term/inspect.hpp"
#include "term/record.hpp"

namespace repl {

/// Unification, with the trail that takes it back.
class Bindings {
 public:
  struct Change {
    Term* cell;
    Term old;
  };
  /// A constrained variable that was bound: its slot, and a value or another variable's slot.
  struct Wakeup {
    Term slot;
    Term value;
  };

  explicit Bindings(Heap& heap) : heap_(heap) {}

  /// Overwrites a cell until backtracking.
  void set(Term* cell, Term content) {
    if (cell < boundary) trail.push_back({cell, *cell});
    *cell = content;
  }
  void undo_to(std::size_t trail_size) {
    for (; trail.size() > trail_size; trail.pop_back()) *trail.back().cell = trail.back().old;
    wakeups.clear();
  }

  /// On failure some bindings may remain, for backtracking to undo.
  bool unify(Term a, Term b) {
    a = a.deref();
    b = b.deref();
    if (a.is_compound() && b.is_compound()) return unify_compounds(a, b);
    return a == b || unify_leaves(a, b);
  }
  /// Unifies a callable term with a cell of a record that has the same functor, and builds only
  /// the parts of the record that variables get bound to. `values` is as for Record::load.
  bool match(const Record& record, Term pattern, Term term, Term* values);

  std::vector<Change> trail;
  /// Cells from here up are younger than every choice point, and need no trail.
  const Term* boundary = nullptr;
  /// What the store has yet to be told.
  std::vector<Wakeup> wakeups;

 private:
  void bind(Term variable, Term value) {
    if (variable.is_constrained()) [[unlikely]] {
      wakeups.push_back({*variable.cell(), value.is_var() ? *value.cell() : value});
    }
    set(variable.cell(), value);
  }
  bool unify_compounds(Term a, Term b);
  bool unify_leaves(Term a, Term b);

  Heap& heap_;
  TermPairs unify_stack_;
  TermPairs match_stack_;
};

}  // namespace repl
