#pragma once

#include <pybind11/pybind11.h>

#include <optional>

#include <clpq/polyhedron.hpp>

namespace bind {

namespace py = pybind11;

/// Imports `name` from a module, and keeps it for as long as the process runs.
py::handle imported(const char* module, const char* name);

/// An int, Fraction, Decimal or string, exactly. Returns nothing for an object that is no number.
/// A float raises TypeError, unless `takes_floats`: it then stands for its shortest decimal.
std::optional<clpq::Rational> as_number(py::handle object, bool takes_floats = false);
/// The same, but any other object raises TypeError too.
clpq::Rational number_from(py::handle object, bool takes_floats = false);
/// A sequence of numbers, or an array.
clpq::Coordinates vector_from(py::handle sequence, bool takes_floats = false);
std::vector<clpq::Coordinates> vectors_from(py::handle sequence, bool takes_floats);

/// An int if the number is whole, and otherwise a Fraction.
py::object to_python(const clpq::Rational& number);
py::tuple to_python(const clpq::Coordinates& vector);

/// Such as "float".
std::string type_name(py::handle object);

}  // namespace bind
