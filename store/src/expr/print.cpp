// Expressions and constraints as text that the clpq command reads back.

#include <algorithm>
#include <array>
#include <ostream>

#include <clpq/constraint.hpp>

namespace clpq {
namespace {

std::string number_text(const Rational& number) {
  std::string text = to_string(number);
  std::ranges::replace(text, '/', 'r');
  return text;
}

// Appends coefficient * factor, or the coefficient alone when the factor is empty.
void add_term(std::string& text, const Rational& coefficient, const std::string& factor) {
  if (coefficient.sign() < 0) {
    text += '-';
  } else if (!text.empty()) {
    text += '+';
  }
  const Rational size = abs(coefficient);
  if (factor.empty() || size != 1) text += number_text(size) + (factor.empty() ? "" : "*");
  text += factor;
}

std::string operand_text(const Expr& operand) {
  const std::string text = to_string(operand);
  return text.find_first_of("+-*/^") == std::string::npos ? text : '(' + text + ')';
}

std::string call_text(const NonlinearTerm& term) {
  static constexpr std::array names{"*", "/", "^", "min", "max", "abs", "sin", "cos", "tan"};
  const std::string name = names.at(static_cast<std::size_t>(term.op()));
  const auto arguments = term.arguments();
  if (term.op() <= Operator::power) {
    return operand_text(arguments[0]) + name + operand_text(arguments[1]);
  }
  const std::string second = arguments.size() == 2 ? ',' + to_string(arguments[1]) : "";
  return name + '(' + to_string(arguments[0]) + second + ')';
}

}  // namespace

std::string to_string(const Expr& expr) {
  std::string text;
  for (const NonlinearTerm& term : expr.nonlinear_terms()) {
    add_term(text, term.coefficient(), call_text(term));
  }
  for (const Term& term : expr.terms()) {
    add_term(text, term.coefficient, 'X' + std::to_string(term.var.index()));
  }
  if (text.empty() || !expr.constant().is_zero()) add_term(text, expr.constant(), "");
  return text;
}

std::string to_string(Relation relation) {
  static constexpr std::array names{"=", "=\\=", "=<", "<", ">=", ">"};
  return names.at(static_cast<std::size_t>(relation));
}

std::string to_string(const Constraint& constraint) {
  const std::string right = to_string(constraint.rhs());
  return to_string(constraint.lhs()) + to_string(constraint.relation()) +
         (right.starts_with('-') ? " " : "") + right;
}

std::ostream& operator<<(std::ostream& out, const Expr& expr) { return out << to_string(expr); }

std::ostream& operator<<(std::ostream& out, const Constraint& constraint) {
  return out << to_string(constraint);
}

}  // namespace clpq
