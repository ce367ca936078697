#pragma once

#include <clpq/expr.hpp>
#include <clpq/relation.hpp>

namespace clpq {

/// expr() relation() 0
///
/// `a == b` on two constraints compares how they are written, not what they mean.
class Constraint {
 public:
  Constraint(Expr expr, Relation relation) noexcept : expr_(std::move(expr)), relation_(relation) {}
  /// The equality subject = value, which keeps these two sides if `value` has no linear term in
  /// `subject`. Equalities in answers have this form.
  [[nodiscard]] static Constraint definition(Var subject, const Expr& value);

  [[nodiscard]] const Expr& expr() const& noexcept { return expr_; }
  [[nodiscard]] Expr expr() const&& { return expr_; }
  [[nodiscard]] Relation relation() const noexcept { return relation_; }
  /// The sides to show, with lhs() - rhs() identical to expr(): those of a definition, and
  /// otherwise the terms on the left and the constant on the right.
  [[nodiscard]] Expr lhs() const;
  [[nodiscard]] Expr rhs() const;

  /// `x == y` builds a constraint, which has no truth value. To find a Var in a list, write
  /// `std::ranges::find(vars, x.id(), &Var::id)`.
  template <std::same_as<bool> write_identical_or_compare_ids_or_ask_Store_entailed>
  operator write_identical_or_compare_ids_or_ask_Store_entailed() const = delete;

  friend bool operator==(const Constraint& a, const Constraint& b) {
    return a.relation_ == b.relation_ && identical(a.expr_, b.expr_);
  }

 private:
  friend struct detail::Terms;
  static constexpr std::uint32_t no_subject = UINT32_MAX;

  Expr expr_;
  Relation relation_;
  std::uint32_t subject_ = no_subject;  // A position in expr_.terms().
};

using Constraints = std::vector<Constraint>;

[[nodiscard]] Constraint operator==(Expr a, const Expr& b);
[[nodiscard]] Constraint operator!=(Expr a, const Expr& b);
[[nodiscard]] Constraint operator<=(Expr a, const Expr& b);
[[nodiscard]] Constraint operator<(Expr a, const Expr& b);
[[nodiscard]] Constraint operator>=(Expr a, const Expr& b);
[[nodiscard]] Constraint operator>(Expr a, const Expr& b);
/// The opposite relation on the same expression.
[[nodiscard]] Constraint operator!(const Constraint& constraint);

/// The variables that occur, each once, in the order of Var::id().
[[nodiscard]] Vars variables(std::span<const Constraint> constraints);
/// Replaces every variable by an expression, all at once.
[[nodiscard]] Constraint substitute(const Constraint& constraint,
                                    const std::function<Expr(Var)>& replacement);

/// As in Prolog: one of = =\= =< < >= >.
[[nodiscard]] std::string to_string(Relation relation);
/// In the syntax of the clpq command: "X0+1r2*X1=<3".
[[nodiscard]] std::string to_string(const Constraint& constraint);
std::ostream& operator<<(std::ostream& out, const Constraint& constraint);

}  // namespace clpq
