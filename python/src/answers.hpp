#pragma once

// Between the library's results and the dataclasses of clpq/_results.py.

#include "scope.hpp"

namespace bind {

py::object result_class(const char* name);

py::object to_python(const clpq::Optimum& optimum);
/// labels[i] stands for clpq::Label{i}.
py::object to_python(const clpq::Certificate& certificate, Scope& scope, const py::list& labels);
/// Leaves out the labels.
clpq::Certificate certificate_from(py::handle object, Scope& scope);

}  // namespace bind
