#include "operand.hpp"

#include <clpq/renaming.hpp>

#include "linear.hpp"
#include "terms.hpp"

namespace clpq::detail {

Vars FreshVars::next(std::size_t count) {
  Vars vars(count, Var(0));
  for (Var& var : vars) var = next();
  return vars;
}

Operand::Operand(const Vars& xs, Constraints cxs, std::string_view role, FreshVars& fresh,
                 const Control& control) {
  require_distinct(xs);
  Store store(control);
  Renaming copy(store);
  vars = copy(xs);
  constraints = copy(std::move(cxs));
  const std::uint32_t first = std::exchange(fresh.count_, fresh.count_ + store.new_var().index());
  require_convex(store, constraints, role);
  is_empty = !store.tell(constraints);
  close(constraints);

  for (Var& var : vars) var = Var(first + var.index());
  for (Constraint& each : constraints) {
    for (Term& term : Terms::of(Terms::expr(each))) term.var = Var(first + term.var.index());
  }
}

void require_same_length(const Vars& xs, const Vars& ys, const Vars& zs) {
  if (xs.size() == ys.size() && ys.size() == zs.size()) return;
  throw DimensionMismatch("the lists of variables differ in length: " + std::to_string(xs.size()) +
                          ", " + std::to_string(ys.size()) + " and " + std::to_string(zs.size()));
}

void require_convex(const Store& store, Constraints& constraints, std::string_view role) {
  for (std::size_t i = 0; i < constraints.size(); ++i) {
    Constraint& each = constraints[i];
    if (!each.expr().is_linear()) each = {store.simplify(each.expr()), each.relation()};
    const bool is_disequation = each.relation() == Relation::not_equal;
    if (each.expr().is_linear() && !is_disequation) continue;
    throw NotLinear("constraint " + std::to_string(i + 1) + " of " + std::string(role) +
                    (is_disequation ? " is a disequation" : " is not linear"));
  }
}

void close(Constraints& constraints) {
  for (Constraint& each : constraints) {
    if (each.relation() == Relation::less) each = {each.expr(), Relation::less_equal};
    if (each.relation() == Relation::greater) each = {each.expr(), Relation::greater_equal};
  }
}

}  // namespace clpq::detail
