// The checker of certificates. It reads coefficients, and adds, multiplies and compares rationals.
// It calls nothing else of clpq, so a fault in the solver cannot make it accept a false claim.

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include <clpq/certificate.hpp>

namespace clpq {
namespace checker {
namespace {

using Claim = Certificate::Claim;

// A linear expression: a coefficient for each variable's id, with no zeros, and a constant.
struct Form {
  std::map<std::uint64_t, Rational> terms;
  Rational constant;

  Form& add(const Rational& factor, const Expr& expr) {
    constant += factor * expr.constant();
    for (const auto& [coefficient, var] : expr.terms()) {
      terms[var.id()] += factor * coefficient;
      if (terms[var.id()].is_zero()) terms.erase(var.id());
    }
    return *this;
  }
  bool operator<(const Form& other) const {
    return terms != other.terms ? terms < other.terms : constant < other.constant;
  }
};

Form times(const Rational& factor, const Expr& expr) { return Form().add(factor, expr); }

// Whether a number of this sign stands in the relation to zero.
bool holds(int sign, Relation relation) {
  switch (relation) {
    case Relation::equal: return sign == 0;
    case Relation::not_equal: return sign != 0;
    case Relation::less_equal: return sign <= 0;
    case Relation::less: return sign < 0;
    case Relation::greater_equal: return sign >= 0;
    case Relation::greater: return sign > 0;
  }
  return false;
}

// A constraint, as its form and the signs that it allows that form: negative, zero and positive.
using Premise = std::pair<Form, std::array<bool, 3>>;
using Premises = std::set<Premise>;

Premise premise(const Constraint& constraint, bool is_negated = false) {
  const auto allows = [&](int sign) { return holds(sign, constraint.relation()) != is_negated; };
  return {times(1, constraint.expr()), {allows(-1), allows(0), allows(1)}};
}

// Whether side * sum shows that `form` is at least zero, or above zero, under the premises.
bool shows(const Sum& sum, int side, Form form, bool must_be_strict, const Premises& premises) {
  bool is_strict = false;
  for (const auto& [multiplier, constraint, label] : sum) {
    const int sign = side * multiplier.sign();
    if (!constraint.expr().is_linear() || !premises.contains(premise(constraint))) return false;
    if (sign == 0 || holds(-sign, constraint.relation())) return false;  // It may be negative.
    is_strict |= !holds(0, constraint.relation());
    form.add(-side * multiplier, constraint.expr());
  }
  // What is left is the amount by which the form exceeds the sum.
  return form.terms.empty() && form.constant.sign() >= (must_be_strict && !is_strict ? 1 : 0);
}

// Whether the two sums force the form of one of the premises to zero, which that premise forbids.
bool refutes_disequation(const Certificate& proof, const Premises& premises) {
  if (!proof.disequation) return false;
  const Constraint& forbids = proof.disequation->constraint;
  return forbids.expr().is_linear() && premises.contains(premise(forbids)) &&
         !holds(0, forbids.relation()) &&
         shows(proof.sum, 1, times(1, forbids.expr()), false, premises) &&
         shows(proof.opposite, 1, times(-1, forbids.expr()), false, premises);
}

// The sum shows that side * goal is at least zero, and the goal allows all that this leaves.
bool shows_goal(const Sum& sum, int side, const Constraint& goal, const Premises& premises) {
  return holds(side, goal.relation()) &&
         shows(sum, 1, times(side, goal.expr()), !holds(0, goal.relation()), premises);
}

// A point or a ray. A variable that it does not list is zero.
class Vector {
 public:
  Vector(const Assignment& assignment, bool is_ray) : is_ray_(is_ray) {
    for (const auto& [var, value] : assignment) values_[var.id()] = value;
  }
  [[nodiscard]] Rational value(const Expr& expr) const {
    Rational total = is_ray_ ? Rational() : expr.constant();
    for (const auto& [coefficient, var] : expr.terms()) {
      if (values_.contains(var.id())) total += coefficient * values_.at(var.id());
    }
    return total;
  }
  // In the closure, a constraint also allows zero.
  [[nodiscard]] bool satisfies(const Constraints& constraints, bool in_closure) const {
    return std::ranges::all_of(constraints, [&](const Constraint& each) {
      const int sign = value(each.expr()).sign();
      return each.expr().is_linear() && (holds(sign, each.relation()) || (in_closure && sign == 0));
    });
  }

 private:
  std::map<std::uint64_t, Rational> values_;
  bool is_ray_;
};

bool accepts(const Certificate& proof, const Constraints& constraints) {
  Premises premises;
  for (const Constraint& each : constraints) {
    if (each.expr().is_linear()) premises.insert(premise(each));
  }
  const Vector point(proof.point, false);
  const Vector ray(proof.ray, true);
  const int side = proof.claim == Claim::sup || proof.claim == Claim::unbounded_above ? -1 : 1;
  const std::optional<Constraint>& goal = proof.goal;
  if (!proof.objective.is_linear() || (goal && !goal->expr().is_linear())) return false;

  switch (proof.claim) {
    case Claim::none: return false;
    case Claim::consistent: return point.satisfies(constraints, false);
    case Claim::inconsistent:
      return shows(proof.sum, 1, {}, true, premises) || refutes_disequation(proof, premises);
    case Claim::not_entailed:
      return goal && point.satisfies(constraints, false) && !point.satisfies({*goal}, false);
    case Claim::entailed:
      if (!goal) return false;
      if (shows_goal(proof.sum, 1, *goal, premises) || shows_goal(proof.sum, -1, *goal, premises))
        return true;
      premises.insert(premise(*goal, true));
      return refutes_disequation(proof, premises);
    case Claim::inf:
    case Claim::sup: {
      // If there is a solution at all, each point of the closure is a limit of solutions.
      Form excess = times(side, proof.objective);
      excess.constant -= side * proof.value;
      return shows(proof.sum, side, excess, false, premises) &&
             point.satisfies(constraints, true) && point.value(proof.objective) == proof.value;
    }
    case Claim::unbounded_below:
    case Claim::unbounded_above:
      // Each disequation excludes at most one point of the ray.
      return point.satisfies(constraints, false) && ray.satisfies(constraints, true) &&
             side * ray.value(proof.objective).sign() < 0;
  }
  return false;
}

}  // namespace
}  // namespace checker

bool verify(const Certificate& certificate, const Constraints& constraints) {
  return checker::accepts(certificate, constraints);
}

}  // namespace clpq
