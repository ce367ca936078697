#include "operand.hpp"

#include <clpq/renaming.hpp>

#include "linear.hpp"

namespace clpq::detail {

Operand prepare_operand(Store& store, const Vars& xs, const Constraints& cxs,
                        std::string_view role) {
  require_distinct(xs);
  Renaming apart(store);
  Operand operand{apart(xs), apart(cxs), false};
  require_convex(store, operand.constraints, role);
  operand.is_empty = !store.tell(operand.constraints);
  close(operand.constraints);
  return operand;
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
