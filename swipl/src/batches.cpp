// Lists of constraints, before and after the store sees them.

#include <map>
#include <set>

#include "bridge.hpp"

namespace swipl {
namespace {

// '$conjuncts'(+Formula, -Parts, -HasChoice) flattens the conjunctions at the top. HasChoice says
// if a part is a disjunction. The guard refuses a formula that is too large as a tree.
bool conjuncts(term_t first) {
  static const functor_t both = functor(",", 2);
  static const functor_t either = functor(";", 2);
  TermReader reader;
  TermReader::Guard guard = reader.guard(first);
  // Checks the size without keeping a reference for each node.
  std::vector<term_t> stack{PL_copy_term_ref(first)};
  bool has_choice = false;
  for (std::size_t height = 1; height > 0;) {
    const term_t top = stack[height - 1];
    const functor_t head = functor_of(top);
    if (PL_is_variable(top) != 0)
      must(PL_raise_exception(compound("instantiation_error", {compound("{}", {top}), number(1)})));
    if (head != both && head != either) {
      --height;
      continue;
    }
    guard.step();
    has_choice |= head == either;
    if (height == stack.size()) stack.push_back(fresh());
    must(PL_get_arg(1, top, stack[height++]));
    must(PL_get_arg(2, top, top));
  }

  const term_t rest = PL_copy_term_ref(first + 1);
  const term_t item = fresh();
  must(PL_put_term(stack[0], first));
  for (std::size_t height = 1; height > 0;) {
    const term_t top = stack[height - 1];
    if (functor_of(top) == both) {
      must(PL_get_arg(1, top, stack[height++]));
      must(PL_get_arg(2, top, top));
    } else {
      must(PL_unify_list(rest, item, rest));
      must(PL_unify(item, stack[--height]));
    }
  }
  return PL_unify_nil(rest) != 0 && PL_unify_bool(first + 2, has_choice ? TRUE : FALSE) != 0;
}

// '$strongest'(+Constraints, -Kept) drops the constraints that are repeated, that hold as numbers,
// or that a parallel inequality implies. Their variables have slots.
bool strongest(term_t first) {
  using clpq::Relation;
  const std::vector<term_t> items = items_of(first);
  const clpq::Constraints constraints = constraints_in(first);
  // The inequality is direction + constant >= 0, or > 0 if it is not weak.
  struct Bound {
    std::pair<clpq::Rational, bool> constant_and_is_weak;
    std::size_t position;
  };
  std::map<std::vector<std::pair<std::uint64_t, clpq::Rational>>, Bound> by_direction;
  std::set<std::string> others;
  std::vector<bool> is_kept(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    const clpq::Expr& expr = constraints[i].expr();
    const Relation relation = constraints[i].relation();
    const bool is_upper = relation == Relation::less || relation == Relation::less_equal;
    if (expr.is_constant()) {
      is_kept[i] = !terms::holds(expr.constant().sign(), relation);
    } else if (!expr.is_linear() || relation == Relation::equal ||
               relation == Relation::not_equal) {
      is_kept[i] = others.insert(to_string(constraints[i])).second;
    } else {
      const clpq::Expr scaled = expr / (abs(expr.terms()[0].coefficient) * (is_upper ? -1 : 1));
      const Bound own{
          {scaled.constant(), relation != Relation::less && relation != Relation::greater}, i};
      decltype(by_direction)::key_type direction;
      for (const auto& [coefficient, var] : scaled.terms())
        direction.emplace_back(var.id(), coefficient);
      const auto [best, is_new] = by_direction.try_emplace(std::move(direction), own);
      if (own.constant_and_is_weak < best->second.constant_and_is_weak) best->second = own;
    }
  }
  for (const auto& [direction, bound] : by_direction) is_kept[bound.position] = true;
  std::vector<term_t> kept;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (is_kept[i]) kept.push_back(items[i]);
  }
  return PL_unify(first + 1, list(kept)) != 0;
}

}  // namespace

void define_batches() {
  define<conjuncts>("$conjuncts", 3);
  define<strongest>("$strongest", 2);
}

}  // namespace swipl
