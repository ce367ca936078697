#pragma once

#include <span>
#include <string>

#include <clpq/polyhedron.hpp>

namespace clpq {

struct Figure {
  std::string label;
  Polyhedron polyhedron;
};

/// An SVG document that shows polyhedra of two dimensions, with axes and a legend. A strict edge is
/// dashed, a corner that is left out is hollow, and an edge without end has an arrow. The texts are
/// in UTF-8. Throws DimensionMismatch.
[[nodiscard]] std::string draw_svg(std::span<const Figure> figures, const std::string& x_name,
                                   const std::string& y_name, const Control& control = {});

}  // namespace clpq
