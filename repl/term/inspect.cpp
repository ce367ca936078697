#include "term/inspect.hpp"

#include <algorithm>

#include "term/number.hpp"

namespace repl {
namespace {

/// Variable < number < string < atom < compound.
int rank(Term term) {
  if (term.is_var()) return 0;
  if (term.is_number()) return 1;
  if (term.is_atom()) return 3;
  return term.is_compound() ? 4 : 2;
}

/// Orders two terms without a look at their arguments.
int compare_tops(Term a, Term b) {
  if (rank(a) != rank(b)) return rank(a) - rank(b);
  if (a.is_var()) return a.cell() < b.cell() ? -1 : 1;
  if (a.is(Box::string)) return a.string_value().compare(b.string_value());
  if (a.is_number()) {
    if (const int order = compare_numbers(a, b)) return order;
    if (!a.is_float() || !b.is_float()) return b.is_float() - a.is_float();
    const auto sign_bit = [](Term zero) { return static_cast<int>(zero.cell()[1].word() >> 63); };
    return sign_bit(b) - sign_bit(a);
  }
  if (a.arity() != b.arity()) return a.arity() < b.arity() ? -1 : 1;
  return text_of(a.name()).compare(text_of(b.name()));
}

void push_arguments(std::vector<Term>& stack, Term compound) {
  for (std::size_t i = compound.arity(); i > 0; --i)
    stack.push_back(Term::ref(compound.cell() + i));
}

}  // namespace

ListEnd skip_list(Term list) {
  std::size_t length = 0;
  for (Term landmark; list.is_cons() && list != landmark; ++length) {  // Brent's cycle test
    if (std::has_single_bit(length)) landmark = list;
    list = list[1];
  }
  return {length, list};
}

std::vector<Term> variables_of(Term term) {
  std::vector<Term> variables;
  Marks seen;
  for (std::vector<Term> stack{term}; !stack.empty();) {
    term = stack.back().deref();
    stack.pop_back();
    if (term.is_var()) {
      variables.push_back(term);
      seen.set(term.cell(), nil);
    } else if (term.is_compound() && *term.cell() != nil) {
      push_arguments(stack, term);
      seen.set(term.cell(), nil);
    }
  }
  return variables;
}

std::optional<std::size_t> unfolded_size(Term term) {
  struct Open {
    Term compound;
    std::size_t arguments_left;
    std::size_t size;
  };
  // The header of a compound holds nil while it is open, and then its size.
  Marks marks;
  Term holder[] = {Term(nil.atom() / 1), term};
  std::vector<Open> open{{Term::pointer(Tag::compound, holder), 1, 0}};
  for (;;) {
    Open& top = open.back();
    if (top.arguments_left == 0) {
      if (open.size() == 1) return top.size;
      term = top.compound;
      *term.cell() = Term::small(top.size);
      open.pop_back();
    } else if (term = top.compound[--top.arguments_left]; !term.is_compound()) {
      continue;
    }
    const Term header = *term.cell();
    if (header == nil) return std::nullopt;
    if (header.is_small()) {
      open.back().size = std::min(open.back().size + header.payload(), max_unfolded_size + 1);
    } else {
      open.push_back({term, term.arity(), 1});
      marks.set(term.cell(), nil);
    }
  }
}

void expect_unfoldable(Term term) {
  const auto size = unfolded_size(term);
  if (!size) throw type_error("acyclic_term", term, "a cyclic term contains itself");
  if (*size <= max_unfolded_size) return;
  throw resource_error("term_size",
                       "with its shared parts written out, this term is past the limit of " +
                           std::to_string(max_unfolded_size) + " compounds");
}

bool same_box(Term a, Term b) {
  return a.tag() == Tag::box && b.tag() == Tag::box && *a.cell() == *b.cell() &&
         std::equal(a.cell(), a.cell() + 1 + a.cell()->raw_words(), b.cell());
}

int compare(Term a, Term b) {
  if (!a.is_compound() || !b.is_compound()) return a == b ? 0 : compare_tops(a, b);
  static TermPairs stack;  // kept for its capacity
  int order = 0;
  walk_pair(a, b, stack, [&](Term x, Term y) { return (order = compare_tops(x, y)) == 0; });
  return order;
}

void CycleGuard::check() const {
  poll();
  if (steps_ == patience) expect_unfoldable(root_);
}

}  // namespace repl
