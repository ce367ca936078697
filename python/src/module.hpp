#pragma once

#include "numbers.hpp"

// Each of these adds one subject to the module.

namespace bind {

void define_expressions(py::module_& module);
void define_settings(py::module_& module);
void define_store(py::module_& module);
void define_polyhedron(py::module_& module);
void define_functions(py::module_& module);

/// Sets Python's error from the exception that is being handled.
void raise_current() noexcept;

}  // namespace bind
