// The operations of Polyhedron that are stated as a projection of constraints.

#include <algorithm>
#include <clpq/polyhedron.hpp>
#include <clpq/renaming.hpp>

#include "operand.hpp"
#include "terms.hpp"

namespace clpq {
namespace {

Var axis(std::size_t i) { return Var(static_cast<std::uint32_t>(i)); }

Vars axes_from(std::size_t first, std::size_t count) {
  Vars vars;
  for (std::size_t i = 0; i < count; ++i) vars.push_back(axis(first + i));
  return vars;
}

void require_within(const Vars& vars, std::size_t dimension) {
  for (const Var var : vars) {
    if (var.index() < dimension && identical(var, Var(var.index()))) continue;
    throw UnknownVariable(to_string(Expr(var)) + " is not one of the dimensions");
  }
}

void require_size(std::size_t expected, std::size_t found) {
  if (found == expected) return;
  throw DimensionMismatch("expected " + std::to_string(expected) + " dimensions, found " +
                          std::to_string(found));
}

Constraints concatenated(Constraints a, const Constraints& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

}  // namespace

Polyhedron Polyhedron::from_generators(std::size_t dimension, const Generators& generators,
                                       const Control& control) {
  if (generators == Generators{}) return empty(dimension);
  std::vector<Expr> sums(dimension);
  Constraints all;
  Expr total;
  std::size_t next = dimension;
  for (const auto* list : {&generators.vertices, &generators.rays, &generators.lines}) {
    for (const Coordinates& each : *list) {
      require_size(dimension, each.size());
      const Expr weight = axis(next++);
      for (std::size_t i = 0; i < dimension; ++i) sums[i] += each[i] * weight;
      if (list != &generators.lines) all.push_back(weight >= 0);
      if (list == &generators.vertices) total += weight;
    }
  }
  if (!generators.vertices.empty()) all.push_back(total == 1);
  for (std::size_t i = 0; i < dimension; ++i) all.push_back(sums[i] == axis(i));
  return {axes_from(0, dimension), all, control};
}

// The generators are the facets of the cone that the constraints generate.
Generators Polyhedron::generators(const Control& control) const {
  Generators result;
  if (is_empty()) return result;
  Generators dual;
  dual.rays.emplace_back(dimension() + 1)[0] = 1;
  for (const Constraint& each : constraints()) {
    const bool is_upper =
        each.relation() == Relation::less || each.relation() == Relation::less_equal;
    const Expr form = is_upper ? -each.expr() : each.expr();
    Coordinates row(dimension() + 1);
    row[0] = form.constant();
    for (const Term& term : form.terms()) row[1 + term.var.index()] = term.coefficient;
    (each.relation() == Relation::equal ? dual.lines : dual.rays).push_back(std::move(row));
  }
  const Polyhedron cone = from_generators(dimension() + 1, dual, control);
  for (const Constraint& each : cone.constraints()) {
    const Expr form = each.relation() == Relation::less_equal ? -each.expr() : each.expr();
    Coordinates row;
    Integer multiple = 1;
    for (std::size_t i = 0; i < dimension(); ++i) {
      multiple *= (row.emplace_back(form.coefficient(axis(i + 1))) * multiple).denominator();
    }
    const bool is_vertex = !form.coefficient(axis(0)).is_zero();
    if (!is_vertex) std::ranges::for_each(row, [&](Rational& number) { number *= multiple; });
    const bool is_line = each.relation() == Relation::equal;
    (is_vertex ? result.vertices : is_line ? result.lines : result.rays).push_back(row);
  }
  for (auto* list : {&result.vertices, &result.rays, &result.lines}) std::ranges::sort(*list);
  return result;
}

bool Polyhedron::entails(const Constraint& constraint, const Control& control) const {
  if (constraint.relation() == Relation::not_equal)
    return constrain({!constraint}, control).is_empty();
  return universe(dimension()).constrain({constraint}, control).includes(*this, control);
}

bool Polyhedron::contains(const Coordinates& point, const Control& control) const {
  return includes(from_generators(dimension(), {{point}}, control), control);
}

Optimum Polyhedron::inf(const Expr& expr, const Control& control) const {
  require_within(variables(expr), dimension());
  Store store(control);
  Renaming copy(store);
  return store.tell(copy(constraints())) ? store.inf(copy(expr)) : Optimum{};
}

Optimum Polyhedron::sup(const Expr& expr, const Control& control) const {
  Optimum optimum = inf(-expr, control);
  optimum.value = -optimum.value;
  return optimum;
}

bool Polyhedron::is_bounded(const Control& control) const {
  return is_empty() || std::ranges::all_of(axes_from(0, dimension()), [&](Var var) {
           return inf(var, control).has_value() && sup(var, control).has_value();
         });
}

std::size_t Polyhedron::affine_dimension(const Control&) const {
  if (is_empty()) return 0;
  return dimension() - static_cast<std::size_t>(std::ranges::count(constraints(), Relation::equal,
                                                                   &Constraint::relation));
}

Polyhedron Polyhedron::constrain(const Constraints& more, const Control& control) const {
  require_within(variables(more), dimension());
  return {axes_from(0, dimension()), concatenated(more, constraints()), control};
}

Polyhedron Polyhedron::join_all(std::size_t dimension, const std::vector<Polyhedron>& polyhedra,
                                const Control& control) {
  Polyhedron joined = empty(dimension);
  for (const Polyhedron& each : polyhedra) joined = joined.join(each, control);
  return joined;
}

Polyhedron Polyhedron::minkowski_sum(const Polyhedron& other, const Control& control) const {
  const std::size_t n = dimension();
  require_size(n, other.dimension());
  Constraints all =
      concatenated(constraints(axes_from(n, n)), other.constraints(axes_from(2 * n, n)));
  for (std::size_t i = 0; i < n; ++i) all.push_back(axis(n + i) + axis(2 * n + i) == axis(i));
  return {axes_from(0, n), all, control};
}

Polyhedron Polyhedron::widen_up_to(const Polyhedron& next, const Constraints& thresholds,
                                   const Control& control) const {
  Constraints kept;
  for (const Constraint& each : thresholds) {
    const Polyhedron half = universe(dimension()).constrain({each}, control);
    if (half.includes(*this, control) && half.includes(next, control)) kept.push_back(each);
  }
  return widen(next, control).constrain(kept, control);
}

Polyhedron Polyhedron::assign(Var var, const Expr& value, const Control& control) const {
  return assign(Vars{var}, std::vector{value}, control);
}

Polyhedron Polyhedron::assign(const Vars& vars, const std::vector<Expr>& values,
                              const Control& control) const {
  require_size(vars.size(), values.size());
  require_within(vars, dimension());
  detail::require_distinct(vars);
  Vars after = axes_from(0, dimension());
  Constraints all = constraints();
  for (std::size_t i = 0; i < vars.size(); ++i) {
    require_within(variables(values[i]), dimension());
    after[vars[i].index()] = axis(dimension() + i);
    all.push_back(values[i] == axis(dimension() + i));
  }
  return {after, all, control};
}

Polyhedron Polyhedron::preimage(Var var, const Expr& value, const Control& control) const {
  return preimage(Vars{var}, std::vector{value}, control);
}

Polyhedron Polyhedron::preimage(const Vars& vars, const std::vector<Expr>& values,
                                const Control& control) const {
  require_size(vars.size(), values.size());
  require_within(vars, dimension());
  detail::require_distinct(vars);
  Vars after = axes_from(0, dimension());
  Constraints all;
  for (std::size_t i = 0; i < vars.size(); ++i) {
    require_within(variables(values[i]), dimension());
    after[vars[i].index()] = axis(dimension() + i);
    all.push_back(values[i] == axis(dimension() + i));
  }
  return {axes_from(0, dimension()), concatenated(all, constraints(after)), control};
}

Polyhedron Polyhedron::forget(const Vars& vars, const Control& control) const {
  require_within(vars, dimension());
  detail::require_distinct(vars);
  Vars after = axes_from(0, dimension());
  for (const Var var : vars) after[var.index()] = axis(dimension() + var.index());
  return {after, constraints(), control};
}

Polyhedron Polyhedron::remove_dimensions(const Vars& vars, const Control& control) const {
  require_within(vars, dimension());
  detail::require_distinct(vars);
  Vars kept = axes_from(0, dimension());
  for (const Var var : vars) std::erase_if(kept, [&](Var each) { return identical(each, var); });
  return project(kept, control);
}

Polyhedron Polyhedron::add_dimensions(std::size_t count, const Control& control) const {
  return product(universe(count), control);
}

Polyhedron Polyhedron::product(const Polyhedron& other, const Control& control) const {
  const Constraints shifted = other.constraints(axes_from(dimension(), other.dimension()));
  return {axes_from(0, dimension() + other.dimension()), concatenated(constraints(), shifted),
          control};
}

}  // namespace clpq

// Equal sets have the same equations.
std::size_t std::hash<clpq::Polyhedron>::operator()(
    const clpq::Polyhedron& polyhedron) const noexcept {
  std::size_t sum = polyhedron.dimension();
  for (const clpq::Constraint& each : polyhedron.constraints()) {
    if (each.relation() == clpq::Relation::equal)
      sum += std::hash<clpq::Rational>()(each.expr().constant());
  }
  return sum;
}
