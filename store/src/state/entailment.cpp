#include "entailment.hpp"

#include <algorithm>

#include "../nonlinear/normal_form.hpp"

namespace clpq::detail {
namespace {

// Whether the waiting constraints on the same polynomial as `own` together allow it no sign. They
// may name other variables, which the solver makes equal to those of `own`.
bool contradicts_another(Propagator& store, const Residual& own, Monitor& monitor) {
  if (own.vars.empty()) return false;
  Solver& solver = store.solver();
  const auto may_equal_own = [&](Var var) {
    for (const Var each : {var, own.watched.back()}) solver.observe(col_of(each), monitor);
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

bool is_impossible(Propagator& store, const Constraints& constraints, Monitor& monitor) {
  return is_refuted(store, monitor, [&] { return store.tell(constraints, {}, monitor); });
}

// Whether `normal` adds up absolute values, even powers and even roots, and a number, with no
// minus.
bool is_evidently_nonnegative(const Expr& normal) {
  const auto is_nonnegative = [](const NonlinearTerm& term) {
    const Expr& last = term.arguments().back();
    const bool is_even_power =
        term.op() == Operator::power && last.is_constant() &&
        (is_even(last.constant().numerator()) || is_even(last.constant().denominator()));
    return term.coefficient().sign() >= 0 && (term.op() == Operator::abs || is_even_power);
  };
  return normal.terms().empty() && normal.constant().sign() >= 0 &&
         std::ranges::all_of(normal.nonlinear_terms(), is_nonnegative);
}

// Whether the store excludes the arguments at which a power or a tangent has no value. It takes for
// granted that the arguments have values.
bool has_arguments_in_domain(Propagator& store, const NonlinearTerm& call, Monitor& monitor) {
  const Expr& first = call.arguments().front();
  if (call.op() == Operator::tan) return is_impossible(store, {cos(first) == 0}, monitor);
  const Expr& exponent = call.arguments().back();
  const bool takes_negative_base =
      exponent.is_constant() && !is_even(exponent.constant().denominator());
  const bool has_good_sign = takes_negative_base || is_evidently_nonnegative(first) ||
                             is_impossible(store, {first < 0}, monitor);
  if (!has_good_sign) return false;
  return (is_evidently_nonnegative(first) && first.constant().sign() > 0) ||
         is_evidently_nonnegative(exponent) ||
         is_impossible(store, {first == 0, exponent < 0}, monitor);
}

// Whether a waiting constraint has the same call in it, and so asserts that it has a value.
bool is_asserted_defined(Propagator& store, const Expr& call, Monitor& monitor) {
  for (Waiting::Id id = 0; id < store.waiting().end(); ++id) {
    monitor.step();
    const Residual* const other = store.waiting()[id].residual.get();
    if (other == nullptr || is_rational_valued(other->constraint.expr())) continue;
    Expander expander = expander_for(variables(Constraints{call == 0, other->constraint}),
                                     store.solver(), Expander::Quotients::vouched_for, monitor);
    if (!expander.expand(other->constraint.expr())) continue;
    const ExprSet asserted = expander.partial_calls();
    const auto own = expander.expand(call);
    if (own && asserted.contains(expander.write(*own))) return true;
  }
  return false;
}

// The check of one divisor or call may assume that the calls inside it have values: if any part is
// undefined at a solution, then an innermost one is, and the check of that part fails.
bool has_value_everywhere(Propagator& store, const Expr& expr, Monitor& monitor) {
  Expander expander =
      expander_for(variables(expr), store.solver(), Expander::Quotients::fresh, monitor);
  const auto is_nonzero = [&](const Expr& divisor) {
    return is_refuted(store, monitor, [&] { return store.tell_normal(divisor == 0, monitor); });
  };
  const auto has_value = [&](const Expr& call) {
    return has_arguments_in_domain(store, call.nonlinear_terms()[0], monitor) ||
           is_asserted_defined(store, call, monitor);
  };
  return expander.expand(expr) && std::ranges::all_of(expander.divisors(), is_nonzero) &&
         std::ranges::all_of(expander.partial_calls(), has_value);
}

}  // namespace

// A disjunction is entailed when its negation fails. A disjunct that may be undefined has no
// negation to tell, and is left out. It needs a value only where the linear disjuncts are false.
bool entails_any(Propagator& store, std::span<const Constraint> constraints, Monitor& monitor) {
  Constraints negations;
  std::vector<const Constraint*> nonlinear;
  for (const Constraint& constraint : constraints) {
    if (constraint.expr().is_linear()) {
      negations.push_back(!constraint);
    } else {
      store.live_variables(constraint.expr());
      nonlinear.push_back(&constraint);
    }
  }
  return is_refuted(store, monitor, [&] {
    if (!store.tell(negations, {}, monitor)) return false;
    negations.clear();
    for (const Constraint* const constraint : nonlinear) {
      if (has_value_everywhere(store, constraint->expr(), monitor))
        negations.push_back(!*constraint);
    }
    return negations.empty() || store.tell(negations, {}, monitor);
  });
}

}  // namespace clpq::detail
