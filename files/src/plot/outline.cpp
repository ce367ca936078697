#include "outline.hpp"

#include <algorithm>
#include <set>

#include "terms.hpp"

namespace clpq::detail {

bool Stretch::clip(const std::vector<HalfPlane>& sides) {
  for (const HalfPlane& side : sides) {
    const Rational start = side.at(origin), slope = side.at(direction) - side.offset;
    if (slope.is_zero() && start.sign() < 0) return false;
    if (slope.is_zero()) continue;
    const Rational crossing = -start / slope;
    std::optional<Rational>& end = ends[slope.sign() > 0 ? 0 : 1];
    if (!end || (crossing - *end).sign() == slope.sign()) end = crossing;
  }
  return !ends[0] || !ends[1] || *ends[0] < *ends[1];
}

Outline::Outline(const Polyhedron& polyhedron, const Control& control)
    : is_empty(polyhedron.is_empty()), has_area(!is_empty) {
  if (is_empty) return;
  polyhedron.prepare();
  std::vector<Stretch> lines;
  for (const Constraint& constraint : polyhedron.constraints()) {
    using enum Relation;
    const Relation relation = constraint.relation();
    const Expr expr =
        relation == less || relation == less_equal ? -constraint.expr() : constraint.expr();
    const Rational a = expr.coefficient(Var(0)), b = expr.coefficient(Var(1));
    const Rational& c = expr.constant();
    const bool is_strict = relation == less || relation == greater;
    sides.push_back({{a, b}, c, is_strict});
    if (relation == equal) sides.push_back({{-a, -b}, -c});
    has_area &= relation != equal;
    const Rational nearest = -c / (a * a + b * b);
    lines.push_back({{a * nearest, b * nearest}, {b, -a}, is_strict});
  }

  // The constraints are irredundant, so each line touches the closure.
  std::set<PlanePoint> ends;
  is_unbounded = lines.empty();
  for (Stretch& line : lines) {
    heed(control);
    if (line.clip(sides)) edges.push_back(line);
    for (const std::optional<Rational>& end : line.ends) {
      if (end) ends.insert(line.at(*end));
      is_unbounded |= !end;
    }
  }
  for (const PlanePoint& point : ends) {
    heed(control);
    const auto excludes = [&](const HalfPlane& side) {
      return side.is_strict && side.at(point).is_zero();
    };
    corners.push_back({point, std::ranges::none_of(sides, excludes)});
  }
}

std::vector<PlanePoint> Outline::intersect(std::vector<PlanePoint> polygon,
                                           const Control& control) const {
  for (const HalfPlane& side : sides) {
    heed(control);
    std::vector<PlanePoint> kept;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const PlanePoint &from = polygon[i], &to = polygon[(i + 1) % polygon.size()];
      const Rational before = side.at(from), after = side.at(to);
      if (before.sign() >= 0) kept.push_back(from);
      if (before.sign() * after.sign() >= 0) continue;
      kept.push_back(
          Stretch{from, {to[0] - from[0], to[1] - from[1]}, false}.at(before / (before - after)));
    }
    polygon = std::move(kept);
  }
  return polygon;
}

}  // namespace clpq::detail
