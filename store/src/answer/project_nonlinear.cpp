// This reduces the problem to a linear projection. Each nonlinear term gets a column of its own. A
// hidden variable inside such a term is pinned, which means that it is kept as a target, and so is
// the term's column.

#include "project_nonlinear.hpp"

#include <algorithm>

#include "../nonlinear/normal_form.hpp"

namespace clpq::detail {
namespace {

// A constraint with an irrational term pins all its variables, since they must be rational.
Vars pinned_in(const Constraints& constraints, std::size_t targets) {
  Constraints pinning;
  for (const Constraint& constraint : constraints) {
    if (!is_rational_valued(constraint.expr())) pinning.push_back(constraint);
    for (const NonlinearTerm& term : constraint.expr().nonlinear_terms()) {
      pinning.push_back(call_of(term) == 0);
    }
  }
  Vars pinned = variables(pinning);
  std::erase_if(pinned, [&](Var var) { return var.index() < targets; });
  return pinned;
}

// Numbers the targets, the pinned variables, the nonlinear terms and the rest, in that order.
class Linearisation {
 public:
  Linearisation(const Constraints& constraints, std::size_t targets, const Vars& pinned,
                Monitor& monitor) {
    for (std::uint32_t i = 0; i < targets; ++i) column(Var(i));
    for (const Var var : pinned) column(var);
    first_term_ = meanings_.size();
    for (const Constraint& constraint : constraints) {
      for (const NonlinearTerm& term : constraint.expr().nonlinear_terms()) column(call_of(term));
    }
    system_.targets = meanings_.size();
    for (const Constraint& constraint : constraints)
      only_says_defined(constraint) ? defined_.push_back(constraint) : add(constraint, monitor);
    system_.width = meanings_.size();
  }

  // Returns nothing if the linearised constraints are inconsistent.
  std::optional<Rows> project(Monitor& monitor) const {
    return decide_and_project(system_, monitor);
  }

  // Turns projected rows back into constraints. An equation that ends in a pinned variable defines
  // it, so that variable is substituted away, inside nonlinear terms too.
  Constraints read(const Rows& rows, std::size_t targets) const {
    Vars columns;
    for (std::uint32_t i = 0; i < meanings_.size(); ++i) columns.emplace_back(i);
    std::map<Var, Expr> definitions;
    Constraints constraints;
    for (const Row& row : rows) {
      const std::size_t last = index(row.entries.back().col);
      Constraint constraint =
          substitute(to_constraint(row, columns), [&](Var var) { return meanings_[var.index()]; });
      if (row.sense == Sense::zero && last >= targets && last < first_term_) {
        definitions.emplace(meanings_[last].terms()[0].var, constraint.rhs());
      } else {
        constraints.push_back(constraint.expr().is_linear() ? constraint : monic(constraint));
      }
    }
    constraints.insert(constraints.end(), defined_.begin(), defined_.end());
    for (Constraint& constraint : constraints) {
      constraint = substitute(constraint, [&](Var var) {
        return definitions.contains(var) ? definitions.at(var) : Expr(var);
      });
    }
    return constraints;
  }

 private:
  Var column(const Expr& meaning) {
    const auto next = static_cast<std::uint32_t>(meanings_.size());
    const auto [place, is_new] = columns_.try_emplace(meaning, next);
    if (is_new) meanings_.push_back(meaning);
    return Var(place->second);
  }

  void add(const Constraint& constraint, Monitor& monitor) {
    std::vector<Term> terms;
    for (const auto& [coefficient, var] : constraint.expr().terms()) {
      terms.push_back({coefficient, column(var)});
    }
    for (const NonlinearTerm& term : constraint.expr().nonlinear_terms()) {
      terms.push_back({term.coefficient(), column(call_of(term))});
    }
    fill_row(system_.rows.emplace_back(), Expr(terms, constraint.expr().constant()),
             constraint.relation(), monitor);
  }

  std::map<Expr, std::uint32_t, ExprOrder> columns_;
  std::vector<Expr> meanings_;
  std::size_t first_term_ = 0;
  System system_;
  Constraints defined_;  // A row cannot say that a power is defined.
};

// Collects what a normal form asserts to be nonzero, as monic expressions.
void collect_divisors(const Expr& expr, bool is_divisor, ExprSet& divisors, Monitor& monitor) {
  monitor.step();
  const bool is_one_term =
      expr.nonlinear_terms().size() == 1 && expr.terms().empty() && expr.constant().is_zero();
  if (is_divisor) divisors.insert(monic(expr != 0).expr());
  for (const NonlinearTerm& term : expr.nonlinear_terms()) {
    const Expr& last = term.arguments().back();
    const bool is_product = term.op() == Operator::multiply;
    const bool is_power = term.op() == Operator::power && last.is_constant();
    const bool has_divisor_factors = is_divisor && is_one_term && (is_product || is_power);
    collect_divisors(term.arguments().front(), has_divisor_factors, divisors, monitor);
    if (term.arguments().size() == 1) continue;
    collect_divisors(last, term.op() == Operator::divide || (has_divisor_factors && is_product),
                     divisors, monitor);
  }
}

}  // namespace

Constraints project_nonlinear(Constraints constraints, std::size_t targets, Monitor& monitor) {
  for (Vars pinned = pinned_in(constraints, targets);;) {
    const Linearisation linearisation(constraints, targets, pinned, monitor);
    const auto rows = linearisation.project(monitor);
    if (!rows) return constraints;
    constraints = linearisation.read(*rows, targets);
    const std::size_t before = pinned.size();
    pinned = pinned_in(constraints, targets);
    if (pinned.size() >= before) break;
  }
  ExprSet divisors;
  for (const Constraint& each : constraints)
    collect_divisors(each.expr(), false, divisors, monitor);
  std::erase_if(constraints, [&](const Constraint& each) {
    return each.relation() == Relation::not_equal && divisors.contains(monic(each).expr());
  });
  std::ranges::stable_partition(constraints, [](const auto& c) { return c.expr().is_linear(); });
  return constraints;
}

}  // namespace clpq::detail
