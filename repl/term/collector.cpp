#include "term/collector.hpp"

#include <vector>

namespace repl {
namespace {

/// Marks cell by cell in a bitmap. A cell's new place is the number of marks before it.
class Collector {
 public:
  Collector(Term* base, Term* top) : base_(base), top_(top), marks_(index_of(top) / 64 + 1) {}

  void mark_from(Term root) {
    for (stack_.push_back(root); !stack_.empty();) {
      const Term term = stack_.back();
      stack_.pop_back();
      if (!points_inside(term) || !mark(term.cell())) continue;
      Term* const cell = term.cell();
      if (term.is_var()) {
        stack_.push_back(*cell);
      } else if (term.is_compound()) {
        for (std::size_t i = term.arity(); i > 0; --i) {
          if (mark(cell + i)) stack_.push_back(cell[i]);
        }
      } else {
        for (std::size_t i = 1; i <= cell->raw_words(); ++i) mark(cell + i);
      }
    }
  }

  /// Moves the marked cells, and returns the new top.
  Term* slide() {
    counts_.reserve(marks_.size());
    std::size_t count = 0;
    for (const std::uint64_t word : marks_) {
      counts_.push_back(count);
      count += static_cast<std::size_t>(std::popcount(word));
    }
    Term* to = base_;
    std::size_t raw = 0;  // words left in the current box
    for (std::size_t block = 0; block < marks_.size(); ++block) {
      for (std::uint64_t word = marks_[block]; word != 0; word &= word - 1) {
        const Term cell = base_[block * 64 + static_cast<std::size_t>(std::countr_zero(word))];
        *to++ = raw > 0 ? cell : moved(cell);
        if (raw > 0)
          --raw;
        else if (cell.tag() == Tag::box_header)
          raw = cell.raw_words();
      }
    }
    return to;
  }

  bool is_garbage(Term term) const {
    return points_inside(term) &&
           (marks_[index_of(term.cell()) / 64] & bit(index_of(term.cell()))) == 0;
  }

  /// Returns where a term lies once slide() has run.
  Term moved(Term term) const {
    if (!points_inside(term)) return term;
    const std::size_t index = index_of(term.cell());
    const auto before =
        static_cast<std::size_t>(std::popcount(marks_[index / 64] & (bit(index) - 1)));
    return Term::pointer(term.tag(), base_ + counts_[index / 64] + before);
  }

 private:
  static std::uint64_t bit(std::size_t index) { return std::uint64_t{1} << index % 64; }
  std::size_t index_of(const Term* cell) const { return static_cast<std::size_t>(cell - base_); }
  bool points_inside(Term term) const {
    return term.tag() <= Tag::box && term.cell() >= base_ && term.cell() < top_;
  }

  /// Marks a cell, and returns false if it was marked already.
  bool mark(const Term* cell) {
    std::uint64_t& word = marks_[index_of(cell) / 64];
    const std::uint64_t before = std::exchange(word, word | bit(index_of(cell)));
    return before != word;
  }

  Term* base_;
  Term* top_;
  std::vector<std::uint64_t> marks_;
  std::vector<std::size_t> counts_;  // of the marks before each word
  std::vector<Term> stack_;
};

}  // namespace

void collect_garbage(Heap& heap, Term* base, std::span<Term* const> roots,
                     std::span<Term* const> weak_roots) {
  Collector collector(base, heap.top());
  for (const Term* const root : roots) collector.mark_from(*root);
  heap.truncate(collector.slide());
  for (Term* const root : roots) *root = collector.moved(*root);
  for (Term* const root : weak_roots)
    *root = collector.is_garbage(*root) ? Term() : collector.moved(*root);
}

}  // namespace repl
