#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "term/pinned.hpp"
#include "term/poll.hpp"
#include "term/term.hpp"

// Questions about whole terms. None recurses, and each ends on cyclic terms.

namespace repl {

struct ListEnd {
  std::size_t length;
  Term tail;  // nil for a proper list, a variable for a partial one, a cell for a cyclic one
};
ListEnd skip_list(Term list);

/// The distinct variables, from left to right.
std::vector<Term> variables_of(Term term);
inline constexpr std::size_t max_unfolded_size = 250'000'000;
/// The compounds of a term, with a shared one counted each time, up to just past that maximum.
/// Nothing for a cyclic term.
std::optional<std::size_t> unfolded_size(Term term);
/// Throws for a term that is cyclic, or too large as a tree.
void expect_unfoldable(Term term);

bool same_box(Term a, Term b);
/// Negative, zero or positive, in the standard order of terms. Both must be dereferenced.
int compare(Term a, Term b);

/// Cells overwritten for the length of one traversal, to mark what it has seen.
class Marks : Pinned {
 public:
  ~Marks() {
    for (auto mark = saved_.rbegin(); mark != saved_.rend(); ++mark) *mark->first = mark->second;
  }

  void set(Term* cell, Term content) {
    saved_.emplace_back(cell, *cell);
    *cell = content;
  }

 private:
  std::vector<std::pair<Term*, Term>> saved_;
};

/// Lets a traversal that unfolds a term as a tree go unchecked while the term is small.
class CycleGuard {
 public:
  explicit CycleGuard(Term root) : root_(root) {}

  /// Call once for each compound. Throws as expect_unfoldable() does for the root.
  void step() {
    if (++steps_ % patience == 0) [[unlikely]]
      check();
  }

 private:
  static constexpr std::size_t patience = 4096;
  void check() const;

  Term root_;
  std::size_t steps_ = 0;
};

using TermPairs = std::vector<std::pair<Term, Term>>;

/// Walks two terms side by side, from left to right, through compounds of equal functor. Every
/// other pair that is not identical goes to `agree`, and the walk stops when that says false.
template <class Agree>
bool walk_pair(Term a, Term b, TermPairs& stack, Agree agree) {
  // A long walk merges the compounds that it meets, by pointing one header at the other, so that
  // cycles end and shared subterms are seen once.
  constexpr std::size_t patience = 256;
  const auto merged = [](Term term) {
    while (term.is_compound() && term.cell()->is_compound()) term = *term.cell();
    return term;
  };
  Marks marks;
  stack.clear();
  for (std::size_t steps = 0;;) {
    a = merged(a.deref());
    b = merged(b.deref());
    if (a == b) {
      // Nothing to look at.
    } else if (a.is_compound() && b.is(a.functor())) {
      for (std::size_t i = a.arity(); i > 0; --i) {
        stack.emplace_back(Term::ref(a.cell() + i), Term::ref(b.cell() + i));
      }
      if (++steps > patience) marks.set(a.cell(), b);
    } else if (!agree(a, b)) {
      return false;
    }
    if (stack.empty()) return true;
    a = stack.back().first;
    b = stack.back().second;
    stack.pop_back();
  }
}

}  // namespace repl
