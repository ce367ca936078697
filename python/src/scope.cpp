#include "scope.hpp"

#include <algorithm>

namespace bind {

Scope::Scope(const py::tuple& axes) {
  for (const py::handle each : axes) var(each);
  is_closed_ = true;
}

clpq::Var Scope::var(py::handle object) {
  constexpr std::size_t longest_search = 24;
  if (!is_var(object)) throw py::type_error("expected a variable, found " + type_name(object));
  const Symbol& symbol = Instance<Symbol>::of(object);
  if (box_ != nullptr) {
    if (symbol.box.get() != box_)
      throw clpq::UnknownVariable("the variable " + symbol.name +
                                  " is not of this store; make one with Store.new_var");
    if (!box_->store.contains(symbol.var))
      throw clpq::UnknownVariable("the variable " + symbol.name + " was undone");
    met_.push_back(py::reinterpret_borrow<py::object>(object));
    return symbol.var;
  }
  if (met_.size() <= longest_search) {
    for (std::uint32_t i = 0; i < met_.size(); ++i) {
      if (met_[i].is(object)) return clpq::Var(i);
    }
  } else {
    for (auto i = static_cast<std::uint32_t>(numbers_.size()); i < met_.size(); ++i)
      numbers_.emplace(met_[i].ptr(), i);
    if (const auto found = numbers_.find(object.ptr()); found != numbers_.end())
      return clpq::Var(found->second);
  }
  if (is_closed_)
    throw clpq::UnknownVariable("the variable " + symbol.name +
                                " is not among those of the polyhedron");
  met_.push_back(py::reinterpret_borrow<py::object>(object));
  return clpq::Var(static_cast<std::uint32_t>(met_.size() - 1));
}

clpq::Vars Scope::vars(py::handle iterable) {
  if (is_var(iterable)) throw py::type_error("expected a list of variables, found one variable");
  clpq::Vars list;
  for (const py::handle each : iterable) list.push_back(var(each));
  return list;
}

const clpq::Expr& Scope::call(py::handle atom) {
  if (const auto found = calls_.find(atom.ptr()); found != calls_.end())
    return found->second.second;
  std::vector<clpq::Expr> arguments;
  for (const py::handle each : arguments_of(atom)) {
    std::vector<clpq::Term> terms;
    clpq::Expr rest;
    collect(each, 1, terms, rest);
    arguments.push_back(clpq::Expr(terms, 0) + rest);
  }
  return calls_
      .try_emplace(atom.ptr(), py::reinterpret_borrow<py::object>(atom),
                   clpq::Expr(operator_of(atom), std::move(arguments)))
      .first->second.second;
}

// Adds `object` times a sign: its linear terms to `terms`, and all else to `rest`.
void Scope::collect(py::handle object, int sign, std::vector<clpq::Term>& terms, clpq::Expr& rest) {
  if (is_var(object)) return terms.push_back({sign, var(object)});
  const Sum whole = sum_from(object);
  // A call may run Python's collector, and whatever that runs may make the list grow. So it is read
  // by position.
  for (std::size_t i = 0; i < whole.count; ++i) {
    const auto& [coefficient, atom] = (*whole.list)[i];
    clpq::Rational factor = sign > 0 ? coefficient : -coefficient;
    is_var(atom) ? terms.push_back({std::move(factor), var(atom)})
                 : void(rest += call(py::handle(atom)) * factor);
  }
  if (!whole.constant.is_zero()) rest += sign > 0 ? whole.constant : -whole.constant;
}

clpq::Expr Scope::expr(py::handle object) {
  clpq::Expr rest;
  terms_.clear();
  collect(object, 1, terms_, rest);
  return clpq::Expr(terms_, 0) + rest;
}

clpq::Constraint Scope::constraint(py::handle object) {
  if (!is_constraint(object)) {
    throw py::type_error("expected a constraint, found " + type_name(object) +
                         (py::isinstance<py::bool_>(object)
                              ? "; to compare two numbers, make one a clpq.Expr"
                              : ""));
  }
  const auto& [lhs, rhs, relation] = Instance<Comparison>::of(object);
  clpq::Expr rest;
  terms_.clear();
  collect(lhs, 1, terms_, rest);
  collect(rhs, -1, terms_, rest);
  return {rest.is_constant() ? clpq::Expr(terms_, rest.constant()) : clpq::Expr(terms_, 0) + rest,
          relation};
}

void Scope::append(py::handle object, clpq::Constraints& list, std::size_t depth) {
  constexpr std::size_t deepest = 32;
  if (is_constraint(object) || depth == deepest || py::isinstance<py::str>(object) ||
      !(PyList_Check(object.ptr()) || py::isinstance<py::iterable>(object)))
    return list.push_back(constraint(object));
  if (list.empty() && PyList_Check(object.ptr())) list.reserve(py::len(object));
  for (const py::handle each : object) append(each, list, depth + 1);
}

clpq::Constraints Scope::constraints(py::handle object) {
  clpq::Constraints list;
  append(object, list, 0);
  return list;
}

py::object Scope::object(clpq::Var var) {
  if (const auto found = others_.find(var); found != others_.end()) return found->second;
  if (box_ == nullptr && var.index() < met_.size() && identical(var, clpq::Var(var.index())))
    return met_[var.index()];
  if (box_ != nullptr && var.index() < box_->vars.size()) {
    PyObject* const known = box_->vars[var.index()];
    if (known != nullptr && identical(Instance<Symbol>::of(known).var, var))
      return py::reinterpret_borrow<py::object>(known);
  }
  return others_[var] = make(Symbol{'_' + std::to_string(++hidden_), nullptr});
}

Sum Scope::sum(const clpq::Expr& expr) {
  Sum whole;
  for (const clpq::NonlinearTerm& term : expr.nonlinear_terms()) {
    auto found = sums_.find(term.arguments().data());
    if (found == sums_.end()) {
      std::vector<Sum> arguments;
      for (const clpq::Expr& each : term.arguments()) arguments.push_back(sum(each));
      found =
          sums_.try_emplace(term.arguments().data(), term, applied(term.op(), std::move(arguments)))
              .first;
    }
    whole = added(std::move(whole), scaled(found->second.second, term.coefficient()));
  }
  Sum linear{expr.terms().empty() ? nullptr : std::make_shared<Addends>(), expr.terms().size(),
             Sum().merge_at + 2 * expr.terms().size(), expr.constant()};
  for (const auto& [coefficient, var] : expr.terms())
    linear.list->emplace_back(coefficient, object(var));
  return expr.is_linear() ? linear : added(std::move(whole), std::move(linear));
}

py::object Scope::object(const clpq::Expr& expr) {
  const bool is_variable = expr.is_linear() && expr.terms().size() == 1 &&
                           expr.terms()[0].coefficient == 1 && expr.constant().is_zero();
  return is_variable ? object(expr.terms()[0].var) : make(sum(expr));
}

py::object Scope::object(const clpq::Constraint& constraint) {
  return make(
      Comparison{object(constraint.lhs()), object(constraint.rhs()), constraint.relation()});
}

}  // namespace bind
