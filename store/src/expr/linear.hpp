#pragma once

// Converts between the store's expressions and the solver's rows. A variable's index is its column.

#include <clpq/constraint.hpp>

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

/// Fills an empty `row` with the normalised constraint that the linear part of `expr` stands in
/// `relation` to zero.
void fill_row(Row& row, const Expr& expr, Relation relation, Monitor& monitor);

/// The relation that holds between -a and -b when `relation` holds between a and b.
Relation mirrored(Relation relation) noexcept;

/// The constraint that `row` stands for, with names[i] for column i. An equation defines its last
/// column; any other row is scaled so that its first has the coefficient 1.
Constraint to_constraint(const Row& row, std::span<const Var> names);

/// The same constraint, with both sides divided by a number that is not zero.
Constraint divided(const Constraint& constraint, const Rational& unit);

}  // namespace clpq::detail
