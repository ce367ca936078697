#include "module.hpp"

#include <clpq/polyhedron_file.hpp>

namespace bind {
namespace {

template <class Error>
bool raise_if(const clpq::Error& error, const char* name) {
  if constexpr (!std::same_as<Error, clpq::Error>) {
    if (dynamic_cast<const Error*>(&error) == nullptr) return false;
  }
  // A file's own bytes may stand in the message.
  const auto message = py::reinterpret_steal<py::object>(PyUnicode_DecodeUTF8(
      error.what(), static_cast<Py_ssize_t>(std::strlen(error.what())), "replace"));
  PyErr_SetObject(py::module_::import("clpq._errors").attr(name).ptr(), message.ptr());
  return true;
}

// A class comes before its base.
void raise_error(const clpq::Error& error) {
  std::ignore = raise_if<clpq::StaleMark>(error, "StaleMark") ||
                raise_if<clpq::UnknownVariable>(error, "UnknownVariable") ||
                raise_if<clpq::RepeatedTarget>(error, "RepeatedTarget") ||
                raise_if<clpq::GroundTarget>(error, "GroundTarget") ||
                raise_if<clpq::DimensionMismatch>(error, "DimensionMismatch") ||
                raise_if<clpq::NotLinear>(error, "NotLinear") ||
                raise_if<clpq::BadNumber>(error, "BadNumber") ||
                raise_if<clpq::DivisionByZero>(error, "DivisionByZero") ||
                raise_if<clpq::BadFile>(error, "BadFile") ||
                raise_if<clpq::UsageError>(error, "UsageError") ||
                raise_if<clpq::LimitExceeded>(error, "LimitExceeded") ||
                raise_if<clpq::DeadlineExceeded>(error, "DeadlineExceeded") ||
                raise_if<clpq::Error>(error, "Error");
}

}  // namespace

void raise_current() noexcept {
  try {
    try {
      throw;
    } catch (const clpq::Error& error) {
      raise_error(error);
    }
  } catch (py::error_already_set& error) {
    error.restore();
  } catch (const py::builtin_exception& error) {
    error.set_error();
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::length_error&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
}

}  // namespace bind

PYBIND11_MODULE(_core, module) {
  module.doc() = "The compiled part of clpq. Import its names from clpq.";
  pybind11::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const std::exception&) {
      bind::raise_current();
    }
  });
  bind::define_expressions(module);
  bind::define_settings(module);
  bind::define_store(module);
  bind::define_polyhedron(module);
  bind::define_functions(module);
}
