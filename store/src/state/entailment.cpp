#include "entailment.hpp"

#include <algorithm>

#include "../nonlinear/normal_form.hpp"

namespace clpq::detail {
namespace {

// Returns the signs that `relation` allows, as three bits: negative, zero and positive.
unsigned signs_allowed(Relation relation) noexcept {
  constexpr std::array signs{0b010U, 0b101U, 0b110U, 0b100U, 0b011U, 0b001U};
  return signs[static_cast<std::size_t>(relation)];
}

// Whether the waiting constraints on the same polynomial as `own` together allow it no sign. They
// may name other variables, which the solver makes equal to those of `own`.
bool contradicts_another(Propagator& store, const Residual& own, Monitor& monitor) {
  if (own.vars.empty()) return false;
  Solver& solver = store.solver();
  const auto may_equal_own = [&](Var var) {
    return solver.fingerprint(col_of(var)) == solver.fingerprint(col_of(own.watched.back()));
  };
  unsigned signs = signs_allowed(own.constraint.relation());
  for (Waiting::Id id = 0; id < store.waiting().end() && signs != 0; ++id) {
    monitor.step();
    const Residual* const other = store.waiting()[id].residual.get();
    if (other == nullptr || other == &own || only_says_defined(other->constraint) ||
        std::ranges::none_of(other->vars, may_equal_own)) {
      continue;
    }
    Expander expander = expander_for(variables(Constraints{own.constraint, other->constraint}),
                                     solver, Expander::Quotients::vouched_for, monitor);
    const Constraint first = normal_form(own.constraint, expander);
    const Constraint second = normal_form(other->constraint, expander);
    if (!identical(first.expr(), second.expr())) continue;
    const bool is_mirrored = first.relation() != own.constraint.relation();
    signs &= signs_allowed(is_mirrored ? mirrored(second.relation()) : second.relation());
  }
  return signs == 0;
}

// Whether tell() fails, or adds a waiting constraint that contradicts another. Undoes the tell.
template <class Tell>
bool is_refuted(Propagator& store, Monitor& monitor, Tell tell) {
  const Trial trial(store);
  const Waiting::Id first = store.waiting().end();
  if (!tell()) return true;
  for (Waiting::Id id = first; id < store.waiting().end(); ++id) {
    const Residual* const added = store.waiting()[id].residual.get();
    if (added != nullptr && contradicts_another(store, *added, monitor)) return true;
  }
  return false;
}

bool has_value_everywhere(Propagator& store, const Expr& expr, Monitor& monitor) {
  if (expr.is_linear()) return true;
  Expander expander =
      expander_for(store.live_variables(expr), store.solver(), Expander::Quotients::fresh, monitor);
  const auto polynomial = expander.expand(expr);
  if (!polynomial || !expander.powers_missing_from(expander.write(*polynomial)).empty())
    return false;
  return std::ranges::all_of(expander.divisors(), [&](const Expr& divisor) {
    return is_refuted(store, monitor, [&] { return store.tell_normal(divisor == 0, monitor); });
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
  return is_refuted(store, monitor, [&] { return store.tell(negations, {}, monitor); });
}

}  // namespace clpq::detail
