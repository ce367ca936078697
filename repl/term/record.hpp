#pragma once

#include <vector>

#include "term/heap.hpp"

namespace repl {

/// A term stored off the heap, where backtracking does not reach it. The cells are those of the
/// heap, but a pointer's payload is an index into the record, and variable number n is slot n.
/// Cell 0 is the root and the rest are in prefix order, so loading is one pass over an array.
class Record {
 public:
  enum class Shape : std::uint8_t {
    graph,  // keeps shared and cyclic subterms as they are
    tree,   // unfolds them, so that every subterm is one run of cells; a cycle is an error
  };

  /// `variables` receives the term's variables, in the order of their slots.
  Record(Term term, Shape shape, std::vector<Term>& variables);

  std::size_t variable_count() const { return variable_count_; }
  Term operator[](std::size_t index) const { return cells_[index]; }
  /// The box that a cell of the record points to.
  Term box_at(Term pointer) const { return Term::pointer(Tag::box, &cells_[pointer.payload()]); }

  /// Builds on the heap the term that `cell` stands for: the root, or any cell of a tree.
  /// `values` has an entry for each variable; an empty one is filled with a fresh variable.
  Term load(Heap& heap, Term cell, Term* values) const;

 private:
  std::size_t end_of(std::size_t start) const;

  std::vector<Term> cells_;
  std::size_t variable_count_ = 0;
};

}  // namespace repl
