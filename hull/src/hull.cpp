// The program of Benoy, King and Mesnard, one function for each of its predicates.

#include <clpq/renaming.hpp>

#include "operand.hpp"
#include "paper.hpp"
#include "terms.hpp"

namespace clpq {
namespace detail {

bool tell_cs(Store& store, const Constraints& cs) { return store.tell(cs); }

PreparedDump prepare_dump(const Store& store, const Vars& xs, const Vars& ys) {
  PreparedDump prepared;
  prepared.targets.reserve(xs.size());
  prepared.names.reserve(xs.size());
  for (std::size_t i = 0; i < xs.size(); ++i) {
    if (const auto value = store.value(xs[i])) {
      prepared.bindings.push_back(Constraint::definition(ys[i], *value));
    } else {
      prepared.targets.push_back(xs[i]);
      prepared.names.push_back(ys[i]);
    }
  }
  return prepared;
}

std::optional<Constraints> project(Store& store, const Vars& xs, const Constraints& cxs,
                                   const Vars& names) {
  expect_one_shot(store);
  if (!tell_cs(store, cxs)) return std::nullopt;
  auto [targets, free_names, bindings] = prepare_dump(store, xs, names);
  Constraints answer = store.dump(targets, free_names);
  if (bindings.empty()) return answer;
  std::ranges::move(answer, std::back_inserter(bindings));
  return std::move(bindings);
}

std::optional<Constraints> project(const Vars& xs, const Constraints& cxs, const Vars& names,
                                   const Control& control) {
  Store store(control);
  Renaming copy(store);
  const Vars copy_xs = copy(xs);
  Constraints copy_cxs;
  append_renamed(cxs, copy, copy_cxs, 0, control);
  return project(store, copy_xs, copy_cxs, names);
}

void mul_exp(Expr& expr, Var sigma) {
  Terms::add(expr, std::exchange(Terms::constant(expr), 0), sigma);
}

void scale(std::span<Constraint> cs, Var sigma) {
  for (Constraint& c : cs) mul_exp(Terms::expr(c), sigma);
}

void add_vect(const Vars& us, const Vars& vs, const Vars& ws, Constraints& lifted) {
  for (std::size_t i = 0; i < ws.size(); ++i) {
    Expr& sum = Terms::expr(lifted.emplace_back(us[i], Relation::equal));
    Terms::add(sum, 1, vs[i]);
    Terms::add(sum, -1, ws[i]);
  }
}

}  // namespace detail

std::optional<Constraints> project(const Vars& xs, const Constraints& cxs, const Control& control) {
  detail::require_distinct(xs);
  return detail::project(xs, cxs, xs, control);
}

std::optional<Constraints> convex_hull(const Vars& xs, const Constraints& cxs, const Vars& ys,
                                       const Constraints& cys, const Vars& zs,
                                       const Control& control) {
  using namespace detail;
  require_same_length(xs, ys, zs);
  require_distinct(zs);
  Store store(control);
  Constraints lifted;
  lifted.reserve(cxs.size() + cys.size() + 3 + zs.size());
  const Operand x(xs, cxs, "the first operand", store, lifted);
  const Var sigma1 = store.new_var();
  const Operand y(ys, cys, "the second operand", store, lifted);
  const Var sigma2 = store.new_var();
  const Vars ws = store.new_vars(zs.size());

  // The closure of the hull is the projection onto w of w = x + y with Ai*xi <= sigma_i*Bi.
  scale(x.constraints(), sigma1);
  scale(y.constraints(), sigma2);
  lifted.push_back(sigma1 >= 0);
  lifted.push_back(sigma2 >= 0);
  lifted.push_back(sigma1 + sigma2 == 1);
  add_vect(x.vars(), y.vars(), ws, lifted);
  std::optional<Constraints> hull = project(store, ws, lifted, zs);

  // An empty operand forces its sigma to zero, and may still have added rays.
  const std::optional<Rational> share = store.value(sigma1);
  if (!share) return hull;
  Store other(control);
  Constraints closure;
  const Operand only(*share == 1 ? xs : ys, *share == 1 ? cxs : cys, "", other, closure);
  return project(other, only.vars(), closure, zs);
}

}  // namespace clpq
