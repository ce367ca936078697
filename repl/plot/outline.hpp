#pragma once

#include <array>
#include <optional>
#include <vector>

#include <clpq/polyhedron.hpp>

// The exact geometry of a polyhedron in the plane.

namespace repl {

using Point = std::array<clpq::Rational, 2>;

/// normal . point + offset >= 0, or > 0 if strict.
struct HalfPlane {
  Point normal;
  clpq::Rational offset;
  bool is_strict = false;

  clpq::Rational at(const Point& point) const {
    return normal[0] * point[0] + normal[1] * point[1] + offset;
  }
};

/// The points origin + t * direction, for t between two ends, of which a missing one is infinite.
struct Edge {
  Point origin;
  Point direction;
  bool is_strict;
  std::array<std::optional<clpq::Rational>, 2> ends{};

  Point at(const clpq::Rational& t) const {
    return {origin[0] + t * direction[0], origin[1] + t * direction[1]};
  }
  /// Keeps the part in the closure of each half-plane. False if at most one point is left.
  bool clip(const std::vector<HalfPlane>& sides);
};

struct Corner {
  Point point;
  bool is_included;
};

struct Outline {
  explicit Outline(const clpq::Polyhedron& polyhedron);

  /// The part of a convex polygon that lies in the closure.
  std::vector<Point> intersect(std::vector<Point> polygon) const;

  std::vector<HalfPlane> sides;
  std::vector<Edge> edges;
  std::vector<Corner> corners;
  bool is_empty;
  bool has_area;
  bool is_unbounded = false;
};

}  // namespace repl
