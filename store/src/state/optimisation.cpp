#include "optimisation.hpp"

#include "../answer/dump.hpp"
#include "../nonlinear/relaxation.hpp"

namespace clpq::detail {
namespace {

// Calls solve(form, scale) on a whole multiple of the objective, and scales the optimum back.
template <class Solve>
Optimum optimise(Propagator& store, const Expr& objective, Monitor& monitor, Solve solve) {
  const Expr linear = store.simplify(objective, monitor);
  if (!linear.is_linear()) throw NotLinear("the objective is not linear");
  const Integer scale = common_denominator(linear, monitor);
  Optimum optimum = solve(scaled_form(linear, scale, monitor), scale);
  optimum.value /= scale;
  return optimum;
}

Constraints waiting_on(Propagator& store, const Row& objective, const Cols& integers,
                       Monitor& monitor) {
  if (!store.waiting().any()) return {};
  Component component = store.solver().component();
  for (const Entry& entry : objective.entries) component.visit(entry.col);
  for (const Col col : integers) component.visit(col);
  return gather(component, store.solver(), store.waiting(), monitor);
}

}  // namespace

Optimum inf(Propagator& store, const Expr& objective, const Vars& vertex_of,
            const Control& control) {
  Monitor monitor(control, Phase::optimising);
  return optimise(store, objective, monitor, [&](const Row& form, const Integer&) {
    return store.solver().infimum(form, store.variables().live(vertex_of), monitor);
  });
}

Optimum bb_inf(Propagator& store, const Vars& integers, const Expr& objective,
               const Control& control) {
  Monitor monitor(control, Phase::branching);
  return optimise(store, objective, monitor, [&](const Row& form, const Integer& scale) {
    const Cols cols = store.variables().live(integers);
    const Constraints nonlinear = waiting_on(store, form, cols, monitor);
    const auto infimum_at = [&](std::span<const Rational> values) -> Optimum {
      const Trial trial(store);
      if (!store.assign(cols, values, monitor)) return {};
      return store.solver().infimum(form, {}, monitor);
    };
    const auto relaxation = [&] {
      Rows rows;
      for (const Constraint& each : nonlinear)
        rows.append(relaxation_of(each, store.solver(), monitor));
      return rows;
    };
    IntegerGoal goal{form, scale, cols};
    if (!nonlinear.empty()) goal.beyond = {infimum_at, relaxation};
    return store.solver().integer_infimum(goal, monitor);
  });
}

}  // namespace clpq::detail
