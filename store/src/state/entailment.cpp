#include "entailment.hpp"

#include <algorithm>

namespace clpq::detail {
namespace {

// Returns the signs that `relation` allows, as three bits: negative, zero and positive.
unsigned signs_allowed(Relation relation) noexcept {
  constexpr std::array signs{0b010U, 0b101U, 0b110U, 0b100U, 0b011U, 0b001U};
  return signs[static_cast<std::size_t>(relation)];
}

// Whether the waiting constraints on the same polynomial as `id` together allow it no sign.
bool contradicts_another(const Waiting& waiting, Waiting::Id id) {
  const Constraint* const own = waiting[id].constraint.get();
  if (own == nullptr) return false;
  const Vars vars = variables(own->expr());
  if (vars.empty()) return false;
  unsigned signs = signs_allowed(own->relation());
  waiting.for_each_on(col_of(vars.back()), [&](Waiting::Id other_id) {
    const Constraint& other = *waiting[other_id].constraint;
    if (identical(other.expr(), own->expr())) signs &= signs_allowed(other.relation());
  });
  return signs == 0;
}

// Whether tell() fails, or adds a waiting constraint that contradicts another. Undoes the tell.
template <class Tell>
bool is_refuted(Propagator& store, Tell tell) {
  const Trial trial(store);
  const Waiting::Id first = store.waiting().end();
  if (!tell()) return true;
  for (Waiting::Id id = first; id < store.waiting().end(); ++id) {
    if (contradicts_another(store.waiting(), id)) return true;
  }
  return false;
}

bool has_value_everywhere(Propagator& store, const Expr& expr, Monitor& monitor) {
  if (expr.is_linear()) return true;
  Expander expander = store.expander(monitor);
  if (!expander.expand(expr)) return false;
  return std::ranges::all_of(expander.divisors(), [&](const Expr& divisor) {
    return is_refuted(store, [&] { return store.tell_normal(divisor == 0, monitor); });
  });
}

}  // namespace

// A disjunction is entailed when its negation fails. A disjunct that might divide by zero has no
// negation to tell, and is left out.
bool entails_any(Propagator& store, std::span<const Constraint> constraints, Monitor& monitor) {
  Constraints negations;
  for (const Constraint& constraint : constraints) {
    if (has_value_everywhere(store, constraint.expr(), monitor)) negations.push_back(!constraint);
  }
  return is_refuted(store, [&] { return store.tell(negations, {}, monitor); });
}

}  // namespace clpq::detail
