#pragma once

#include <array>
#include <optional>
#include <vector>

#include <clpq/polyhedron.hpp>

// The exact geometry of a polyhedron in the plane.

namespace clpq::detail {

using PlanePoint = std::array<Rational, 2>;

/// normal . point + offset >= 0, or > 0 if strict.
struct HalfPlane {
  PlanePoint normal;
  Rational offset;
  bool is_strict = false;

  Rational at(const PlanePoint& point) const {
    return normal[0] * point[0] + normal[1] * point[1] + offset;
  }
};

/// The points origin + t * direction, for t between two ends, of which a missing one is infinite.
struct Stretch {
  PlanePoint origin;
  PlanePoint direction;
  bool is_strict;
  std::array<std::optional<Rational>, 2> ends{};

  PlanePoint at(const Rational& t) const {
    return {origin[0] + t * direction[0], origin[1] + t * direction[1]};
  }
  /// Keeps the part in the closure of each half-plane. False if at most one point is left.
  bool clip(const std::vector<HalfPlane>& sides);
};

struct Corner {
  PlanePoint point;
  bool is_included;
};

struct Outline {
  Outline(const Polyhedron& polyhedron, const Control& control);

  /// The part of a convex polygon that lies in the closure.
  std::vector<PlanePoint> intersect(std::vector<PlanePoint> polygon, const Control& control) const;

  std::vector<HalfPlane> sides;
  std::vector<Stretch> edges;
  std::vector<Corner> corners;
  bool is_empty;
  bool has_area;
  bool is_unbounded = false;
};

}  // namespace clpq::detail
