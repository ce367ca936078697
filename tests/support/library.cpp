#include "support/library.hpp"

#include <algorithm>
#include <clpq/interop.hpp>
#include <stdexcept>

namespace model {

clpq::Rational to_library(const mpq_class& number) { return clpq::from_mpq(number); }

mpq_class from_library(const clpq::Rational& number) { return clpq::to_mpq(number); }

clpq::Vars names(std::size_t count, std::size_t first) {
  clpq::Vars vars;
  for (std::size_t i = 0; i < count; ++i) vars.emplace_back(static_cast<std::uint32_t>(first + i));
  return vars;
}

clpq::Expr to_library(const Form& form, const clpq::Vars& vars) {
  std::vector<clpq::Term> terms;
  terms.reserve(form.terms.size());
  for (const auto& [index, value] : form.terms)
    terms.push_back({to_library(value), vars.at(index)});
  return {terms, to_library(form.constant)};
}

clpq::Constraint to_library(const Row& row, const clpq::Vars& vars) {
  const clpq::Expr expr = to_library(row.form, vars);
  // Half of the inequalities are turned round, so that all six relations reach the library.
  const bool turned = !row.form.terms.empty() && row.form.terms.begin()->second < 0;
  switch (row.sign) {
    case Sign::zero: return expr == 0;
    case Sign::nonzero: return expr != 0;
    case Sign::nonpositive: return turned ? -expr >= 0 : expr <= 0;
    case Sign::negative: break;
  }
  return turned ? -expr > 0 : expr < 0;
}

clpq::Constraints to_library(const System& system, const clpq::Vars& vars) {
  clpq::Constraints constraints;
  for (const Row& row : system) constraints.push_back(to_library(row, vars));
  return constraints;
}

System from_library(const clpq::Constraints& constraints, clpq::Vars vars) {
  System system;
  for (const clpq::Constraint& constraint : constraints) {
    if (!constraint.expr().is_linear()) throw std::logic_error(to_string(constraint) + " waits");
    Form form{{}, from_library(constraint.expr().constant())};
    for (const clpq::Term& term : constraint.expr().terms()) {
      const auto index = static_cast<std::size_t>(
          std::ranges::find(vars, term.var.id(), &clpq::Var::id) - vars.begin());
      if (index == vars.size()) vars.push_back(term.var);
      form.add_term(index, from_library(term.coefficient));
    }
    switch (constraint.relation()) {
      case clpq::Relation::equal: system.push_back({form, Sign::zero}); break;
      case clpq::Relation::not_equal: system.push_back({form, Sign::nonzero}); break;
      case clpq::Relation::less_equal: system.push_back({form, Sign::nonpositive}); break;
      case clpq::Relation::less: system.push_back({form, Sign::negative}); break;
      case clpq::Relation::greater_equal: system.push_back({-form, Sign::nonpositive}); break;
      case clpq::Relation::greater: system.push_back({-form, Sign::negative}); break;
    }
  }
  return system;
}

LibraryCall::LibraryCall(const PolyhedronCase& input) {
  std::size_t used = 0;
  for (const System& operand : input.operands) {
    const clpq::Vars vars = names(std::max(width(operand), input.dimension), used);
    listed_.push_back(names(input.dimension, used));
    operands_.push_back(to_library(operand, vars));
    used += vars.size();
  }
  if (input.is_hull()) listed_.push_back(names(input.dimension, used));
}

std::optional<clpq::Constraints> LibraryCall::run(const clpq::Control& control) const {
  if (operands_.size() == 1) return clpq::project(listed_[0], operands_[0], control);
  return clpq::convex_hull(listed_[0], operands_[0], listed_[1], operands_[1], listed_[2], control);
}

std::optional<System> LibraryCall::answer(const clpq::Control& control) const {
  const auto constraints = run(control);
  if (!constraints) return std::nullopt;
  return from_library(*constraints, listed_.back());
}

}  // namespace model
