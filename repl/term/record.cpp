#include "term/record.hpp"

#include <algorithm>

#include "term/inspect.hpp"

namespace repl {

Record::Record(Term term, Shape shape, std::vector<Term>& variables) {
  if (shape == Shape::tree) expect_unfoldable(term);
  struct Task {
    Term source;
    std::size_t target;
  };
  // A variable already numbered holds a header-tagged number, and the header of a compound or box
  // already copied holds its place in the record.
  Marks marks;
  variables.clear();
  if (term.is_compound()) cells_.reserve(term.arity() + 2);
  cells_.emplace_back();
  for (std::vector<Task> tasks{{term, 0}}; !tasks.empty(); poll()) {
    const Term source = tasks.back().source.deref();
    Term& target = cells_[tasks.back().target];
    tasks.pop_back();
    const std::size_t start = cells_.size();
    if (source.is_var()) {
      target = Term(Tag::slot, variables.size());
      marks.set(source.cell(), Term(Tag::header, variables.size()));
      variables.push_back(source);
    } else if (source.tag() == Tag::header) {
      target = Term(Tag::slot, source.payload());
    } else if (source.is_atom() || source.is_small()) {
      target = source;
    } else if (source.cell()->tag() == source.tag()) {
      target = *source.cell();
    } else {
      target = Term(source.tag(), start);
      const std::size_t size = source.is_compound() ? source.arity() : source.cell()->raw_words();
      cells_.insert(cells_.end(), source.cell(), source.cell() + 1 + size);
      for (std::size_t i = source.is_compound() ? size : 0; i > 0; --i) {
        tasks.push_back({Term::ref(source.cell() + i), start + i});
      }
      if (shape == Shape::graph) marks.set(source.cell(), Term(source.tag(), start));
    }
  }
  variable_count_ = variables.size();
}

/// Where the subterm of a tree that begins at `start` ends: with the block of its last argument
/// that has one, and so on down.
std::size_t Record::end_of(std::size_t start) const {
  const auto has_block = [](Term cell) { return cell.is_compound() || cell.tag() == Tag::box; };
  while (cells_[start].tag() == Tag::header) {
    const std::size_t arity = arity_of(Functor{cells_[start].word()});
    std::size_t last = start + arity;
    while (last > start && !has_block(cells_[last])) --last;
    if (last == start) return start + 1 + arity;
    start = cells_[last].payload();
  }
  return start + 1 + cells_[start].raw_words();
}

Term Record::load(Heap& heap, Term cell, Term* values) const {
  if (cell.tag() == Tag::slot) {
    Term& value = values[cell.payload()];
    return value ? value : value = heap.var();
  }
  if (cell.is_atom() || cell.is_small()) return cell;

  const std::size_t start = cell.payload();
  const std::size_t size = (cell == cells_[0] ? cells_.size() : end_of(start)) - start;
  const Term* from = &cells_[start];
  Term* to = heap.allocate(size);
  const std::uint64_t shift = Term::ref(to).word() - start * sizeof(Term);
  for (const Term* const end = from + size; from != end; ++from, ++to) {
    switch (from->tag()) {
      case Tag::compound:
      case Tag::box: *to = Term::from_word(from->word() + shift); break;
      case Tag::slot: {
        Term& value = values[from->payload()];
        if (!value) value = heap.var_for(to);
        *to = value;
        break;
      }
      case Tag::box_header: {
        const std::size_t words = from->raw_words();
        std::copy_n(from, words + 1, to);
        from += words;
        to += words;
        break;
      }
      default: *to = *from;
    }
  }
  return Term::from_word(cell.word() + shift);
}

}  // namespace repl
