#pragma once

#include <unordered_map>

#include "symbols.hpp"

namespace bind {

/// Takes the arguments of one call to the library, and its answer back. It pairs Python's variables
/// with the library's, and keeps the former alive.
class Scope {
 public:
  /// Numbers the variables from 0, as it meets them.
  Scope() = default;
  /// Takes only the variables of this store.
  explicit Scope(StoreBox& box) noexcept : box_(&box) {}
  /// Takes only these distinct variables, of which the i-th is clpq::Var(i).
  explicit Scope(const py::tuple& axes);

  clpq::Var var(py::handle object);
  clpq::Vars vars(py::handle iterable);
  clpq::Expr expr(py::handle object);
  clpq::Constraint constraint(py::handle object);
  /// One constraint, or any iterable of them, however nested.
  clpq::Constraints constraints(py::handle object);

  /// A variable that Python does not know becomes a new one without a store, named _1, _2 and so
  /// on.
  py::object object(clpq::Var var);
  py::object object(const clpq::Expr& expr);
  py::object object(const clpq::Constraint& constraint);
  template <class Range>
  py::list objects(const Range& values) {
    py::list list;
    for (const auto& each : values) list.append(object(each));
    return list;
  }
  /// From now on, `var` comes back as `name`.
  void name(clpq::Var var, py::handle name) {
    others_[var] = py::reinterpret_borrow<py::object>(name);
  }

 private:
  void collect(py::handle object, int sign, std::vector<clpq::Term>& terms, clpq::Expr& rest);
  const clpq::Expr& call(py::handle atom);
  void append(py::handle object, clpq::Constraints& list, std::size_t depth);
  Sum sum(const clpq::Expr& expr);

  StoreBox* box_ = nullptr;
  bool is_closed_ = false;
  clpq::detail::SmallVector<py::object, 16> met_;
  std::unordered_map<PyObject*, std::uint32_t>
      numbers_;  // Filled only once a search of met_ would be long.
  std::unordered_map<PyObject*, std::pair<py::object, clpq::Expr>>
      calls_;  // So that a shared call is converted once.
  std::unordered_map<const clpq::Expr*, std::pair<clpq::NonlinearTerm, Sum>>
      sums_;  // The same on the way back, by first argument.
  std::unordered_map<clpq::Var, py::object> others_;
  std::size_t hidden_ = 0;
  std::vector<clpq::Term> terms_;
};

}  // namespace bind
