#pragma once

#include <span>
#include <string>

#include "plot/outline.hpp"

namespace repl {

struct Tick {
  clpq::Rational value;
  std::string label;
};

/// The part of one axis that is drawn.
struct Range {
  clpq::Rational low;
  clpq::Rational high;

  clpq::Rational width() const { return high - low; }
  /// Up to ten round values.
  std::vector<Tick> ticks() const;
};

using Window = std::array<Range, 2>;

/// A window that shows every corner, a stretch of every ray and line, and the origin if it is near.
Window window_around(std::span<const Outline> outlines);

}  // namespace repl
