#include <clpq/polyhedron.hpp>

#include <algorithm>
#include <ostream>

#include <clpq/renaming.hpp>

#include "operand.hpp"
#include "paper.hpp"
#include "terms.hpp"

namespace clpq {
namespace {

Vars axes(std::size_t dimension) {
  if (dimension > UINT32_MAX) throw DimensionMismatch("the dimension exceeds 2^32 - 1");
  Vars vars;
  vars.reserve(dimension);
  for (std::uint32_t i = 0; i < dimension; ++i) vars.emplace_back(i);
  return vars;
}

void require_dimension(std::size_t expected, std::size_t found) {
  if (found == expected) return;
  throw DimensionMismatch("a polyhedron of dimension " + std::to_string(expected) + " meets " +
                          std::to_string(found) + " dimensions");
}

void require_axes(const Vars& vars, std::size_t dimension) {
  for (const Var var : vars) {
    if (var.index() < dimension && identical(var, Var(var.index()))) continue;
    throw UnknownVariable(to_string(Expr(var)) + " is not one of the " + std::to_string(dimension) +
                          " dimensions");
  }
  detail::require_distinct(vars);
}

std::optional<Constraints> convex_projection(const Vars& xs, const Constraints& constraints,
                                             const Control& control) {
  detail::require_distinct(xs);
  Store store(control);
  Renaming copy(store);
  const Vars copy_xs = copy(xs);
  Constraints convex = copy(constraints);
  detail::require_convex(store, convex, "the polyhedron");
  return detail::project(store, copy_xs, convex, axes(xs.size()));
}

// Testing a constraint for entailment is a linear program. Many in few dimensions are quicker to
// intersect with the polyhedron, which leaves only those that cut it.
constexpr std::size_t most_tested_singly = 32;

bool is_written_before(const Constraint& a, const Constraint& b) {
  return std::is_lt(a.relation() != b.relation() ? a.relation() <=> b.relation()
                                                 : compare(a.expr(), b.expr()));
}

Constraints missing_from(const Constraints& known, const Constraints& wanted) {
  std::vector<std::reference_wrapper<const Constraint>> sorted(known.begin(), known.end());
  std::ranges::sort(sorted, is_written_before);
  Constraints missing;
  for (const Constraint& each : wanted) {
    if (!std::ranges::binary_search(sorted, each, is_written_before)) missing.push_back(each);
  }
  return missing;
}

// The form that is nonnegative where an inequality holds.
Expr slack_of(const Constraint& inequality) {
  return inequality.relation() == Relation::less_equal ? -inequality.expr() : inequality.expr();
}

}  // namespace

Polyhedron::Polyhedron(std::size_t dimension, std::optional<Constraints> answer)
    : dimension_(dimension),
      is_empty_(!answer),
      constraints_(answer ? std::move(*answer) : Constraints{Expr(0) == 1}) {}

Polyhedron::Polyhedron(const Vars& xs, const Constraints& constraints, const Control& control)
    : Polyhedron(xs.size(), convex_projection(xs, constraints, control)) {}

Polyhedron Polyhedron::universe(std::size_t dimension) { return {dimension, Constraints()}; }
Polyhedron Polyhedron::empty(std::size_t dimension) { return {dimension, std::nullopt}; }

Constraints Polyhedron::constraints(const Vars& xs) const {
  require_dimension(dimension_, xs.size());
  Constraints named;
  named.reserve(constraints_.size());
  for (const Constraint& each : constraints_) {
    named.push_back(substitute(each, [&](Var var) { return xs[var.index()]; }));
  }
  return named;
}

bool Polyhedron::includes(const Polyhedron& other, const Control& control) const {
  require_dimension(dimension_, other.dimension_);
  Constraints open = missing_from(other.constraints_, constraints_);
  if (open.size() > most_tested_singly && dimension_ < open.size() / 4)
    open = missing_from(other.constraints_, meet(other, control).constraints_);
  if (open.empty()) return true;
  Store store(control);
  Renaming copy(store);
  return !store.tell(copy(other.constraints_)) || store.entailed_all(copy(std::move(open)));
}

// A closed polyhedron has exactly one list of constraints. One that is not closed may have several.
bool Polyhedron::equals(const Polyhedron& other, const Control& control) const {
  if (dimension_ != other.dimension_) return false;
  if (constraints_ == other.constraints_) return true;
  return std::ranges::any_of(constraints_, detail::is_strict) && includes(other, control) &&
         other.includes(*this, control);
}

Polyhedron Polyhedron::meet(const Polyhedron& other, const Control& control) const {
  require_dimension(dimension_, other.dimension_);
  Constraints both = constraints_;
  both.insert(both.end(), other.constraints_.begin(), other.constraints_.end());
  return {dimension_, clpq::project(axes(dimension_), both, control)};
}

Polyhedron Polyhedron::join(const Polyhedron& other, const Control& control) const {
  require_dimension(dimension_, other.dimension_);
  const Vars xs = axes(dimension_);
  return {dimension_, convex_hull(xs, constraints_, xs, other.constraints_, xs, control)};
}

// Keeps each constraint of the join that could replace one of this polyhedron's. Such a constraint
// is either tight on this whole polyhedron, or equals one of its facets within its affine hull.
Polyhedron Polyhedron::widen(const Polyhedron& next, const Control& control) const {
  Polyhedron joined = join(next, control);
  if (is_empty_) return joined;
  const Vars xs = axes(dimension_);
  Constraints closure = constraints_;
  detail::close(closure);
  closure = clpq::project(xs, closure, control).value();

  std::vector<Expr> solved(xs.begin(), xs.end());
  for (const Constraint& each : closure) {
    if (each.relation() == Relation::equal) solved[each.lhs().terms()[0].var.index()] = each.rhs();
  }
  std::ranges::sort(closure, is_written_before);
  Constraints& kept = joined.constraints_;
  std::erase_if(kept, [&](const Constraint& each) {
    detail::heed(control);
    const Expr reduced = substitute(slack_of(each), [&](Var var) { return solved[var.index()]; });
    if (reduced.is_constant()) return !reduced.constant().is_zero();
    return !std::ranges::binary_search(closure, detail::monic(reduced >= 0), is_written_before);
  });
  return joined;
}

Polyhedron Polyhedron::project(const Vars& kept, const Control& control) const {
  require_axes(kept, dimension_);
  return {kept.size(), detail::project(kept, constraints_, axes(kept.size()), control)};
}

Polyhedron Polyhedron::rename(const Vars& images, std::size_t dimension,
                              const Control& control) const {
  require_axes(images, dimension);
  return {dimension, clpq::project(axes(dimension), constraints(images), control)};
}

std::string to_string(const Polyhedron& polyhedron) {
  std::string text;
  for (const Constraint& each : polyhedron.constraints()) {
    text += (text.empty() ? "" : ", ") + to_string(each);
  }
  return '{' + text + '}';
}

std::ostream& operator<<(std::ostream& out, const Polyhedron& polyhedron) {
  return out << to_string(polyhedron);
}

}  // namespace clpq
