#pragma once

// The store's own ways with expressions, which hull/ may use too.

#include <clpq/constraint.hpp>
#include <clpq/renaming.hpp>
#include <clpq/store.hpp>

namespace clpq::detail {

constexpr auto var_id = [](const Term& term) { return term.var.id(); };

/// Throws Cancelled if `control` says to stop.
void heed(const Control& control);

/// Promises that the store gets one tell, and then only calls of value() and one dump.
void expect_one_shot(Store& store) noexcept;

/// Whether the variables are in strictly ascending order, and so distinct.
inline bool ascend(const Vars& vars) noexcept {
  return std::adjacent_find(vars.begin(), vars.end(),
                            [](Var a, Var b) { return a.id() >= b.id(); }) == vars.end();
}

/// Throws RepeatedTarget unless the variables are distinct.
void require_distinct(const Vars& vars);

/// Appends renamed copies of `constraints` to `list`. None is a definition, and each has room for
/// `spare` more terms.
void append_renamed(const Constraints& constraints, Renaming& renaming, Constraints& list,
                    std::size_t spare, const Control& control);

/// Scales a constraint so that its first term, nonlinear if there is one, has the coefficient 1.
Constraint monic(const Constraint& constraint);

/// The library's way to build expressions and constraints in place.
struct Terms {
  using List = SmallVector<Term, 3>;

  /// A caller that changes the list must restore its order, by merge() if need be.
  static List& of(Expr& expr) noexcept { return expr.terms_; }
  static Rational& constant(Expr& expr) noexcept { return expr.constant_; }
  static Expr& expr(Constraint& constraint) noexcept { return constraint.expr_; }
  /// Sorts the linear terms, adds up those of one variable, and drops zeros.
  static void merge(Expr& expr);
  /// Adds one linear term.
  static void add(Expr& expr, Rational coefficient, Var var) {
    if (coefficient.is_zero()) return;
    const bool in_order = expr.terms_.empty() || expr.terms_.back().var.id() < var.id();
    expr.terms_.emplace_back(std::move(coefficient), var);
    if (!in_order) merge(expr);
  }
  /// Adds `addend`, and leaves the linear terms for merge().
  static void append(Expr& expr, const Expr& addend);

  /// The variable that `constraint` defines, or null.
  static const Var* subject(const Constraint& constraint) noexcept {
    if (constraint.subject_ >= constraint.expr_.terms_.size()) return nullptr;
    return &constraint.expr_.terms_[constraint.subject_].var;
  }
  static void clear_subject(Constraint& constraint) noexcept {
    constraint.subject_ = Constraint::no_subject;
  }
  /// Makes `constraint` a definition, if it is an equality in which `var` has the coefficient 1.
  static void set_subject(Constraint& constraint, Var var) noexcept;
};

/// Replaces each variable of a linear constraint by image(var), in place.
template <class Image>
void rename_linear(Constraint& constraint, Image image) {
  const Var* const subject = Terms::subject(constraint);
  const std::optional<Var> defined =
      subject != nullptr ? std::optional(image(*subject)) : std::nullopt;
  for (Term& term : Terms::of(Terms::expr(constraint))) term.var = image(term.var);
  Terms::clear_subject(constraint);
  Terms::merge(Terms::expr(constraint));
  if (defined) Terms::set_subject(constraint, *defined);
}

}  // namespace clpq::detail
