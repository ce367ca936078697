// is/2 and the comparisons of numbers.

#include <cmath>
#include <cstring>

#include "builtins/builtins.hpp"
#include "builtins/functions.hpp"
#include "syntax/unicode.hpp"
#include "term/number.hpp"

namespace repl {
namespace {

/// Keeps `value` and frees all else from `top` up, so that a long sum needs no more room than its
/// result.
Term keep_only(Heap& heap, Term* top, Term value) {
  heap.truncate(top);
  if (value.is_small() || value.cell() < top) return value;
  const std::size_t size = 1 + value.cell()->raw_words();
  std::memmove(heap.allocate(size), value.cell(), size * sizeof(Term));
  return Term::pointer(Tag::box, top);
}

bool is_nan(Term number) { return number.is_float() && std::isnan(number.float_value()); }

std::partial_ordering compare_values(Machine& m, Term a, Term b) {
  const Term x = evaluate(m, a), y = evaluate(m, b);
  if (is_nan(x) || is_nan(y)) return std::partial_ordering::unordered;
  // A fraction meets a float as a float, so that 1r10 =:= 0.1, as in a constraint.
  const auto is_mixed = [](Term exact, Term other) {
    return exact.is(Box::fraction) && other.is_float() && std::isfinite(other.float_value());
  };
  if (is_mixed(x, y) || is_mixed(y, x)) return to_double(x) <=> to_double(y);
  return compare_numbers(x, y) <=> 0;
}

}  // namespace

Term evaluate(Machine& m, Term term) {
  if (term.is_number()) return term;
  struct Open {
    Term compound;
    Term first;  // the value of its first argument, once known
    Term* top;
  };
  static std::vector<Open> open;  // kept for its capacity
  open.clear();
  for (CycleGuard guard(term);;) {
    for (; term.is_compound() && term.arity() <= 2 && !term.is_cons(); guard.step()) {
      open.push_back({term, {}, m.heap.top()});
      term = term[0];
    }
    if (term.is_cons() && term[1] == nil && term[0].is_small()) term = term[0];
    if (term.is(Box::string) && count_characters(term.string_value()) == 1)
      term = Term::small(to_codes(term.string_value())[0]);
    if (term.is_atom() && term != nil) term = apply_function(m, term.functor(), {}, {});
    if (!term.is_number()) {
      throw type_error("evaluable", term.is_compound() ? m.heap.indicator(term.functor()) : term);
    }
    for (; !open.empty() && (open.back().first || open.back().compound.arity() == 1);
         open.pop_back()) {
      const auto& [compound, first, top] = open.back();
      term = first ? apply_function(m, compound.functor(), first, term)
                   : apply_function(m, compound.functor(), term, {});
      term = keep_only(m.heap, top, term);
      poll();
    }
    if (open.empty()) return term;
    open.back().first = term;
    term = open.back().compound[1];
  }
}

void add_arithmetic(const Registry& add) {
  add("is", 2, [](Machine& m, Term goal) { return m.unify(goal[0], evaluate(m, goal[1])); });
  add.relations({"=:=", "=\\=", "<", ">", "=<", ">="}, compare_values);
}

}  // namespace repl
