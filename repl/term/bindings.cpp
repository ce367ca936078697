#include "term/bindings.hpp"

namespace repl {

bool Bindings::unify_compounds(Term a, Term b) {
  return walk_pair(a, b, unify_stack_, [this](Term x, Term y) { return unify_leaves(x, y); });
}

/// Unifies two different terms that are not compounds of one functor.
bool Bindings::unify_leaves(Term a, Term b) {
  if (a.is_var() && b.is_var()) {
    // A plain variable gives way to a constrained one, and otherwise the younger to the older.
    const auto age = [](Term var) { return std::pair(!var.is_constrained(), var.cell()->word()); };
    if (age(a) < age(b)) std::swap(a, b);
  } else if (b.is_var()) {
    std::swap(a, b);
  } else if (!a.is_var()) {
    return same_box(a, b);
  }
  bind(a, b);
  return true;
}

bool Bindings::match(const Record& record, Term pattern, Term term, Term* values) {
  if (term.is_atom()) return true;
  for (match_stack_.clear();; match_stack_.pop_back()) {
    const std::size_t arity = term.arity();
    for (std::size_t i = 0; i < arity; ++i) {
      const Term wanted = record[pattern.payload() + 1 + i];
      const Term found = term[i];
      if (wanted.tag() == Tag::slot) {
        Term& value = values[wanted.payload()];
        if (!value)
          value = found;
        else if (!unify(value, found))
          return false;
      } else if (found.is_var()) {
        bind(found, record.load(heap_, wanted, values));
      } else if (wanted.is_compound()) {
        if (!found.is_compound() || *found.cell() != record[wanted.payload()]) return false;
        match_stack_.emplace_back(wanted, found);
      } else if (wanted.tag() == Tag::box ? !same_box(record.box_at(wanted), found)
                                          : wanted != found) {
        return false;
      }
    }
    if (match_stack_.empty()) return true;
    pattern = match_stack_.back().first;
    term = match_stack_.back().second;
  }
}

}  // namespace repl
