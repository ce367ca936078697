#include "operand.hpp"

#include <algorithm>

#include <clpq/renaming.hpp>

#include "terms.hpp"

namespace clpq::detail {

Operand::Operand(const Vars& xs, const Constraints& cxs, std::string_view role, Store& store,
                 Constraints& list)
    : list_(&list), first_(list.size()), count_(cxs.size()) {
  require_distinct(xs);
  Renaming copy(store);
  vars_ = copy(xs);
  append_renamed(cxs, copy, list, 1, store.control());
  const std::span own = constraints();
  require_convex(store, own, role);
  if (std::ranges::none_of(own, is_strict)) return;
  if (!Store(store).tell(own)) std::ranges::fill(own, Expr(0) >= 1);
  close(own);
}

void require_same_length(const Vars& xs, const Vars& ys, const Vars& zs) {
  if (xs.size() == ys.size() && ys.size() == zs.size()) return;
  throw DimensionMismatch("the lists of variables differ in length: " + std::to_string(xs.size()) +
                          ", " + std::to_string(ys.size()) + " and " + std::to_string(zs.size()));
}

void require_convex(const Store& store, std::span<Constraint> constraints, std::string_view role) {
  for (std::size_t i = 0; i < constraints.size(); ++i) {
    Constraint& each = constraints[i];
    if (!each.expr().is_linear()) each = {store.simplify(each.expr()), each.relation()};
    const bool is_disequation = each.relation() == Relation::not_equal;
    if (each.expr().is_linear() && !is_disequation) continue;
    throw NotLinear("constraint " + std::to_string(i + 1) + " of " + std::string(role) +
                    (is_disequation ? " is a disequation" : " is not linear"));
  }
}

void close(std::span<Constraint> constraints) {
  for (Constraint& each : constraints) {
    if (each.relation() == Relation::less) each = {each.expr(), Relation::less_equal};
    if (each.relation() == Relation::greater) each = {each.expr(), Relation::greater_equal};
  }
}

}  // namespace clpq::detail
