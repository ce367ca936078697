#include "symbols.hpp"

#include <algorithm>
#include <unordered_map>

namespace bind {
namespace {

using clpq::Operator;

// Without references. It is never destroyed, since Python may free variables after static objects.
std::unordered_map<std::string, PyObject*>& vars_by_name() {
  static auto* const table = new std::unordered_map<std::string, PyObject*>;
  return *table;
}

template <class Value>
py::object instance_of(PyTypeObject* type, Value&& value) {
  auto* const instance = PyObject_New(Instance<Value>, type);
  if (instance == nullptr) throw py::error_already_set();
  new (&instance->value) Value(std::forward<Value>(value));
  return py::reinterpret_steal<py::object>(&instance->base);
}

Sum of_addends(Addends addends, clpq::Rational constant) {
  const std::size_t count = addends.size();
  return {std::make_shared<Addends>(std::move(addends)), count, 2 * count + Sum().merge_at,
          std::move(constant)};
}

Sum of_atom(py::handle atom) {
  Sum sum{std::make_shared<Addends>(), 1, Sum().merge_at, {}};
  sum.list->emplace_back(1, py::reinterpret_borrow<py::object>(atom));
  return sum;
}

std::optional<clpq::Rational> constant_of(const Sum& sum) {
  return sum.count == 0 || (sum.count > 1 && merged(sum).empty()) ? std::optional(sum.constant)
                                                                  : std::nullopt;
}

bool is_same_atom(py::handle a, py::handle b) {
  if (a.is(b) || is_var(a) || is_var(b)) return a.is(b);
  if (operator_of(a) != operator_of(b)) return false;
  const py::tuple others = arguments_of(b);
  std::size_t i = 0;
  for (const py::handle each : arguments_of(a)) {
    if (!is_identical(sum_from(each), sum_from(others[i++]))) return false;
  }
  return true;
}

}  // namespace

SymbolTypes& symbol_types() noexcept {
  static SymbolTypes types{};
  return types;
}

py::object make(Sum sum) { return instance_of(symbol_types().sum, std::move(sum)); }
py::object make(Comparison comparison) {
  return instance_of(symbol_types().constraint, std::move(comparison));
}
py::object make(Symbol symbol) { return instance_of(symbol_types().var, std::move(symbol)); }

py::object named_var(const std::string& name) {
  if (name.empty()) throw py::value_error("a variable's name cannot be empty");
  if (const auto found = vars_by_name().find(name); found != vars_by_name().end())
    return py::reinterpret_borrow<py::object>(found->second);
  py::object var = make(Symbol{name, nullptr, clpq::Var(0), true});
  vars_by_name().emplace(name, var.ptr());
  return var;
}

void forget(const Symbol& symbol, PyObject* var) noexcept {
  if (symbol.is_interned) vars_by_name().erase(symbol.name);
  if (!symbol.box || symbol.box->vars[symbol.var.index()] != var) return;
  symbol.box->vars[symbol.var.index()] = nullptr;
  symbol.box->dropped_vars.push_back(symbol.var);
}

std::optional<Sum> as_sum(py::handle object) {
  if (is_sum(object)) return Instance<Sum>::of(object);
  if (is_var(object)) return of_atom(object);
  if (auto number = as_number(object)) return Sum{nullptr, 0, Sum().merge_at, std::move(*number)};
  return std::nullopt;
}

Sum sum_from(py::handle object) {
  if (auto sum = as_sum(object)) return std::move(*sum);
  throw py::type_error("expected an expression or a number, found " + type_name(object));
}

// A short sum keeps the order in which it was written. A long one takes the other's addends at its
// end.
Sum added(Sum a, Sum b) {
  if (a.count == 0 || (b.count > a.count && b.count > Sum().merge_at)) std::swap(a, b);
  a.constant += b.constant;
  if (b.count == 0) return a;
  if (a.list->size() != a.count || a.list == b.list) {
    auto own = std::make_shared<Addends>();
    own->append(a.addends());
    a.list = std::move(own);
  }
  a.list->append(b.addends());
  a.count += b.count;
  return a.count < a.merge_at ? a : of_addends(merged(a), a.constant);
}

Sum scaled(const Sum& sum, const clpq::Rational& factor) {
  Sum result{nullptr, 0, sum.merge_at, sum.constant * factor};
  for (const auto& [coefficient, atom] : sum.addends()) {
    // A call stays even with the coefficient 0, since it may be undefined.
    if (factor.is_zero() && is_var(atom)) continue;
    if (result.count++ == 0) result.list = std::make_shared<Addends>();
    result.list->emplace_back(coefficient * factor, atom);
  }
  return result;
}

Addends merged(const Sum& sum) {
  Addends all;
  std::unordered_map<PyObject*, std::size_t> places;
  for (const Addend& each : sum.addends()) {
    const auto [place, is_new] = places.emplace(each.atom.ptr(), all.size());
    is_new ? all.push_back(each) : void(all[place->second].coefficient += each.coefficient);
  }
  all.erase_if([](const Addend& each) { return each.coefficient.is_zero() && is_var(each.atom); });
  return all;
}

Sum applied(Operator op, std::vector<Sum> arguments) {
  if (op == Operator::multiply || op == Operator::divide) {
    const auto right = constant_of(arguments[1]);
    if (right && (op == Operator::multiply || !right->is_zero()))
      return scaled(arguments[0], op == Operator::divide ? 1 / *right : *right);
    if (const auto left = constant_of(arguments[0]); left && op == Operator::multiply)
      return scaled(arguments[1], *left);
  }
  std::size_t depth = 1;
  py::tuple objects(arguments.size());
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    // An argument gets a list of its own. A shared one could later take this call, and so hold
    // itself.
    const Sum own = of_addends(merged(arguments[i]), arguments[i].constant);
    for (const Addend& each : own.addends()) {
      if (!is_var(each.atom))
        depth = std::max(depth, 1 + py::tuple(each.atom)[1].cast<std::size_t>());
    }
    Sum closed = own;
    if (closed.count > 0)
      closed.list->emplace_back(0, py::none());  // Nothing can append to it now.
    objects[i] = make(std::move(closed));
  }
  if (depth > clpq::Expr::max_nesting)
    throw clpq::LimitExceeded(clpq::Limit::nesting, clpq::Expr::max_nesting);
  return of_atom(py::make_tuple(static_cast<int>(op), depth, objects));
}

Sum difference(const Comparison& comparison) {
  return added(scaled(sum_from(comparison.lhs), 1), scaled(sum_from(comparison.rhs), -1));
}

Operator operator_of(py::handle call) {
  return static_cast<Operator>(py::reinterpret_borrow<py::tuple>(call)[0].cast<int>());
}
py::tuple arguments_of(py::handle call) { return py::reinterpret_borrow<py::tuple>(call)[2]; }

bool is_identical(const Sum& a, const Sum& b) {
  if (a.constant != b.constant) return false;
  std::array lists{merged(a), merged(b)};
  if (lists[0].size() != lists[1].size()) return false;
  // Variables come first, by address. Calls keep their order.
  for (Addends& list : lists) {
    std::ranges::stable_sort(list, {}, [](const Addend& each) {
      return is_var(each.atom) ? reinterpret_cast<std::uintptr_t>(each.atom.ptr()) : UINTPTR_MAX;
    });
  }
  return std::ranges::equal(lists[0], lists[1], [](const Addend& x, const Addend& y) {
    return x.coefficient == y.coefficient && is_same_atom(x.atom, y.atom);
  });
}

std::size_t hash_of(const Sum& sum) {
  const std::hash<clpq::Rational> hash;
  std::size_t total = hash(sum.constant);
  for (const auto& [coefficient, atom] : merged(sum))
    total += (hash(coefficient) * 2 + 1) * (is_var(atom) ? std::hash<PyObject*>()(atom.ptr()) : 1);
  return total;
}

}  // namespace bind
