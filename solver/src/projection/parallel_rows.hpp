#pragma once

#include "../linear/row.hpp"

namespace clpq::detail {

/// Whether `a` cuts off more than `b`. The two must be parallel inequalities.
bool is_stronger(const Row& a, const Row& b);

/// Whether one row's entries are a positive multiple of the other's.
bool are_parallel(const Row& a, const Row& b);

using RowOrder = SmallVector<Row*, 64>;

/// Empties each inequality that has a stronger parallel one. Returns the other rows, in the order
/// in which an answer lists them.
RowOrder sort_and_drop_parallel(Rows& rows);

}  // namespace clpq::detail
