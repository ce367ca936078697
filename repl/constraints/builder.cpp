#include "constraints/builder.hpp"

#include "term/number.hpp"

namespace repl {
namespace {

Atom name_of(clpq::Operator op) {
  using enum clpq::Operator;
  switch (op) {
    case multiply: return "*"_a;
    case divide: return "/"_a;
    case power: return "^"_a;
    case min: return "min"_a;
    case max: return "max"_a;
    case abs: return "abs"_a;
    case sin: return "sin"_a;
    case cos: return "cos"_a;
    case tan: break;
  }
  return "tan"_a;
}

}  // namespace

clpq::Vars numbered_vars(std::size_t count, std::size_t first) {
  clpq::Vars vars;
  for (std::size_t i = 0; i < count; ++i) vars.emplace_back(static_cast<std::uint32_t>(first + i));
  return vars;
}

ConstraintBuilder::ConstraintBuilder(Heap& heap, std::span<const Term> names) : heap_(heap) {
  for (std::uint32_t i = 0; i < names.size(); ++i) name(clpq::Var(i), names[i]);
}

Term ConstraintBuilder::constraint(const clpq::Constraint& constraint) {
  return heap_.make(intern(to_string(constraint.relation())),
                    {expression(constraint.lhs()), expression(constraint.rhs())});
}

std::vector<Term> ConstraintBuilder::constraints(const clpq::Constraints& constraints) {
  std::vector<Term> terms;
  terms.reserve(constraints.size());
  for (const clpq::Constraint& each : constraints) terms.push_back(constraint(each));
  return terms;
}

// Recursion is as deep as Expr::max_nesting at most.
Term ConstraintBuilder::expression(const clpq::Expr& expr) {
  Term sum;
  if (expr.is_constant() || !expr.constant().is_zero()) sum = from_rational(heap_, expr.constant());
  for (const clpq::NonlinearTerm& term : expr.nonlinear_terms()) {
    std::vector<Term> arguments;
    for (const clpq::Expr& argument : term.arguments()) arguments.push_back(expression(argument));
    sum = add(sum, term.coefficient(), heap_.make(name_of(term.op()), arguments));
  }
  for (const auto& [coefficient, var] : expr.terms()) {
    Term& variable = names_[var];
    if (!variable) variable = heap_.var();
    sum = add(sum, coefficient, variable);
  }
  return sum;
}

/// sum + coefficient * factor, with no needless sign or 1. `sum` may be empty.
Term ConstraintBuilder::add(Term sum, const clpq::Rational& coefficient, Term factor) {
  const auto times = [&](const clpq::Rational& number) {
    if (number == -1) return heap_.make("-"_a, {factor});
    return number == 1 ? factor : heap_.make("*"_a, {from_rational(heap_, number), factor});
  };
  if (!sum) return times(coefficient);
  return heap_.make(coefficient.sign() < 0 ? "-"_a : "+"_a, {sum, times(abs(coefficient))});
}

}  // namespace repl
