// The list predicates that gain from C++. The rest are in library/lists.pl.

#include <algorithm>

#include "builtins/builtins.hpp"
#include "term/number.hpp"

namespace repl {
namespace {

bool length(Machine& m, Term goal) {
  const Term size = goal[1];
  if (!size.is_var() && !size.is_integer()) throw type_error("integer", size);
  if (!size.is_var() && sign_of(size) < 0) throw domain_error("not_less_than_zero", size);
  const auto [known, tail] = skip_list(goal[0]);
  if (tail == nil) return m.unify(size, Term::small(known));
  if (!tail.is_var()) throw type_error("list", goal[0]);
  if (!size.is_var()) {
    if (!size.is_small() || size.payload() > m.heap.limit()) m.heap.overflow();
    return size.payload() >= known && m.unify(tail, m.heap.fresh_list(size.payload() - known));
  }
  if (tail == size) return false;
  const std::size_t more = m.take_retry().count;
  m.retry_with({more + 1});
  return m.unify(tail, m.heap.fresh_list(more)) && m.unify(size, Term::small(known + more));
}

bool numlist(Machine& m, Term goal) {
  const mpz_class low = to_mpz(goal[0]), high = to_mpz(goal[1]);
  if (high - low > m.heap.limit()) m.heap.overflow();
  Term list = nil;
  for (mpz_class next = high; next >= low; --next)
    list = m.heap.cons(make_integer(m.heap, next), list);
  return list != nil && m.unify(goal[2], list);
}

/// sort(Key, Order, List, Sorted), where key 0 is the whole item.
bool sort(Machine& m, Term goal) {
  const std::size_t key = expect_natural(goal[0]);
  const std::string_view order = text_of(expect_atom(goal[1]));
  const bool descends = order == "@>" || order == "@>=";
  const bool keeps_equals = order == "@=<" || order == "@>=";
  if (!descends && !keeps_equals && order != "@<") throw domain_error("order", goal[1]);
  std::vector<Term> items = expect_list(goal[2]);
  for (const Term item : key == 0 ? std::span<Term>() : items) {
    if (!item.is_compound()) throw type_error("compound", item);
    if (item.arity() < key) throw Error("existence_error", {intern("argument"), goal[0], item}, {});
  }
  const auto by_key = [&](Term a, Term b) {
    poll();
    return key == 0 ? compare(a, b) : compare(a[key - 1], b[key - 1]);
  };
  std::ranges::stable_sort(
      items, [&](Term a, Term b) { return (descends ? by_key(b, a) : by_key(a, b)) < 0; });
  if (!keeps_equals) {
    items.erase(
        std::unique(items.begin(), items.end(), [&](Term a, Term b) { return by_key(a, b) == 0; }),
        items.end());
  }
  return m.unify(goal[3], m.heap.list(items));
}

}  // namespace

void add_lists(const Registry& add) {
  add("length", 2, length);
  add("numlist", 3, numlist);
  add("sort", 4, sort);
  add("$list_tail", 2,
      [](Machine& m, Term goal) { return m.unify(goal[1], skip_list(goal[0]).tail); });
}

}  // namespace repl
