#pragma once

#include <clpq/polyhedron.hpp>

#include "scope.hpp"

namespace bind {

/// A polyhedron, and the variables that stand for its dimensions.
struct PythonPolyhedron {
  clpq::Polyhedron value;
  py::tuple variables;
  /// Set if it was made from generators. A pickle then has these, so that pickling finds no facets.
  std::shared_ptr<const clpq::Generators> given{};
};

/// Over the variables x0, x1 and so on, unless `variables` has others.
PythonPolyhedron with_variables(clpq::Polyhedron value, py::handle variables = py::none());

}  // namespace bind
