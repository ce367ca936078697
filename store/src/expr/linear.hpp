#pragma once

// Converts between the store's expressions and the solver's rows. A variable's index is its column.

#include <clpq/constraint.hpp>

#include "rows.hpp"
#include "solver.hpp"
#include "terms.hpp"

namespace clpq::detail {

constexpr Col col_of(Var var) noexcept { return col_at(var.index()); }

/// The least positive number that makes the linear part of `expr` whole.
Integer common_denominator(const Expr& expr, Monitor& monitor);

/// The linear part of `expr`, times a multiple of its common denominator.
Row scaled_form(const Expr& expr, const Integer& multiple, Monitor& monitor);

constexpr Sense sense_of(Relation relation) noexcept {
  constexpr std::array senses{Sense::zero,     Sense::nonzero,     Sense::nonnegative,
                              Sense::positive, Sense::nonnegative, Sense::positive};
  return senses[static_cast<std::size_t>(relation)];
}

/// The sign of the factor that turns a constraint's expression into the form of its row.
constexpr int row_sign(Relation relation) noexcept {
  return relation == Relation::less_equal || relation == Relation::less ? -1 : 1;
}

/// The relation that holds between -a and -b when `relation` holds between a and b.
Relation mirrored(Relation relation) noexcept;

/// The same constraint, with both sides divided by a number that is not zero.
Constraint divided(const Constraint& constraint, const Rational& unit);

}  // namespace clpq::detail
