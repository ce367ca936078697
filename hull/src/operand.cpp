#include "operand.hpp"

#include <algorithm>

#include <clpq/renaming.hpp>

#include "terms.hpp"

namespace clpq::detail {

Operand::Operand(const Vars& xs, Constraints cxs, std::string_view role, Store& store) {
  require_distinct(xs);
  Renaming copy(store);
  vars = copy(xs);
  constraints = copy(std::move(cxs));
  require_convex(store, constraints, role);
  if (std::ranges::none_of(constraints, is_strict)) return;
  if (!Store(store).tell(constraints)) constraints = {Expr(0) >= 1};
  close(constraints);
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
