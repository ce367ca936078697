#include "builder.hpp"

#include <array>

namespace swipl {
namespace {

// Adds coefficient * factor, with no needless sign or 1. A sum of 0 is no term yet.
void add_to(term_t& sum, const clpq::Rational& coefficient, term_t factor) {
  const clpq::Rational shown = sum == 0 ? coefficient : abs(coefficient);
  if (shown != 1)
    factor = shown == -1 ? compound("-", {factor}) : compound("*", {number(shown), factor});
  sum = sum == 0 ? factor : compound(coefficient.sign() < 0 ? "-" : "+", {sum, factor});
}

}  // namespace

clpq::Vars first_vars(std::size_t count) {
  clpq::Vars vars;
  while (vars.size() < count) vars.emplace_back(static_cast<std::uint32_t>(vars.size()));
  return vars;
}

Builder::Builder(std::span<const term_t> names) {
  for (const clpq::Var var : first_vars(names.size())) name(var, names[var.index()]);
}

term_t Builder::constraints(const clpq::Constraints& all) {
  std::vector<term_t> items;
  items.reserve(all.size());
  for (const clpq::Constraint& each : all)
    items.push_back(compound(to_string(each.relation()).c_str(),
                             {expression(each.lhs()), expression(each.rhs())}));
  return list(items);
}

term_t Builder::expression(const clpq::Expr& expr) {
  static constexpr std::array operators{"*", "/", "^", "min", "max", "abs", "sin", "cos", "tan"};
  term_t sum = expr.is_constant() || !expr.constant().is_zero() ? number(expr.constant()) : 0;
  for (const clpq::NonlinearTerm& term : expr.nonlinear_terms()) {
    const char* const op = operators.at(static_cast<std::size_t>(term.op()));
    const auto operands = term.arguments();
    add_to(sum, term.coefficient(),
           operands.size() == 1 ? compound(op, {expression(operands[0])})
                                : compound(op, {expression(operands[0]), expression(operands[1])}));
  }
  for (const auto& [coefficient, var] : expr.terms()) {
    term_t& variable = names_[var];
    if (variable == 0) variable = fresh();
    add_to(sum, coefficient, variable);
  }
  return sum;
}

}  // namespace swipl
