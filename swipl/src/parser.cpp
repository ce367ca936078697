#include "parser.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include <clpq/error.hpp>

#include "vocabulary.hpp"

namespace swipl {
namespace {

using clpq::Expr;
using clpq::Rational;

template <class Meaning>
Meaning look_up(const std::vector<std::pair<functor_t, Meaning>>& table, term_t term,
                const char* type) {
  const auto found =
      std::ranges::find(table, functor_of(term), &std::pair<functor_t, Meaning>::first);
  if (found != table.end()) return found->second;
  PL_type_error(type, term);
  throw Raised();
}

}  // namespace

bool get_attribute(term_t variable, term_t attribute) {
  if (PL_get_attr(variable, attribute) == 0) return false;
  const term_t label = fresh();
  for (atom_t module = 0; PL_get_arg(1, attribute, label) != 0;) {
    const bool is_ours = PL_get_atom(label, &module) != 0 && module == words().module;
    if (PL_get_arg(is_ours ? 2 : 3, attribute, attribute) == 0) return false;
    if (is_ours) return true;
  }
  return false;
}

clpq::Var Parser::var_at(std::size_t slot) const {
  if (slot == 0 || (has_store_ && slot > vars_.size()))
    throw clpq::UnknownVariable("no variable has this slot");
  return has_store_ ? vars_[slot - 1] : clpq::Var(static_cast<std::uint32_t>(slot - 1));
}

clpq::Var Parser::var(term_t term) {
  const term_t part = fresh();
  if (!get_attribute(term, part)) must(PL_instantiation_error(term));
  const std::size_t slot = natural(argument(2, part));
  PL_reset_term_refs(part);
  return var_at(slot);
}

// A term that shares its parts may be huge as a tree, and a cyclic one has no end.
void Parser::step(term_t term) {
  constexpr std::size_t patience = 1 << 14;
  constexpr std::size_t most_steps = 5'000'000;
  if (++steps_ % patience != 0) return;
  must(PL_handle_signals() >= 0 ? TRUE : FALSE);
  if (std::has_single_bit(steps_) && PL_is_acyclic(term) == 0)
    must(PL_type_error("acyclic_term", term));
  if (steps_ > most_steps) must(PL_resource_error("clpq_expression_size"));
}

Expr Parser::expression(term_t term) { return sum({{term, 1}}); }

clpq::Constraints Parser::constraints(term_t list) {
  clpq::Constraints all;
  for (const term_t item : items_of(list)) {
    const clpq::Relation relation = look_up(words().relations, item, "clpq_constraint");
    const term_t left = argument(1, item);
    all.emplace_back(sum({{argument(2, item), -1}, {left, 1}}), relation);
    PL_reset_term_refs(left);
  }
  return all;
}

Expr Parser::sum(std::vector<Addend> unread) {
  Rational constant;
  std::vector<clpq::Term> linear;
  std::vector<Expr> others;
  while (!unread.empty()) {
    Addend addend = std::move(unread.back());
    unread.pop_back();
    const term_t term = addend.term;
    step(term);
    if (const functor_t head = functor_of(term); head == words().slot) {
      linear.push_back({std::move(addend.factor), var_at(natural(argument(1, term)))});
    } else if (head != 0) {
      if (!split(addend, head, unread)) others.push_back(call(term, head) * addend.factor);
    } else if (PL_is_variable(term) != 0) {
      linear.push_back({std::move(addend.factor), var(term)});
    } else if (const auto value = number_in(term)) {
      constant += addend.factor * *value;
    } else if (atom_t name = 0; accepts_atoms_ && PL_get_atom(term, &name) != 0) {
      const auto unused = static_cast<std::uint32_t>(UINT32_MAX - atoms_.size());
      linear.push_back(
          {std::move(addend.factor), clpq::Var(atoms_.try_emplace(name, unused).first->second)});
    } else {
      must(PL_type_error("clpq_expression", term));
    }
  }
  if (others.empty()) return {linear, std::move(constant)};
  others.emplace_back(linear, std::move(constant));
  return clpq::sum(others);
}

// Queues the parts of a sum, or of a product with a number. Returns false for any other term.
bool Parser::split(const Addend& addend, functor_t functor, std::vector<Addend>& unread) {
  const auto& [term, factor] = addend;
  const Vocabulary& known = words();
  if (functor == known.plus || functor == known.minus) {
    unread.push_back({argument(1, term), factor});
    unread.push_back({argument(2, term), functor == known.plus ? factor : -factor});
    return true;
  }
  if (functor == known.same || functor == known.opposite) {
    unread.push_back({argument(1, term), functor == known.same ? factor : -factor});
    return true;
  }
  if (functor != known.times && functor != known.over) return false;
  const std::array sides{argument(1, term), argument(2, term)};
  if (const auto right = number_in(sides[1]);
      right && (functor == known.times || !right->is_zero())) {
    unread.push_back(
        {sides[0], checked(functor == known.times ? factor * *right : factor / *right)});
    return true;
  }
  const auto left = functor == known.times ? number_in(sides[0]) : std::nullopt;
  if (left) unread.push_back({sides[1], checked(factor * *left)});
  return left.has_value();
}

Expr Parser::call(term_t term, functor_t functor) {
  const clpq::Operator op = look_up(words().operators, term, "clpq_expression");
  if (++depth_ > Expr::max_nesting)
    throw clpq::LimitExceeded(clpq::Limit::nesting, Expr::max_nesting);
  std::vector<Expr> operands;
  for (std::size_t i = 1; i <= PL_functor_arity(functor); ++i)
    operands.push_back(expression(argument(i, term)));
  --depth_;
  if (op != clpq::Operator::multiply && op != clpq::Operator::divide)
    return {op, std::move(operands)};
  Expr result =
      op == clpq::Operator::multiply ? operands[0] * operands[1] : operands[0] / operands[1];
  checked(result.constant());
  return result;
}

}  // namespace swipl
