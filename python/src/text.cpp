// Expressions and constraints in Python's syntax.

#include <array>

#include "symbols.hpp"

namespace bind {
namespace {

std::string operand_text(py::handle operand) {
  const std::string text = text_of(sum_from(operand));
  return text.find_first_of(" -*/") == std::string::npos ? text : '(' + text + ')';
}

std::string atom_text(py::handle atom) {
  if (is_var(atom)) return Instance<Symbol>::of(atom).name;
  const clpq::Operator op = operator_of(atom);
  const py::tuple arguments = arguments_of(atom);
  if (op <= clpq::Operator::power)
    return operand_text(arguments[0]) + name_of(op) + operand_text(arguments[1]);
  const std::string second = arguments.size() == 2 ? ", " + text_of(sum_from(arguments[1])) : "";
  return name_of(op) + ('(' + text_of(sum_from(arguments[0])) + second + ')');
}

// Appends coefficient * factor, or the coefficient alone if the factor is empty.
void add_term(std::string& text, const clpq::Rational& coefficient, const std::string& factor) {
  const bool is_negative = coefficient.sign() < 0;
  if (!text.empty() || is_negative) text += text.empty() ? "-" : is_negative ? " - " : " + ";
  if (factor.empty() || abs(coefficient) != 1)
    text += to_string(abs(coefficient)) + (factor.empty() ? "" : "*");
  text += factor;
}

}  // namespace

const char* name_of(clpq::Operator op) noexcept {
  static constexpr std::array names{"*",   "/",   "**",  "minimum", "maximum",
                                    "abs", "sin", "cos", "tan"};
  return names[static_cast<std::size_t>(op)];
}

const char* name_of(clpq::Relation relation) noexcept {
  static constexpr std::array names{"==", "!=", "<=", "<", ">=", ">"};
  return names[static_cast<std::size_t>(relation)];
}

std::string text_of(const Sum& sum) {
  std::string text;
  for (const auto& [coefficient, atom] : merged(sum)) add_term(text, coefficient, atom_text(atom));
  if (text.empty() || !sum.constant.is_zero()) add_term(text, sum.constant, "");
  return text;
}

std::string text_of(const Comparison& comparison) {
  return text_of(sum_from(comparison.lhs)) + ' ' + name_of(comparison.relation) + ' ' +
         text_of(sum_from(comparison.rhs));
}

}  // namespace bind
