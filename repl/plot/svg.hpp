#pragma once

#include <span>
#include <string>

#include <clpq/polyhedron.hpp>

namespace repl {

struct Figure {
  std::string label;
  clpq::Polyhedron polyhedron;  // of two dimensions
};

/// An SVG document with axes and a legend. A strict edge is dashed, a corner that is left out is
/// hollow, and an edge without end has an arrow.
std::string draw_svg(std::span<const Figure> figures, const std::string& x_name,
                     const std::string& y_name);

}  // namespace repl
