#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include <terms/host.hpp>

namespace terms {

/// Var(0), Var(1) and so on.
inline clpq::Vars numbered_vars(std::size_t count) {
  clpq::Vars vars;
  vars.reserve(count);
  for (std::uint32_t i = 0; i < count; ++i) vars.emplace_back(i);
  return vars;
}

/// Turns constraints into a host's terms, in the grammar of the paper, so that an answer can be fed
/// back in. A Var that was given no name becomes a fresh variable, the same one each time.
template <Writer Host>
class Builder {
 public:
  using Term = typename Host::Term;

  /// names[i] stands for clpq::Var(i).
  explicit Builder(Host host, std::span<const Term> names = {}) : host_(std::move(host)) {
    for (std::uint32_t i = 0; i < names.size(); ++i) name(clpq::Var(i), names[i]);
  }

  void name(clpq::Var var, Term term) { names_[var] = term; }

  Term constraint(const clpq::Constraint& constraint) {
    return make(constraint.relation(),
                {expression(constraint.lhs()), expression(constraint.rhs())});
  }

  std::vector<Term> constraints(const clpq::Constraints& constraints) {
    std::vector<Term> all;
    all.reserve(constraints.size());
    for (const clpq::Constraint& each : constraints) all.push_back(constraint(each));
    return all;
  }

  /// The term Factor*(Constraint).
  Term multiple(const clpq::Rational& factor, const clpq::Constraint& one) {
    return make(clpq::Operator::multiply, {host_.number(factor), constraint(one)});
  }

  // Recursion is as deep as Expr::max_nesting at most.
  Term expression(const clpq::Expr& expr) {
    std::optional<Term> sum;
    if (expr.is_constant() || !expr.constant().is_zero()) sum = host_.number(expr.constant());
    for (const clpq::NonlinearTerm& term : expr.nonlinear_terms()) {
      std::vector<Term> arguments;
      for (const clpq::Expr& argument : term.arguments()) arguments.push_back(expression(argument));
      sum = add(sum, term.coefficient(), host_.compound(word_for(term.op()), arguments));
    }
    for (const auto& [coefficient, var] : expr.terms()) {
      const auto [entry, is_new] = names_.try_emplace(var);
      if (is_new) entry->second = host_.variable();
      sum = add(sum, coefficient, entry->second);
    }
    return *sum;
  }

 private:
  Term make(Symbol symbol, std::initializer_list<Term> arguments) {
    return host_.compound(word_for(symbol), {arguments.begin(), arguments.size()});
  }

  /// sum + coefficient * factor, with no needless sign or 1.
  Term add(const std::optional<Term>& sum, const clpq::Rational& coefficient, Term factor) {
    const auto times = [&](const clpq::Rational& number) {
      if (number == -1) return make(Kind::negation, {factor});
      return number == 1 ? factor : make(clpq::Operator::multiply, {host_.number(number), factor});
    };
    if (!sum) return times(coefficient);
    return make(coefficient.sign() < 0 ? Kind::minus : Kind::plus, {*sum, times(abs(coefficient))});
  }

  Host host_;
  std::unordered_map<clpq::Var, Term> names_;
};

}  // namespace terms
