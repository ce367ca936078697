// Calling, throwing and collecting. The machine itself runs the connectives and the cut.

#include <algorithm>
#include <array>

#include "builtins/builtins.hpp"
#include "term/number.hpp"

namespace repl {
namespace {

bool call_with_arguments(Machine& m, Term goal) {
  const Term closure = expect_callable(unqualified(goal[0]));
  const std::size_t own = closure.arity(), extra = goal.arity() - 1;
  Term* const cells = m.heap.allocate(1 + own + extra);
  cells[0] = Term(closure.name() / (own + extra));
  for (std::size_t i = 0; i < own; ++i) cells[1 + i] = closure[i];
  for (std::size_t i = 0; i < extra; ++i) cells[1 + own + i] = goal[1 + i];
  m.call(Term::pointer(Tag::compound, cells));
  return true;
}

/// There are no modules, but lists:append/3 still means the library's own.
bool call_qualified(Machine& m, Term goal) {
  static constexpr std::array<std::string_view, 4> own{"system", "lists", "apply", "clpq"};
  const bool is_own = std::ranges::count(own, text_of(expect_atom(goal[0]))) > 0;
  m.call(goal[1], is_own ? Layer::library : Layer::program);
  return true;
}

bool between(Machine& m, Term goal) {
  const Term low = goal[0], high = goal[1];
  const bool is_endless = high == "inf"_a || high == "infinite"_a;
  if (!low.is_integer()) throw type_error("integer", low);
  if (!is_endless && !high.is_integer()) throw type_error("integer", high);
  const auto against_high = [&](Term value) {
    return is_endless ? -1 : compare_numbers(value, high);
  };
  if (!goal[2].is_var()) {
    if (!goal[2].is_integer()) throw type_error("integer", goal[2]);
    return compare_numbers(low, goal[2]) <= 0 && against_high(goal[2]) <= 0;
  }
  // The choice point comes first, so that backtracking reclaims a boxed value.
  const std::size_t count = m.take_retry().count;
  const auto value = [&] {
    return low.is_small()
               ? make_integer(m.heap, low.small_value() + static_cast<std::int64_t>(count))
               : make_integer(m.heap, to_mpz(low) + count);
  };
  Term* const top = m.heap.top();
  const int order = against_high(value());
  m.heap.truncate(top);
  if (order < 0) m.retry_with({count + 1});
  return order <= 0 && m.unify(goal[2], value());
}

std::vector<Copy>& current_bag(Machine& m) {
  if (m.bags.empty()) throw existence_error("findall_bag", nil);
  return m.bags.back();
}

bool close_bag(Machine& m, Term goal) {
  const std::vector<Copy> bag = std::move(current_bag(m));
  m.bags.pop_back();
  std::vector<Term> items;
  items.reserve(bag.size());
  for (const Copy& copy : bag) items.push_back(copy.load(m.heap, m.solver));
  return m.unify(goal[0], m.heap.list(items, goal[1]));
}

}  // namespace

void add_control(const Registry& add) {
  add("call", 1, [](Machine& m, Term goal) {
    m.call(expect_callable(goal[0]));
    return true;
  });
  for (std::size_t arity = 2; arity <= 11; ++arity) add("call", arity, call_with_arguments);
  add(":", 2, call_qualified);
  add("catch", 3, [](Machine& m, Term goal) {
    m.call_protected(goal[0]);
    return true;
  });
  add("throw", 1, [](Machine& m, Term goal) -> bool {
    if (goal[0].is_var()) throw instantiation_error();
    throw Ball(Copy(goal[0], m.solver));
  });
  add("halt", 0, [](Machine&, Term) -> bool { throw Halt(std::nullopt); });
  add("halt", 1, [](Machine&, Term goal) -> bool {
    throw Halt(static_cast<int>(expect_integer(goal[0]) & 0xFF));
  });
  add("between", 3, between);
  add("$choices", 1,
      [](Machine& m, Term goal) { return m.unify(goal[0], Term::small(m.choice_count())); });
  add("$open_bag", 0, [](Machine& m, Term) {
    m.bags.emplace_back();
    return true;
  });
  add("$add_to_bag", 1, [](Machine& m, Term goal) {
    current_bag(m).emplace_back(goal[0], m.solver);
    return true;
  });
  add("$close_bag", 2, close_bag);
}

}  // namespace repl
