#include "constraints/parser.hpp"

#include <algorithm>
#include <cctype>

#include <clpq/error.hpp>

#include "term/error.hpp"
#include "term/inspect.hpp"
#include "term/number.hpp"

namespace repl {
namespace {

using clpq::Expr;
using clpq::Rational;

std::optional<clpq::Operator> operator_of(Term compound) {
  using enum clpq::Operator;
  switch (compound.functor()) {
    case "*"_a / 2: return multiply;
    case "/"_a / 2:
    case "rdiv"_a / 2:
    case "rat"_a / 2: return divide;
    case "^"_a / 2:
    case "**"_a / 2:
    case "pow"_a / 2:
    case "exp"_a / 2: return power;
    case "min"_a / 2: return min;
    case "max"_a / 2: return max;
    case "abs"_a / 1: return abs;
    case "sin"_a / 1: return sin;
    case "cos"_a / 1: return cos;
    case "tan"_a / 1: return tan;
    default: return std::nullopt;
  }
}

template <class T>
void truncate(std::vector<T>& items, std::size_t size) {
  while (items.size() > size) items.pop_back();
}

}  // namespace

std::optional<clpq::Relation> relation_of(Term term) {
  using enum clpq::Relation;
  if (!term.is_compound()) return std::nullopt;
  switch (term.functor()) {
    case "="_a / 2:
    case "=:="_a / 2: return equal;
    case "=\\="_a / 2:
    case "≠"_a / 2: return not_equal;
    case "=<"_a / 2:
    case "<="_a / 2:
    case "≤"_a / 2: return less_equal;
    case ">="_a / 2:
    case "≥"_a / 2: return greater_equal;
    case "<"_a / 2: return less;
    case ">"_a / 2: return greater;
    default: return std::nullopt;
  }
}

void flatten_conjunction(Term term, std::vector<Term>& parts) {
  CycleGuard guard(term);
  for (std::vector<Term> later;;) {
    if (!term.is(","_a / 2)) {
      parts.push_back(term);
      if (later.empty()) return;
      term = later.back();
      later.pop_back();
    } else if (guard.step(); term[0].is(","_a / 2)) {
      later.push_back(term[1]);
      term = term[0];
    } else {
      parts.push_back(term[0]);
      term = term[1];
    }
  }
}

void ConstraintParser::bad_operand(Term term) {
  std::string hint =
      "a constraint is made of numbers, variables, + - * / ^, abs, min, max, sin, cos and tan";
  if (term == "pi"_a || term == "e"_a || term == "inf"_a) {
    hint = "it has no rational value";
  } else if (std::string name(term.is_atom() ? text_of(term.atom()) : "");
             name[0] >= 'a' && name[0] <= 'z') {
    name[0] = static_cast<char>(std::toupper(name[0]));
    hint = "a variable starts with a capital letter: write " + name;
  }
  throw type_error("clpq_expression", term, hint);
}

Rational ConstraintParser::checked(Rational value) const {
  if (value.bits() > limits_->number_bits) {
    throw clpq::LimitExceeded(clpq::Limit::number_bits, limits_->number_bits);
  }
  return value;
}

Expr ConstraintParser::expression(Term term) {
  start();
  CycleGuard guard(term);
  add(term, 1, guard);
  return take();
}

clpq::Constraint ConstraintParser::constraint(Term term) {
  const clpq::Relation relation = read(term);
  return {take(), relation};
}

clpq::Relation ConstraintParser::read(Term constraint) {
  const auto relation = relation_of(constraint);
  if (!relation) {
    throw type_error("clpq_constraint", constraint,
                     "a constraint relates two expressions by =, =<, >=, <, > or =\\=");
  }
  start();
  CycleGuard guard(constraint);
  add(constraint[0], 1, guard);
  add(constraint[1], -1, guard);
  return *relation;
}

void ConstraintParser::start() {
  tasks_.clear();
  sums_.clear();
  addends_.clear();
  nonlinear_.clear();
  sums_.emplace_back();
}

/// Adds factor * term to the open sum.
void ConstraintParser::add(Term term, Rational factor, CycleGuard& guard) {
  for (;;) {
    for (; term.is_compound(); guard.step()) term = expand(term, factor);
    if (term.is_small()) {
      sums_.back().constant += factor * term.small_value();
    } else if (term.is_number()) {
      sums_.back().constant += factor * numbers_.read(term);
    } else if (term) {
      addends_.push_back({std::move(factor), term});
    }
    for (; !tasks_.empty() && tasks_.back().step == Step::combine; tasks_.pop_back()) {
      combine(tasks_.back().term, tasks_.back().factor);
    }
    if (tasks_.empty()) return;
    Task& task = tasks_.back();
    if (task.step == Step::operand) sums_.push_back({addends_.size(), nonlinear_.size(), 0});
    term = task.term;
    factor = std::move(task.factor);
    tasks_.pop_back();
  }
}

/// Returns the part of factor * compound to go on with, if any, and queues the rest.
Term ConstraintParser::expand(Term compound, Rational& factor) {
  const auto scale = [&](const Rational& by) { factor = factor == 1 ? by : checked(factor * by); };
  switch (compound.functor()) {
    case "+"_a / 2: tasks_.push_back({Step::add, compound[1], factor}); return compound[0];
    case "-"_a / 2: tasks_.push_back({Step::add, compound[1], -factor}); return compound[0];
    case "-"_a / 1: factor = -factor; return compound[0];
    case "+"_a / 1: return compound[0];
    case "*"_a / 2:
      for (const std::size_t side : {0U, 1U}) {
        if (!compound[side].is_number()) continue;
        scale(numbers_.read(compound[side]));
        return compound[1 - side];
      }
      break;
    case "/"_a / 2:
      if (!compound[1].is_number() || sign_of(compound[1]) == 0) break;
      scale(1 / numbers_.read(compound[1]));
      return compound[0];
    default: break;
  }
  if (!operator_of(compound)) bad_operand(compound);
  tasks_.push_back({Step::combine, compound, std::move(factor)});
  for (std::size_t i = compound.arity(); i-- > 0;)
    tasks_.push_back({Step::operand, compound[i], 1});
  return {};
}

void ConstraintParser::combine(Term compound, const Rational& factor) {
  const clpq::Operator op = *operator_of(compound);
  const bool is_quotient = op == clpq::Operator::divide;
  if ((is_quotient || op == clpq::Operator::multiply) && combine_linear(is_quotient, factor))
    return;
  // Operands close from the right, but answers order factors by when their variables were named.
  for (std::size_t i = sums_[sums_.size() - compound.arity()].first_addend; i < addends_.size();
       ++i) {
    namer_(addends_[i].variable);
  }
  std::vector<Expr> operands(compound.arity());
  for (std::size_t i = operands.size(); i-- > 0;) operands[i] = take();
  nonlinear_.push_back(Expr(op, std::move(operands)) * factor);
}

/// Folds a product or quotient of linear sums into the sum below, if one of them is a constant.
bool ConstraintParser::combine_linear(bool is_quotient, const Rational& factor) {
  const Sum& left = sums_[sums_.size() - 2];
  const Sum& right = sums_.back();
  const bool by_right = right.first_addend == addends_.size();
  const bool by_left = left.first_addend == right.first_addend;
  if (left.first_nonlinear != nonlinear_.size()) return false;
  if (is_quotient ? !by_right || right.constant.is_zero() : !by_right && !by_left) return false;

  const Rational scale =
      checked(is_quotient ? factor / right.constant : factor * (by_right ? right : left).constant);
  for (std::size_t i = left.first_addend; i < addends_.size(); ++i)
    addends_[i].coefficient *= scale;
  sums_[sums_.size() - 3].constant += checked(scale * (by_right ? left : right).constant);
  truncate(sums_, sums_.size() - 2);
  return true;
}

/// Closes the top sum.
Expr ConstraintParser::take() {
  Sum& sum = sums_.back();
  named_.clear();
  for (std::size_t i = sum.first_addend; i < addends_.size(); ++i) {
    named_.push_back({std::move(addends_[i].coefficient), namer_(addends_[i].variable)});
  }
  Expr expr(named_, std::move(sum.constant));
  if (sum.first_nonlinear < nonlinear_.size()) {
    nonlinear_.push_back(std::move(expr));
    expr = clpq::sum(std::span(nonlinear_).subspan(sum.first_nonlinear));
  }
  truncate(addends_, sum.first_addend);
  truncate(nonlinear_, sum.first_nonlinear);
  sums_.pop_back();
  return expr;
}

}  // namespace repl
