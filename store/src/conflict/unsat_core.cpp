#include <clpq/unsat_core.hpp>

#include <clpq/renaming.hpp>

#include "conflict.hpp"

namespace clpq {

std::optional<std::vector<std::size_t>> unsat_core(const Constraints& constraints,
                                                   const Control& control) {
  Store store(control);
  std::vector<Constraints> singles;
  for (const Constraint& each : Renaming(store)(constraints)) {
    const Constraint simplified(store.simplify(each.expr()), each.relation());
    if (!simplified.expr().is_linear()) {
      throw NotLinear("constraint " + std::to_string(singles.size() + 1) + " is not linear");
    }
    singles.push_back({simplified});
  }
  return detail::minimal_groups(store, singles);
}

}  // namespace clpq
