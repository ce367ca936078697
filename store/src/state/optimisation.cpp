#include "optimisation.hpp"

#include "waiting_search.hpp"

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
    return search_with_waiting(store, {form, cols, scale}, monitor);
  });
}

}  // namespace clpq::detail
