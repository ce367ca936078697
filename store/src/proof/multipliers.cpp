#include "multipliers.hpp"

#include <map>

#include "../expr/linear.hpp"
#include "linear_rows.hpp"

namespace clpq::detail {
namespace {

// The program whose variable i is the multiplier of premise i.
class MultiplierProgram {
 public:
  MultiplierProgram(const Sum& premises, const Expr& form, Monitor& monitor)
      : premises_(premises), monitor_(monitor) {
    solver_.add_variables(premises.size());
    std::map<std::uint64_t, std::pair<std::vector<Term>, Rational>> balances;  // By Var::id.
    for (const auto& [coefficient, var] : form.terms()) balances[var.id()].second = -coefficient;
    std::vector<Term> constants;
    std::vector<Term> sizes;
    std::vector<Term> strict;
    for (std::uint32_t i = 0; i < premises.size(); ++i) {
      const Expr& expr = premises[i].constraint.expr();
      const Relation relation = premises[i].constraint.relation();
      const Var own(i);
      for (const auto& [coefficient, var] : expr.terms())
        balances[var.id()].first.push_back({coefficient, own});
      if (!expr.constant().is_zero()) constants.push_back({expr.constant(), own});
      if (relation == Relation::not_equal) require(own == 0);
      if (relation == Relation::not_equal || relation == Relation::equal) continue;
      const int side = row_sign(relation);
      require(side * own >= 0);
      sizes.push_back({side, own});
      if (sense_of(relation) == Sense::positive) strict.push_back({side, own});
    }
    for (const auto& [id, balance] : balances) require(Expr(balance.first, balance.second) == 0);
    excess_ = form.constant() - Expr(constants, 0);
    require(excess_ >= 0);
    strict_ = Expr(strict, 0);
    size_ = Expr(sizes, 0);
  }

  // Any multiple of a contradiction is one too, so this only fixes its scale.
  void require_contradiction() { require(excess_ + strict_ == 1); }

  // A vertex has few multipliers that are not zero.
  std::optional<Sum> solve() {
    if (!solver_.settle(monitor_)) return std::nullopt;
    Cols cols;
    cols.generate(premises_.size(), col_at);
    std::vector<Rational> multipliers =
        solver_.infimum(scaled_form(size_, 1, monitor_), cols, monitor_).vertex;
    Sum sum;
    for (std::size_t i = 0; i < premises_.size(); ++i) {
      if (multipliers[i].is_zero()) continue;
      sum.push_back({std::move(multipliers[i]), premises_[i].constraint, premises_[i].label});
    }
    return sum;
  }

 private:
  void require(const Constraint& constraint) {
    const Relation relation = constraint.relation();
    fill_row(solver_.post(sense_of(relation), {}), constraint.expr(), relation, monitor_);
  }

  const Sum& premises_;
  Monitor& monitor_;
  Solver solver_;
  Expr excess_;  // Of the form over the sum.
  Expr strict_;  // The sum of the magnitudes of the strict premises' multipliers.
  Expr size_;    // The same for all inequalities.
};

}  // namespace

std::optional<Sum> contradicting_sum(const Sum& premises, Monitor& monitor) {
  MultiplierProgram program(premises, {}, monitor);
  program.require_contradiction();
  std::optional<Sum> sum = program.solve();
  if (!sum) return sum;
  Integer numerators = 0;
  Integer denominators = 1;
  for (const Summand& each : *sum) {
    monitor.step();
    numerators = gcd(numerators, each.multiplier.numerator());
    denominators = lcm(denominators, each.multiplier.denominator());
  }
  for (Summand& each : *sum) each.multiplier *= Rational(denominators, numerators);
  return sum;
}

std::optional<Sum> bounding_sum(const Sum& premises, const Expr& form, Monitor& monitor) {
  return MultiplierProgram(premises, form, monitor).solve();
}

}  // namespace clpq::detail
