// A projection onto all variables gives the closure's equations and facets. That decides most
// constraints: each facet needs exactly one, and a weak inequality that is neither a facet nor
// tight everywhere is never needed. Only the others are tested in a store.

#include "irredundant.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include <clpq/renaming.hpp>

#include "operand.hpp"
#include "terms.hpp"

namespace clpq {
namespace detail {
namespace {

// While one half is tested the other is in the store, so each constraint is told only log n times.
void test_by_halves(std::span<const std::size_t> doubtful, const Constraints& constraints,
                    Store& store, std::vector<RowVerdict>& verdicts) {
  if (doubtful.size() == 1) {
    verdicts[doubtful[0]].is_needed = !store.entailed(constraints[doubtful[0]]);
    return;
  }
  const std::array halves{doubtful.first(doubtful.size() / 2),
                          doubtful.subspan(doubtful.size() / 2)};
  const Mark start = store.mark();
  for (std::size_t i = 0; i < 2; ++i) {
    Constraints others;
    for (const std::size_t position : halves[1 - i]) {
      if (verdicts[position].is_needed) others.push_back(constraints[position]);
    }
    std::ignore = store.tell(others);
    test_by_halves(halves[i], constraints, store, verdicts);
    store.undo(start);
  }
}

}  // namespace

std::optional<std::vector<RowVerdict>> drop_in_order(const Constraints& originals,
                                                     std::span<const std::size_t> order,
                                                     const Control& control) {
  Store store(control);
  Constraints constraints = Renaming(store)(originals);
  require_convex(store, constraints, "the list");
  const Vars vars = variables(constraints);
  Constraints closure = constraints;
  close(closure);
  const std::optional<Constraints> answer = clpq::project(vars, closure, control);
  if (!answer) return std::nullopt;
  std::vector<Expr> solved;  // By the variable's index.
  for (const Var var : vars) {
    if (solved.size() <= var.index()) solved.resize(1 + var.index());
    solved[var.index()] = var;
  }
  std::map<Constraint, std::optional<std::size_t>, WrittenBefore>
      facets;  // With the one that stays for each.
  for (const Constraint& each : *answer) {
    if (each.relation() == Relation::equal) {
      solved[Terms::subject(each)->index()] = each.rhs();
    } else {
      facets.emplace(monic(each), std::nullopt);
    }
  }

  // Each position has a rank, by which it is dropped later. One that is not in `order` has the
  // highest.
  std::vector<std::size_t> ranks(constraints.size(), SIZE_MAX);
  std::vector<RowVerdict> verdicts(constraints.size());
  for (std::size_t i = 0; i < order.size(); ++i) ranks[order[i]] = i;
  std::vector<bool> is_doubtful(constraints.size());
  for (std::size_t i = 0; i < constraints.size(); ++i) {
    heed(control);
    const bool is_equation = constraints[i].relation() == Relation::equal;
    const Expr form = substitute(closure[i].expr(), [&](Var var) { return solved[var.index()]; });
    const bool is_tight = form.is_constant() && form.constant().is_zero();
    if (is_tight && is_strict(constraints[i])) return std::nullopt;
    verdicts[i].is_implied_equality = is_tight && !is_equation && !closure[i].expr().is_constant();
    const auto facet =
        form.is_constant() ? facets.end() : facets.find(monic({form, closure[i].relation()}));
    is_doubtful[i] =
        is_tight || (!form.is_constant() && facet == facets.end() && is_strict(constraints[i]));
    verdicts[i].is_needed = is_doubtful[i] || ranks[i] == SIZE_MAX;
    if (facet == facets.end()) continue;
    const auto strength = [&](std::size_t at) {
      return std::pair(is_strict(constraints[at]), ranks[at]);
    };
    if (!facet->second || strength(i) > strength(*facet->second)) facet->second = i;
  }
  for (const auto& [facet, position] : facets) verdicts[position.value()].is_needed = true;

  std::vector<std::size_t> doubtful;
  std::ranges::copy_if(order, std::back_inserter(doubtful),
                       [&](std::size_t i) { return is_doubtful[i]; });
  if (doubtful.empty()) return verdicts;
  Constraints certain;
  for (std::size_t i = 0; i < constraints.size(); ++i) {
    if (verdicts[i].is_needed && (!is_doubtful[i] || ranks[i] == SIZE_MAX))
      certain.push_back(constraints[i]);
  }
  std::ignore = store.tell(certain);
  test_by_halves(doubtful, constraints, store, verdicts);
  return verdicts;
}

}  // namespace detail

std::optional<std::vector<std::size_t>> irredundant(const Constraints& constraints,
                                                    const Control& control) {
  std::vector<std::size_t> positions(constraints.size());
  std::iota(positions.rbegin(), positions.rend(), std::size_t{0});
  const auto verdicts = detail::drop_in_order(constraints, positions, control);
  if (!verdicts) return std::nullopt;
  std::ranges::reverse(positions);
  std::erase_if(positions, [&](std::size_t i) { return !(*verdicts)[i].is_needed; });
  return positions;
}

}  // namespace clpq
