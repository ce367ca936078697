#pragma once

#include <span>
#include <string>

#include "outline.hpp"

namespace clpq::detail {

struct Tick {
  Rational value;
  std::string label;
};

/// The part of one axis that is drawn.
struct Extent {
  Rational low;
  Rational high;

  Rational width() const { return high - low; }
  /// Up to ten round values.
  std::vector<Tick> ticks() const;
};

using Window = std::array<Extent, 2>;

/// A window that shows every corner, a stretch of every ray and line, and the origin if it is near.
Window window_around(std::span<const Outline> outlines);

}  // namespace clpq::detail
