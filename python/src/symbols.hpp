#pragma once

// What Expr, Var and Constraint hold. They are plain Python types, because a program makes one for
// each operator, and pybind11's classes would cost more than the hull itself. No instance is ever
// changed, and none can be part of a cycle.

#include <memory>

#include <clpq/store.hpp>

#include "numbers.hpp"

namespace bind {

/// A coefficient times an atom. An atom is a Var, or else a nonlinear call: the tuple of its
/// clpq::Operator, its depth of nesting, and its arguments.
struct Addend {
  clpq::Rational coefficient;
  py::object atom;
};
using Addends = clpq::detail::SmallVector<Addend, 4>;

/// An expression: a constant, and the first `count` addends of a list, in which an atom may repeat.
///
/// Expressions share lists. Adding to one that ends where its list ends only appends, so that sum()
/// takes linear time. With a = x + y and b = a + z, both have the list x, y, z, and a counts two of
/// it.
struct Sum {
  std::shared_ptr<Addends> list;
  std::size_t count = 0;
  std::size_t merge_at = 16;  ///< From this count on, repeats are merged.
  clpq::Rational constant;

  [[nodiscard]] std::span<const Addend> addends() const noexcept {
    return {list ? list->data() : nullptr, count};
  }
};

/// A clpq::Store, and what its Python variables and marks share with it.
struct StoreBox {
  clpq::Store store;
  std::vector<PyObject*> vars;  ///< By index, and without a reference. Null where Python has none.
  // What Python has dropped since the store's latest call.
  std::vector<clpq::Var> dropped_vars;
  std::vector<clpq::Mark> dropped_marks;
  std::size_t unnamed = 0;
  bool is_busy = false;
};

/// A variable belongs to a store, or else is only a name.
struct Symbol {
  std::string name;
  std::shared_ptr<StoreBox> box;
  clpq::Var var{0};
  bool is_interned = false;  ///< Whether it is the one variable that its name stands for.
};

struct Comparison {
  py::object lhs;
  py::object rhs;
  clpq::Relation relation;
};

template <class Value>
struct Instance {
  PyObject base;
  Value value;

  static Value& of(py::handle object) noexcept {
    return reinterpret_cast<Instance*>(object.ptr())->value;
  }
};

struct SymbolTypes {
  PyTypeObject* expr;  ///< The base of `var` and `sum`.
  PyTypeObject* var;
  PyTypeObject* sum;
  PyTypeObject* constraint;
};
SymbolTypes& symbol_types() noexcept;

inline bool is_var(py::handle object) noexcept {
  return Py_TYPE(object.ptr()) == symbol_types().var;
}
inline bool is_sum(py::handle object) noexcept {
  return Py_TYPE(object.ptr()) == symbol_types().sum;
}
inline bool is_constraint(py::handle object) noexcept {
  return Py_TYPE(object.ptr()) == symbol_types().constraint;
}

py::object make(Sum sum);
py::object make(Comparison comparison);
py::object make(Symbol symbol);
/// The variable without a store that has this name.
py::object named_var(const std::string& name);
/// Takes a Var that Python frees out of its store, or out of the table of names.
void forget(const Symbol& symbol, PyObject* var) noexcept;

/// An expression or a number. Returns nothing for any other object.
std::optional<Sum> as_sum(py::handle object);
/// The same, but any other object raises TypeError.
Sum sum_from(py::handle object);

Sum added(Sum a, Sum b);
Sum scaled(const Sum& sum, const clpq::Rational& factor);
/// One addend for each atom, in the order of their first mention, and none that is zero.
Addends merged(const Sum& sum);
/// op(arguments). A product with a number, and a quotient by one that is not zero, are linear.
Sum applied(clpq::Operator op, std::vector<Sum> arguments);
/// The left side minus the right side.
Sum difference(const Comparison& comparison);

clpq::Operator operator_of(py::handle call);
py::tuple arguments_of(py::handle call);

/// Whether two expressions are written alike, but for the order of their addends.
bool is_identical(const Sum& a, const Sum& b);
/// Identical expressions have the same hash.
std::size_t hash_of(const Sum& sum);

// In Python's syntax.
std::string text_of(const Sum& sum);
std::string text_of(const Comparison& comparison);
const char* name_of(clpq::Operator op) noexcept;
const char* name_of(clpq::Relation relation) noexcept;

}  // namespace bind
