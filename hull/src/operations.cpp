// The operations of Polyhedron that are stated on its constraints, or on its generators.

#include <algorithm>

#include <clpq/polyhedron.hpp>
#include <clpq/renaming.hpp>

#include "axes.hpp"
#include "generated.hpp"
#include "generators.hpp"
#include "operand.hpp"
#include "terms.hpp"

namespace clpq {
namespace {

using detail::axes;
using detail::axis;
using detail::require_axes;
using detail::require_dimension;

void require_within(const Expr& expr, std::size_t dimension) {
  for (const Var var : variables(expr)) detail::require_axis(var, dimension);
}

// The generators that it was made from, or null.
const detail::GeneratorList* given_generators(const Polyhedron& polyhedron) noexcept {
  const detail::Description* const description = detail::PolyhedronParts::description(polyhedron);
  return description != nullptr ? description->given() : nullptr;
}

Constraints concatenated(Constraints a, const Constraints& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

// The dimensions, with a new variable in place of each of `vars`.
Vars with_fresh(const Vars& vars, std::size_t dimension) {
  require_axes(vars, dimension);
  const Vars fresh = axes(vars.size(), dimension);
  Vars after = axes(dimension);
  for (std::size_t i = 0; i < vars.size(); ++i) after[vars[i].index()] = fresh[i];
  return after;
}

// The equations that give those new variables their values.
Constraints assignments(const Vars& vars, const std::vector<Expr>& values, std::size_t dimension) {
  require_dimension(vars.size(), values.size());
  Constraints equations;
  for (const Expr& value : values) {
    require_within(value, dimension);
    equations.push_back(value == axis(dimension + equations.size()));
  }
  return equations;
}

}  // namespace

bool Polyhedron::entails(const Constraint& constraint, const Control& control) const {
  if (constraint.relation() == Relation::not_equal)
    return constrain({!constraint}, control).is_empty();
  require_within(constraint.expr(), dimension_);
  return Polyhedron(axes(dimension_), {constraint}, control).includes(*this, control);
}

bool Polyhedron::contains(const Coordinates& point, const Control& control) const {
  require_dimension(dimension_, point.size());
  if (description_ && description_->only_generators() != nullptr) {
    detail::Monitor monitor(control, Phase::solving);
    if (const auto* const given = description_->generators_if_cheaper(1, monitor)) {
      const detail::Row row = detail::homogeneous(point, 1, Relation::greater_equal, monitor);
      return detail::generates(*given, {&row, 1}, dimension_, control);
    }
  }
  return std::ranges::all_of(listed(control), [&](const Constraint& each) {
    detail::heed(control);
    Rational value = each.expr().constant();
    for (const auto& [coefficient, var] : each.expr().terms())
      value += coefficient * point[var.index()];
    if (value.is_zero()) return !detail::is_strict(each);
    const Relation weak = value.sign() > 0 ? Relation::greater_equal : Relation::less_equal;
    const Relation strict = value.sign() > 0 ? Relation::greater : Relation::less;
    return each.relation() == weak || each.relation() == strict;
  });
}

Optimum Polyhedron::inf(const Expr& expr, const Control& control) const {
  require_within(expr, dimension_);
  if (const auto* const given = given_generators(*this); given != nullptr && expr.is_linear()) {
    detail::Monitor monitor(control, Phase::optimising);
    return detail::least_value(*given, expr, monitor);
  }
  Store store(control);
  Renaming copy(store);
  const Expr objective = store.simplify(copy(expr));
  if (!objective.is_linear()) throw NotLinear("the objective is not linear");
  return store.tell(copy(listed(control))) ? store.inf(objective) : Optimum{};
}

Optimum Polyhedron::sup(const Expr& expr, const Control& control) const {
  Optimum optimum = inf(-expr, control);
  optimum.value = -optimum.value;
  return optimum;
}

// It is bounded if its constraints, without their constants, leave only the origin.
bool Polyhedron::is_bounded(const Control& control) const {
  if (is_empty()) return true;
  detail::heed(control);
  if (const auto* const given = given_generators(*this))
    return given->all_of([](const detail::Row& each) { return !each.constant.is_zero(); });
  if (listed(control).size() < dimension_) return false;
  Constraints cone = listed(control);
  detail::close(cone);
  for (Constraint& each : cone) detail::Terms::constant(detail::Terms::expr(each)) = 0;
  Store store(control);
  Renaming copy(store);
  return store.tell(copy(std::move(cone))) && store.newly_ground().size() == dimension_;
}

std::size_t Polyhedron::affine_dimension(const Control& control) const {
  detail::heed(control);
  if (const auto* const given = given_generators(*this)) {
    detail::Monitor monitor(control, Phase::solving);
    return detail::affine_rank(*given, dimension_, monitor);
  }
  const auto equations =
      std::ranges::count(listed(control), Relation::equal, &Constraint::relation);
  return is_empty() ? 0 : dimension_ - static_cast<std::size_t>(equations);
}

Polyhedron Polyhedron::minkowski_sum(const Polyhedron& other, const Control& control) const {
  const std::size_t n = dimension_;
  require_dimension(n, other.dimension_);
  Constraints all =
      concatenated(listed(axes(n, n), control), other.listed(axes(n, 2 * n), control));
  for (std::size_t i = 0; i < n; ++i) all.push_back(axis(n + i) + axis(2 * n + i) == axis(i));
  return {axes(n), all, control};
}

Polyhedron Polyhedron::widen_up_to(const Polyhedron& next, const Constraints& thresholds,
                                   const Control& control) const {
  Constraints kept;
  for (const Constraint& each : thresholds) {
    if (each.relation() == Relation::not_equal) throw NotLinear("a threshold is a disequation");
    if (entails(each, control) && next.entails(each, control)) kept.push_back(each);
  }
  return widen(next, control).constrain(kept, control);
}

Polyhedron Polyhedron::assign(Var var, const Expr& value, const Control& control) const {
  return assign(Vars{var}, std::vector{value}, control);
}

Polyhedron Polyhedron::assign(const Vars& vars, const std::vector<Expr>& values,
                              const Control& control) const {
  return {with_fresh(vars, dimension_),
          concatenated(assignments(vars, values, dimension_), listed(control)), control};
}

Polyhedron Polyhedron::preimage(Var var, const Expr& value, const Control& control) const {
  return preimage(Vars{var}, std::vector{value}, control);
}

Polyhedron Polyhedron::preimage(const Vars& vars, const std::vector<Expr>& values,
                                const Control& control) const {
  return {axes(dimension_),
          concatenated(assignments(vars, values, dimension_),
                       listed(with_fresh(vars, dimension_), control)),
          control};
}

Polyhedron Polyhedron::forget(const Vars& vars, const Control& control) const {
  return {with_fresh(vars, dimension_), listed(control), control};
}

Polyhedron Polyhedron::remove_dimensions(const Vars& vars, const Control& control) const {
  Vars kept = with_fresh(vars, dimension_);
  std::erase_if(kept, [&](Var each) { return each.index() >= dimension_; });
  return project(kept, control);
}

Polyhedron Polyhedron::add_dimensions(std::size_t count, const Control& control) const {
  return product(universe(count), control);
}

Polyhedron Polyhedron::product(const Polyhedron& other, const Control& control) const {
  const Constraints shifted = other.listed(axes(other.dimension_, dimension_), control);
  return {axes(detail::total_dimension(dimension_, other.dimension_)),
          concatenated(listed(control), shifted), control};
}

}  // namespace clpq
