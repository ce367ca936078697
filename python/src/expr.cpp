// The Python types Expr, Var and Constraint: their operators and attributes.

#include <pybind11/stl.h>

#include <array>

#include "module.hpp"
#include "symbols.hpp"

namespace bind {
namespace {

using clpq::Operator;
using clpq::Relation;

// Calls work() for a slot of a type. A null result means that the operands are of another type.
template <class Work>
PyObject* guarded(Work work) noexcept {
  try {
    py::object result = work();
    return result ? result.release().ptr() : py::handle(Py_NotImplemented).inc_ref().ptr();
  } catch (const std::exception&) {
    raise_current();
    return nullptr;
  }
}

template <class Combine>
PyObject* binary(PyObject* a, PyObject* b, Combine combine) noexcept {
  return guarded([&] {
    std::optional<Sum> left = as_sum(a);
    std::optional<Sum> right = left ? as_sum(b) : std::nullopt;
    return right ? make(combine(std::move(*left), std::move(*right))) : py::object();
  });
}

PyObject* add(PyObject* a, PyObject* b) noexcept { return binary(a, b, added); }

PyObject* subtract(PyObject* a, PyObject* b) noexcept {
  return binary(
      a, b, [](Sum left, const Sum& right) { return added(std::move(left), scaled(right, -1)); });
}

// The usual product, of a number and a variable, makes its one list at once.
PyObject* multiply(PyObject* a, PyObject* b) noexcept {
  if (PyLong_CheckExact(a) && is_var(b)) {
    return guarded([&] {
      Sum product = sum_from(b);
      if (((*product.list)[0].coefficient = number_from(a)).is_zero()) product = {};
      return make(std::move(product));
    });
  }
  return binary(a, b, [](Sum left, Sum right) {
    return applied(Operator::multiply, {std::move(left), std::move(right)});
  });
}

PyObject* divide(PyObject* a, PyObject* b) noexcept {
  return binary(a, b, [](Sum left, Sum right) {
    if (right.count == 0 && right.constant.is_zero()) throw clpq::DivisionByZero();
    return applied(Operator::divide, {std::move(left), std::move(right)});
  });
}

PyObject* raise_to(PyObject* a, PyObject* b, PyObject* modulus) noexcept {
  if (modulus != Py_None) return guarded([] { return py::object(); });
  return binary(a, b, [](Sum left, Sum right) {
    return applied(Operator::power, {std::move(left), std::move(right)});
  });
}

PyObject* negative(PyObject* a) noexcept {
  return guarded([&] { return make(scaled(sum_from(a), -1)); });
}
PyObject* positive(PyObject* a) noexcept { return py::handle(a).inc_ref().ptr(); }
PyObject* absolute(PyObject* a) noexcept {
  return guarded([&] { return make(applied(Operator::abs, {sum_from(a)})); });
}

PyObject* compare_expressions(PyObject* a, PyObject* b, int op) noexcept {
  static constexpr std::array relations{Relation::less,    Relation::less_equal,
                                        Relation::equal,   Relation::not_equal,
                                        Relation::greater, Relation::greater_equal};
  static_assert(Py_LT == 0 && Py_LE == 1 && Py_EQ == 2 && Py_NE == 3 && Py_GT == 4 && Py_GE == 5);
  return guarded([&] {
    auto right = py::reinterpret_borrow<py::object>(b);
    if (!is_var(b) && !is_sum(b) && !PyLong_CheckExact(b)) {
      std::optional<Sum> number = as_sum(b);
      if (!number) return py::object();
      right = make(std::move(*number));
    }
    return make(Comparison{py::reinterpret_borrow<py::object>(a), std::move(right),
                           relations.at(static_cast<std::size_t>(op))});
  });
}

PyObject* compare_constraints(PyObject* a, PyObject* b, int op) noexcept {
  return guarded([&]() -> py::object {
    if (!is_constraint(b) || (op != Py_EQ && op != Py_NE)) return {};
    const Comparison& x = Instance<Comparison>::of(a);
    const Comparison& y = Instance<Comparison>::of(b);
    return py::bool_((x.relation == y.relation && is_identical(difference(x), difference(y))) ==
                     (op == Py_EQ));
  });
}

Py_hash_t hash_constraint(PyObject* self) noexcept {
  try {
    const Comparison& comparison = Instance<Comparison>::of(self);
    return static_cast<Py_hash_t>(
        (hash_of(difference(comparison)) + static_cast<std::size_t>(comparison.relation)) >> 1);
  } catch (const std::exception&) {
    raise_current();
    return -1;
  }
}

Py_hash_t hash_var(PyObject* self) noexcept { return PyBaseObject_Type.tp_hash(self); }

PyObject* opposite(PyObject* self) noexcept {
  Comparison comparison = Instance<Comparison>::of(self);
  return guarded([&] {
    comparison.relation = (!clpq::Constraint({}, comparison.relation)).relation();
    return make(std::move(comparison));
  });
}

int refuse_truth(PyObject* /*self*/) noexcept {
  PyErr_SetString(PyExc_TypeError,
                  "a constraint has no truth value; write 0 <= x <= 1 as two constraints, ask "
                  "store.entailed(...), or compare variables with 'is'");
  return -1;
}

PyObject* show_expr(PyObject* self) noexcept {
  return guarded([&] { return py::str(text_of(sum_from(self))); });
}
PyObject* show_constraint(PyObject* self) noexcept {
  return guarded([&] { return py::str(text_of(Instance<Comparison>::of(self))); });
}

template <class Value>
void destroy(PyObject* self) noexcept {
  PyTypeObject* const type = Py_TYPE(self);
  if constexpr (std::same_as<Value, Symbol>) forget(Instance<Symbol>::of(self), self);
  std::destroy_at(&Instance<Value>::of(self));
  PyObject_Free(self);
  Py_DECREF(type);
}

PyObject* construct_var(PyTypeObject* /*type*/, PyObject* arguments, PyObject* keywords) noexcept {
  const char* name = nullptr;
  std::array<char*, 2> names{const_cast<char*>("name"), nullptr};
  if (PyArg_ParseTupleAndKeywords(arguments, keywords, "s:Var", names.data(), &name) == 0)
    return nullptr;
  return guarded([&] { return named_var(name); });
}

PyObject* construct_expr(PyTypeObject* /*type*/, PyObject* arguments, PyObject* keywords) noexcept {
  PyObject* value = nullptr;
  std::array<char*, 2> names{const_cast<char*>("value"), nullptr};
  if (PyArg_ParseTupleAndKeywords(arguments, keywords, "|O:Expr", names.data(), &value) == 0)
    return nullptr;
  return guarded([&] { return make(value != nullptr ? sum_from(value) : Sum()); });
}

template <class Function>
PyType_Slot slot(int id, Function* function) noexcept {
  return {id, reinterpret_cast<void*>(function)};
}

PyTypeObject* new_type(const char* name, const char* doc, std::size_t size, unsigned flags,
                       std::vector<PyType_Slot> slots) {
  slots.insert(slots.end(), {{Py_tp_doc, const_cast<char*>(doc)}, {0, nullptr}});
  PyType_Spec spec{name, static_cast<int>(size), 0,
                   static_cast<unsigned>(Py_TPFLAGS_DEFAULT) | flags, slots.data()};
  PyObject* const type = PyType_FromSpec(&spec);
  if (type == nullptr) throw py::error_already_set();
  return reinterpret_cast<PyTypeObject*>(type);
}

py::handle handle_of(PyTypeObject* type) noexcept { return reinterpret_cast<PyObject*>(type); }

void create_types() {
  SymbolTypes& types = symbol_types();
  types.expr = new_type(
      "clpq.Expr",
      "Expr(value=0)\n--\n\nAn expression, made from variables and numbers with + - * / ** and "
      "abs().\nComparing two expressions makes a Constraint.",
      sizeof(PyObject), Py_TPFLAGS_BASETYPE,
      {slot(Py_tp_new, construct_expr), slot(Py_tp_repr, show_expr),
       slot(Py_tp_richcompare, compare_expressions), slot(Py_nb_add, add),
       slot(Py_nb_subtract, subtract), slot(Py_nb_multiply, multiply),
       slot(Py_nb_true_divide, divide), slot(Py_nb_power, raise_to), slot(Py_nb_negative, negative),
       slot(Py_nb_positive, positive), slot(Py_nb_absolute, absolute)});
  types.sum = new_type("clpq._core._Sum", "An expression that is not a variable.",
                       sizeof(Instance<Sum>), Py_TPFLAGS_DISALLOW_INSTANTIATION,
                       {{Py_tp_base, types.expr}, slot(Py_tp_dealloc, destroy<Sum>)});
  types.var = new_type("clpq.Var",
                       "Var(name)\n--\n\nA variable. Var(name) belongs to no store, and is the "
                       "same for the same name.\nStore.new_var makes a store's own.",
                       sizeof(Instance<Symbol>), 0,
                       {{Py_tp_base, types.expr},
                        slot(Py_tp_new, construct_var),
                        slot(Py_tp_dealloc, destroy<Symbol>),
                        slot(Py_tp_hash, hash_var),
                        slot(Py_tp_richcompare, compare_expressions)});
  types.constraint =
      new_type("clpq.Constraint",
               "A comparison of two expressions. It has no truth value, and ~c is its "
               "opposite.\nTwo are equal if they have the same relation and the same lhs - rhs.",
               sizeof(Instance<Comparison>), Py_TPFLAGS_DISALLOW_INSTANTIATION,
               {slot(Py_tp_dealloc, destroy<Comparison>), slot(Py_tp_repr, show_constraint),
                slot(Py_tp_hash, hash_constraint), slot(Py_tp_richcompare, compare_constraints),
                slot(Py_nb_bool, refuse_truth), slot(Py_nb_invert, opposite)});
}

// get(self) gives the attribute.
template <class Get>
void add_property(PyTypeObject* type, const char* name, const char* doc, Get get) {
  const py::cpp_function getter([type, get](py::handle self) -> py::object {
    if (!py::isinstance(self, handle_of(type)))
      throw py::type_error("expected " + std::string(type->tp_name));
    return get(self);
  });
  handle_of(type).attr(name) = handle_of(&PyProperty_Type)(getter, py::none(), py::none(), doc);
}

py::object as_expr(const py::object& side) {
  return is_var(side) || is_sum(side) ? side : make(sum_from(side));
}

void add_properties() {
  const SymbolTypes& types = symbol_types();
  add_property(types.expr, "constant", "The constant.",
               [](py::handle self) { return to_python(sum_from(self).constant); });
  add_property(types.expr, "terms", "The linear part, as a dict from variables to coefficients.",
               [](py::handle self) {
                 py::dict terms;
                 for (const auto& [coefficient, atom] : merged(sum_from(self))) {
                   if (is_var(atom)) terms[atom] = to_python(coefficient);
                 }
                 return terms;
               });
  add_property(types.expr, "nonlinear_terms",
               "The rest, as a list of (coefficient, operator, arguments).", [](py::handle self) {
                 py::list terms;
                 for (const auto& [coefficient, atom] : merged(sum_from(self))) {
                   if (!is_var(atom))
                     terms.append(py::make_tuple(to_python(coefficient), name_of(operator_of(atom)),
                                                 arguments_of(atom)));
                 }
                 return terms;
               });
  add_property(types.var, "name", "The name by which it prints.",
               [](py::handle self) { return py::str(Instance<Symbol>::of(self).name); });
  add_property(types.var, "_is_interned", "Whether Var(name) gives this variable.",
               [](py::handle self) { return py::bool_(Instance<Symbol>::of(self).is_interned); });
  add_property(types.constraint, "lhs", "The left side.",
               [](py::handle self) { return as_expr(Instance<Comparison>::of(self).lhs); });
  add_property(types.constraint, "rhs", "The right side.",
               [](py::handle self) { return as_expr(Instance<Comparison>::of(self).rhs); });
  add_property(types.constraint, "relation", "One of == != <= < >= >.", [](py::handle self) {
    return py::str(name_of(Instance<Comparison>::of(self).relation));
  });
  // NumPy then leaves an operation on one of its numbers to these types.
  handle_of(types.expr).attr("__array_ufunc__") = py::none();
}

}  // namespace

void define_expressions(py::module_& module) {
  create_types();
  add_properties();
  const SymbolTypes& types = symbol_types();
  module.attr("Expr") = handle_of(types.expr);
  module.attr("Var") = handle_of(types.var);
  module.attr("Constraint") = handle_of(types.constraint);
  // A copy by way of pickling would make new variables.
  for (PyTypeObject* const type : {types.expr, types.constraint}) {
    for (const char* const name : {"__copy__", "__deepcopy__"})
      handle_of(type).attr(name) = py::cpp_function(
          [](py::object self, const py::args&) { return self; }, py::is_method(handle_of(type)));
  }
  using py::arg;
  module.def(
      "rational", [](py::handle value) { return to_python(number_from(value, true)); },
      arg("value"),
      "The number as an int or a Fraction. A float stands for its shortest decimal, so 0.1 is "
      "1/10.");
  module.def(
      "identical",
      [](py::handle a, py::handle b) { return is_identical(sum_from(a), sum_from(b)); }, arg("a"),
      arg("b"), "Whether two expressions have the same terms.");
  module.def(
      "_distinct_var", [](std::string name) { return make(Symbol{std::move(name), nullptr}); },
      arg("name"), "A variable without a store that is no other.");
  for (const Operator op : {Operator::min, Operator::max}) {
    module.def(
        name_of(op),
        [op](py::handle a, py::handle b) { return make(applied(op, {sum_from(a), sum_from(b)})); },
        arg("a"), arg("b"), "This function of two expressions, as an expression.");
  }
  for (const Operator op : {Operator::sin, Operator::cos, Operator::tan}) {
    module.def(
        name_of(op), [op](py::handle a) { return make(applied(op, {sum_from(a)})); }, arg("a"),
        "This function of an expression, as an expression.");
  }
}

}  // namespace bind
