#include "optimisation.hpp"

namespace clpq::detail {
namespace {

// Calls solve(form) on a whole multiple of the objective, and scales the optimum back.
template <class Solve>
Optimum optimise(Propagator& store, const Expr& objective, Monitor& monitor, Solve solve) {
  const Expr linear = store.simplify(objective, monitor);
  if (!linear.is_linear()) throw NotLinear("the objective is not linear");
  const Integer scale = common_denominator(linear);
  Optimum optimum = solve(scaled_form(linear, scale));
  optimum.value /= scale;
  return optimum;
}

}  // namespace

Optimum inf(Propagator& store, const Expr& objective, const Vars& vertex_of,
            const Control& control) {
  Monitor monitor(control, Phase::optimising);
  return optimise(store, objective, monitor, [&](const Row& form) {
    return store.solver().infimum(form, store.variables().live(vertex_of), monitor);
  });
}

Optimum bb_inf(Propagator& store, const Vars& integers, const Expr& objective,
               const Control& control) {
  Monitor monitor(control, Phase::branching);
  return optimise(store, objective, monitor, [&](const Row& form) {
    const Cols cols = store.variables().live(integers);
    const auto evaluate = [&](std::span<const Rational> values) -> Optimum {
      const Trial trial(store);
      if (!store.assign(cols, values, monitor)) return {};
      return store.solver().infimum(form, {}, monitor);
    };
    return store.solver().integer_infimum(form, cols, evaluate, monitor);
  });
}

}  // namespace clpq::detail
