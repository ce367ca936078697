#pragma once

// The solver's rows, for hull/, and their conversion to and from constraints. A variable's index
// is its column.

#include <clpq/constraint.hpp>

#include "../../solver/for_store/linear_rows.hpp"

namespace clpq::detail {

/// Fills an empty `row` with the normalised constraint that the linear part of `expr` stands in
/// `relation` to zero.
void fill_row(Row& row, const Expr& expr, Relation relation, Monitor& monitor);

/// The constraint that `row` stands for, with names[i] for column i. An equation defines its last
/// column; any other row is scaled so that its first has the coefficient 1.
Constraint to_constraint(const Row& row, std::span<const Var> names);
/// The same, made at the end of `list`.
void append_constraint(const Row& row, std::span<const Var> names, Constraints& list);

}  // namespace clpq::detail
