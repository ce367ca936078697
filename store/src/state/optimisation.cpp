// StoreState: infima.

#include "optimise.hpp"

#include "state.hpp"

namespace clpq::detail {

Expr StoreState::linear_objective(const Expr& objective, Monitor& monitor) const {
  Expr linear = simplify(objective, monitor);
  if (!linear.is_linear()) throw NotLinear("the objective is not linear");
  return linear;
}

Optimum StoreState::inf(const Expr& objective, const Vars& vertex_of) {
  leave_draft();
  Monitor monitor(control_, Phase::optimising);
  const Expr linear = linear_objective(objective, monitor);
  const Integer scale = common_denominator(linear);
  Optimum optimum = infimum(solver_, scaled_form(linear, scale), live(vertex_of), monitor);
  optimum.value /= scale;
  return optimum;
}

Optimum StoreState::bb_inf(const Vars& integers, const Expr& objective) {
  leave_draft();
  Monitor monitor(control_, Phase::branching);
  const Expr linear = linear_objective(objective, monitor);
  const Integer scale = common_denominator(linear);
  const Row form = scaled_form(linear, scale);
  const Cols cols = live(integers);

  // Branching grounds variables unseen, so every waiting constraint is woken for a candidate.
  const auto evaluate = [&](std::span<const Rational> values) -> Optimum {
    const Trial trial(*this);
    for (std::size_t i = 0; i < cols.size(); ++i) solver_.post(equation(cols[i], values[i]));
    if (!solver_.settle(monitor)) return {};
    for (Waiting::Id id = waiting_.end(); id-- > 0;) {
      if (waiting_[id].constraint && !wake(id, monitor)) return {};
    }
    return propagate(monitor) ? infimum(solver_, form, {}, monitor) : Optimum();
  };
  Optimum optimum = integer_infimum(solver_, form, cols, evaluate, monitor);
  optimum.value /= scale;
  return optimum;
}

}  // namespace clpq::detail
