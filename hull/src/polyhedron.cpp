#include <clpq/polyhedron.hpp>

#include <algorithm>
#include <ostream>
#include <tuple>

#include <clpq/renaming.hpp>

#include "axes.hpp"
#include "generated.hpp"
#include "operand.hpp"
#include "paper.hpp"
#include "terms.hpp"

namespace clpq {
namespace {

using detail::axes;
using detail::is_written_before;
using detail::require_axes;
using detail::require_dimension;

detail::Description::Shared described(std::size_t dimension, std::optional<Constraints> answer) {
  return answer ? detail::Description::of_constraints(dimension, std::move(*answer)) : nullptr;
}

detail::Description::Shared convex_projection(const Vars& xs, const Constraints& constraints,
                                              const Control& control) {
  detail::require_distinct(xs);
  Store store(control);
  Renaming copy(store);
  const Vars copy_xs = copy(xs);
  Constraints convex = copy(constraints);
  detail::require_convex(store, convex, "the polyhedron");
  return described(xs.size(), detail::project(store, copy_xs, convex, axes(xs.size())));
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
    : Polyhedron(dimension, described(dimension, std::move(answer))) {}

Polyhedron::Polyhedron(const Vars& xs, const Constraints& constraints, const Control& control)
    : Polyhedron(xs.size(), convex_projection(xs, constraints, control)) {}

Polyhedron Polyhedron::universe(std::size_t dimension) {
  return {dimension, std::optional(Constraints())};
}
Polyhedron Polyhedron::empty(std::size_t dimension) {
  return {dimension, detail::Description::Shared()};
}

const Constraints& Polyhedron::listed(const Control& control) const {
  static const Constraints impossible{Expr(0) == 1};
  return description_ ? description_->constraints(control) : impossible;
}

Constraints Polyhedron::listed(const Vars& xs, const Control& control) const {
  require_dimension(dimension_, xs.size());
  Constraints named = listed(control);
  for (Constraint& each : named)
    detail::rename_linear(each, [&](Var var) { return xs[var.index()]; });
  return named;
}

// Without limits, only an allocation can fail.
const Constraints& Polyhedron::constraints() const& noexcept {
  static const Control unlimited{
      .limits = {.number_bits = Integer::max_bits, .projection_size = SIZE_MAX}};
  return listed(unlimited);
}
Constraints Polyhedron::constraints(const Vars& xs) const { return listed(xs, {}); }
void Polyhedron::prepare(const Control& control) const { std::ignore = listed(control); }

bool Polyhedron::includes(const Polyhedron& other, const Control& control) const {
  require_dimension(dimension_, other.dimension_);
  if (other.is_empty() || is_empty() || description_ == other.description_)
    return other.is_empty() || !is_empty();
  detail::Monitor monitor(control, Phase::solving);
  if (description_->only_generators() != nullptr) {
    // A closed set includes another if it includes that one's closure.
    const auto few = other.description_->few_generators(monitor);
    if (const auto* const own =
            few ? description_->generators_if_cheaper(few->count, monitor) : nullptr)
      return detail::generates(*own, few->flat(), dimension_, control);
  }
  if (const auto known = other.description_->satisfies(description_->rows(monitor), monitor))
    return *known;
  Constraints open = missing_from(other.listed(control), listed(control));
  // Testing a constraint for entailment is a linear program. Many in few dimensions are quicker to
  // intersect with the polyhedron, which leaves only those that cut it.
  const detail::Policy& policy = policy_of(monitor);
  if (open.size() > policy.inclusion_programs &&
      open.size() > policy.inclusion_rows_per_dimension * dimension_) {
    choose(monitor, &detail::Counters::inclusions_by_meet, open.size(), " rows are open");
    open = missing_from(other.listed(control), meet(other, control).listed(control));
  }
  if (open.empty()) return true;
  Store store(control);
  Renaming copy(store);
  return !store.tell(copy(other.listed(control))) || store.entailed_all(copy(std::move(open)));
}

// A closed polyhedron has exactly one list of constraints. One that is not closed may have several.
bool Polyhedron::equals(const Polyhedron& other, const Control& control) const {
  if (dimension_ != other.dimension_ || is_empty() != other.is_empty()) return false;
  if (listed(control) == other.listed(control)) return true;
  return !description_->is_closed() && includes(other, control) && other.includes(*this, control);
}

Polyhedron Polyhedron::meet(const Polyhedron& other, const Control& control) const {
  require_dimension(dimension_, other.dimension_);
  if (is_empty() || other.is_empty()) return empty(dimension_);
  detail::Monitor monitor(control, Phase::projecting);
  const bool is_longer =
      description_->rows(monitor).size() >= other.description_->rows(monitor).size();
  const detail::Description& whole = *(is_longer ? *this : other).description_;
  const detail::Description& knife = *(is_longer ? other : *this).description_;
  if (auto piece = whole.cut(knife.rows(monitor), monitor)) return {dimension_, std::move(*piece)};
  Constraints both = listed(control);
  both.insert(both.end(), other.listed(control).begin(), other.listed(control).end());
  return {dimension_, clpq::project(axes(dimension_), both, control)};
}

Polyhedron Polyhedron::constrain(const Constraints& more, const Control& control) const {
  for (const Var var : variables(more)) detail::require_axis(var, dimension_);
  const auto is_linear = [](const Constraint& each) { return each.expr().is_linear(); };
  if (!is_empty() && std::ranges::all_of(more, is_linear)) {
    detail::Monitor monitor(control, Phase::projecting);
    if (auto piece = description_->cut(detail::rows_of(more, monitor), monitor))
      return {dimension_, std::move(*piece)};
  }
  Constraints both = more;
  both.insert(both.end(), listed(control).begin(), listed(control).end());
  return {axes(dimension_), both, control};
}

Polyhedron Polyhedron::join(const Polyhedron& other, const Control& control) const {
  require_dimension(dimension_, other.dimension_);
  if (is_empty() && (other.is_empty() || other.description_->is_closed())) return other;
  if (other.is_empty() && description_->is_closed()) return *this;
  detail::Monitor monitor(control, Phase::projecting);
  monitor.step();
  if (!is_empty() && !other.is_empty() &&
      description_->is_plainly_within(*other.description_, monitor))
    return other;
  if (auto own = is_empty() || other.is_empty() ? nullptr : description_->few_generators(monitor)) {
    if (auto more = other.description_->few_generators(monitor)) {
      choose(monitor, &detail::Counters::generator_joins, own->count, " and ", more->count,
             " generators are few");
      return {
          dimension_,
          detail::Description::of_generators(
              dimension_, detail::GeneratorList::joined(std::move(own), std::move(more)), monitor)};
    }
  }
  const Vars xs = axes(dimension_);
  return {dimension_, convex_hull(xs, listed(control), xs, other.listed(control), xs, control)};
}

// Generators are gathered for one conversion. The other operands are joined one by one.
Polyhedron Polyhedron::join_all(std::size_t dimension, const std::vector<Polyhedron>& polyhedra,
                                const Control& control) {
  detail::Monitor monitor(control, Phase::projecting);
  Polyhedron joined = empty(dimension);
  std::vector<detail::Row> generators;
  for (const Polyhedron& each : polyhedra) {
    require_dimension(dimension, each.dimension_);
    if (const auto few = each.is_empty() ? nullptr : each.description_->few_generators(monitor)) {
      std::ranges::move(few->flat(), std::back_inserter(generators));
    } else {
      joined = joined.join(each, control);
    }
  }
  if (generators.empty()) return joined;
  return joined.join(
      {dimension, detail::Description::of_generators(
                      dimension, detail::GeneratorList::of(std::move(generators)), monitor)},
      control);
}

// Keeps each constraint of the join that could replace one of this polyhedron's. Such a constraint
// is either tight on this whole polyhedron, or equals one of its facets within its affine hull.
Polyhedron Polyhedron::widen(const Polyhedron& next, const Control& control) const {
  Polyhedron joined = join(next, control);
  if (is_empty()) return joined;
  Constraints closure = join(empty(dimension_), control).listed(control);
  const Vars xs = axes(dimension_);
  std::vector<Expr> solved(xs.begin(), xs.end());
  for (const Constraint& each : closure) {
    if (each.relation() == Relation::equal)
      solved[detail::Terms::subject(each)->index()] = each.rhs();
  }
  std::ranges::sort(closure, is_written_before);
  Constraints kept = joined.listed(control);
  std::erase_if(kept, [&](const Constraint& each) {
    detail::heed(control);
    const Expr reduced = substitute(slack_of(each), [&](Var var) { return solved[var.index()]; });
    if (reduced.is_constant()) return !reduced.constant().is_zero();
    return !std::ranges::binary_search(closure, detail::monic(reduced >= 0), is_written_before);
  });
  return {dimension_, std::optional(std::move(kept))};
}

Polyhedron Polyhedron::project(const Vars& kept, const Control& control) const {
  require_axes(kept, dimension_);
  if (const auto* const given = is_empty() ? nullptr : description_->only_generators()) {
    detail::Monitor monitor(control, Phase::projecting);
    return {kept.size(), detail::Description::of_generators(
                             kept.size(), detail::shadow(*given, kept, monitor), monitor)};
  }
  return {kept.size(), detail::project(kept, listed(control), axes(kept.size()), control)};
}

Polyhedron Polyhedron::rename(const Vars& images, std::size_t dimension,
                              const Control& control) const {
  require_axes(images, dimension);
  return {dimension, clpq::project(axes(dimension), listed(images, control), control)};
}

std::string to_string(const Polyhedron& polyhedron) {
  polyhedron.prepare();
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

// Equal sets have the same equations and weak inequalities. Their strict ones may differ.
std::size_t std::hash<clpq::Polyhedron>::operator()(const clpq::Polyhedron& polyhedron) const {
  polyhedron.prepare();
  std::size_t total = polyhedron.dimension();
  for (const clpq::Constraint& each : polyhedron.constraints()) {
    if (clpq::detail::is_strict(each)) continue;
    std::size_t own = std::hash<clpq::Rational>()(each.expr().constant()) +
                      static_cast<std::size_t>(each.relation());
    for (const auto& [coefficient, var] : each.expr().terms())
      own = (own + var.index()) * clpq::detail::golden_ratio +
            std::hash<clpq::Rational>()(coefficient);
    total += (own ^ own >> 29) * clpq::detail::golden_ratio;
  }
  return total;
}
