// Long integers cross in hexadecimal, which takes linear time and is free of Python's limit on
// digits.

#include "numbers.hpp"

#include <clpq/interop.hpp>

namespace bind {
namespace {

py::object checked(PyObject* result) {
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

clpq::Integer integer_from(py::handle object) {
  int overflow = 0;
  const long long word = PyLong_AsLongLongAndOverflow(object.ptr(), &overflow);
  if (word == -1 && PyErr_Occurred() != nullptr) throw py::error_already_set();
  if (overflow == 0) return word;
  return clpq::from_mpz(
      mpz_class(checked(PyNumber_ToBase(object.ptr(), 16)).cast<std::string>(), 0));
}

py::object to_int(const clpq::Integer& number) {
  if (const auto word = number.to_int64()) return py::int_(*word);
  return checked(PyLong_FromString(clpq::to_mpz(number).get_str(16).c_str(), nullptr, 16));
}

// The statics below are plain pointers: a guarded one could deadlock, as an import may release the
// GIL.
py::handle cached(PyObject*& slot, const char* module, const char* name) {
  if (slot == nullptr) slot = imported(module, name).ptr();
  return slot;
}

py::handle fraction_type() {
  static PyObject* type = nullptr;
  return cached(type, "fractions", "Fraction");
}

// An array gives its items as Python's own numbers.
py::object items_of(py::handle sequence) {
  if (py::isinstance<py::str>(sequence))
    throw py::type_error("expected a sequence, found a string");
  return py::hasattr(sequence, "tolist") ? sequence.attr("tolist")()
                                         : py::reinterpret_borrow<py::object>(sequence);
}

}  // namespace

py::handle imported(const char* module, const char* name) {
  return py::object(py::module_::import(module).attr(name)).release();
}

std::string type_name(py::handle object) { return Py_TYPE(object.ptr())->tp_name; }

std::optional<clpq::Rational> as_number(py::handle object, bool takes_floats) {
  static PyObject* decimal = nullptr;
  static PyObject* rational = nullptr;
  static PyObject* real = nullptr;
  if (PyLong_Check(object.ptr())) return integer_from(object);
  if (py::type::handle_of(object).is(fraction_type()) ||
      py::isinstance(object, cached(rational, "numbers", "Rational")))
    return clpq::Rational(integer_from(object.attr("numerator")),
                          integer_from(object.attr("denominator")));
  if (py::isinstance<py::str>(object) ||
      py::isinstance(object, cached(decimal, "decimal", "Decimal")))
    return clpq::Rational(py::str(object).attr("strip")().cast<std::string>());
  if (!py::isinstance(object, cached(real, "numbers", "Real"))) return std::nullopt;
  if (takes_floats)
    return clpq::Rational::from_decimal(py::float_(py::reinterpret_borrow<py::object>(object)));
  const auto text = py::str(object).cast<std::string>();
  throw py::type_error("the float " + text + " may not be the number that you mean; write '" +
                       text + "' or a Fraction, or convert it with clpq.rational(" + text + ")");
}

clpq::Rational number_from(py::handle object, bool takes_floats) {
  if (auto number = as_number(object, takes_floats)) return std::move(*number);
  throw py::type_error("expected an int, Fraction, Decimal or string, found " + type_name(object));
}

clpq::Coordinates vector_from(py::handle sequence, bool takes_floats) {
  clpq::Coordinates vector;
  for (const py::handle item : items_of(sequence))
    vector.push_back(number_from(item, takes_floats));
  return vector;
}

std::vector<clpq::Coordinates> vectors_from(py::handle sequence, bool takes_floats) {
  std::vector<clpq::Coordinates> vectors;
  for (const py::handle item : items_of(sequence))
    vectors.push_back(vector_from(item, takes_floats));
  return vectors;
}

py::object to_python(const clpq::Rational& number) {
  return number.is_integer()
             ? to_int(number.numerator())
             : fraction_type()(to_int(number.numerator()), to_int(number.denominator()));
}

py::tuple to_python(const clpq::Coordinates& vector) {
  py::tuple items(vector.size());
  for (std::size_t i = 0; i < vector.size(); ++i) items[i] = to_python(vector[i]);
  return items;
}

}  // namespace bind
