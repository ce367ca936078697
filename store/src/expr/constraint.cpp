#include <clpq/constraint.hpp>

#include "terms.hpp"

namespace clpq {

using detail::Terms;

namespace {

Relation opposite(Relation relation) {
  switch (relation) {
    case Relation::equal: return Relation::not_equal;
    case Relation::not_equal: return Relation::equal;
    case Relation::less_equal: return Relation::greater;
    case Relation::less: return Relation::greater_equal;
    case Relation::greater_equal: return Relation::less;
    case Relation::greater: break;
  }
  return Relation::less_equal;
}

}  // namespace

void Terms::set_subject(Constraint& constraint, Var var) noexcept {
  if (constraint.relation_ != Relation::equal) return;
  std::uint32_t position = 0;
  for (const Term& term : constraint.expr_.terms_) {
    if (identical(term.var, var) && term.coefficient == 1) constraint.subject_ = position;
    ++position;
  }
}

Constraint Constraint::definition(Var subject, const Expr& value) {
  Constraint constraint =
      value.is_constant() ? Constraint(subject, Relation::equal) : subject == value;
  if (value.is_constant()) Terms::constant(constraint.expr_) = -value.constant();
  Terms::set_subject(constraint, subject);
  return constraint;
}

Expr Constraint::lhs() const {
  const Var* const subject = Terms::subject(*this);
  return subject != nullptr ? *subject : expr_ - expr_.constant();
}

Expr Constraint::rhs() const {
  const Var* const subject = Terms::subject(*this);
  return subject != nullptr ? *subject - expr_ : Expr(-expr_.constant());
}

Constraint operator==(Expr a, const Expr& b) { return {std::move(a -= b), Relation::equal}; }
Constraint operator!=(Expr a, const Expr& b) { return {std::move(a -= b), Relation::not_equal}; }
Constraint operator<=(Expr a, const Expr& b) { return {std::move(a -= b), Relation::less_equal}; }
Constraint operator<(Expr a, const Expr& b) { return {std::move(a -= b), Relation::less}; }
Constraint operator>=(Expr a, const Expr& b) {
  return {std::move(a -= b), Relation::greater_equal};
}
Constraint operator>(Expr a, const Expr& b) { return {std::move(a -= b), Relation::greater}; }

Constraint operator!(const Constraint& constraint) {
  return {constraint.expr(), opposite(constraint.relation())};
}

Constraint substitute(const Constraint& constraint, const std::function<Expr(Var)>& replacement) {
  Constraint result(substitute(constraint.expr(), replacement), constraint.relation());
  if (const Var* const subject = Terms::subject(constraint)) {
    const Expr image = replacement(*subject);
    if (image.terms().size() == 1) Terms::set_subject(result, image.terms().front().var);
  }
  return result;
}

}  // namespace clpq
