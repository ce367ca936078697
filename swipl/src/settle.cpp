// A test on numbers, or an equation for one plain variable, needs no store.

#include "vocabulary.hpp"

namespace swipl {
namespace {

using clpq::Rational;

// A small sum, as coefficient * variable + constant.
class Line {
 public:
  // Adds factor * term. Returns false if the result is no such sum.
  bool add(term_t term, const Rational& factor) {
    constexpr int most_steps = 64;
    if (++steps_ > most_steps) return false;
    if (PL_is_variable(term) != 0) {
      if (PL_is_attvar(term) != 0 || (variable_ != 0 && PL_compare(variable_, term) != 0))
        return false;
      variable_ = term;
      coefficient_ += factor;
      return true;
    }
    const functor_t head = functor_of(term);
    if (head == 0) {
      const auto value = number_in(term);
      if (value) constant_ += factor * *value;
      return value.has_value();
    }
    const Vocabulary& known = words();
    if (head == known.plus || head == known.minus) {
      return add(argument(1, term), factor) &&
             add(argument(2, term), head == known.plus ? factor : -factor);
    }
    if (head != known.times) return false;
    const term_t left = argument(1, term);
    const term_t right = argument(2, term);
    if (const auto value = number_in(left)) return add(right, checked(factor * *value));
    const auto value = number_in(right);
    return value && add(left, checked(factor * *value));
  }

  // Whether the sum stands in the relation to 0, once its variable is bound. Nothing if that takes
  // a store.
  std::optional<bool> settle(clpq::Relation relation) {
    using enum clpq::Relation;
    if (variable_ != 0) {
      if (relation != equal || coefficient_.is_zero()) return std::nullopt;
      must(PL_unify(variable_, number(checked(-constant_ / coefficient_))));
      return true;
    }
    if (constant_.is_zero())
      return relation == equal || relation == less_equal || relation == greater_equal;
    if (constant_.sign() < 0)
      return relation == not_equal || relation == less || relation == less_equal;
    return relation == not_equal || relation == greater || relation == greater_equal;
  }

 private:
  term_t variable_ = 0;
  Rational coefficient_;
  Rational constant_;
  int steps_ = 0;
};

std::optional<bool> settle_one(term_t constraint) {
  const functor_t head = functor_of(constraint);
  for (const auto& [functor, relation] : words().relations) {
    if (functor != head) continue;
    Line line;
    if (!line.add(argument(1, constraint), 1) || !line.add(argument(2, constraint), -1)) break;
    return line.settle(relation);
  }
  return std::nullopt;
}

// '$settle'(+Constraints, -Rest) deals with such constraints at the start of a list.
bool settle(term_t first) {
  const term_t rest = fresh();
  const term_t item = fresh();
  must(PL_put_term(rest, first));
  while (PL_get_head(rest, item) != 0) {
    const term_t scratch = fresh();
    const std::optional<bool> holds = settle_one(item);
    PL_reset_term_refs(scratch);
    if (!holds) break;
    if (!*holds) return false;
    must(PL_get_tail(rest, rest));
  }
  return PL_unify(first + 1, rest) != 0;
}

}  // namespace

void define_settle() { define<settle>("$settle", 2); }

}  // namespace swipl
