#pragma once

#include <compare>
#include <vector>

#include "row.hpp"

namespace clpq::detail {

/// Whether `a` cuts off more than `b`. The two must be parallel inequalities.
bool is_stronger(const Row& a, const Row& b);

/// Whether one row's entries are a positive multiple of the other's.
bool are_parallel(const Row& a, const Row& b);

/// Compares rows in some total order, in which only the same rows are equal.
std::strong_ordering compare_rows(const Row& a, const Row& b);

/// The positions of the rows that are the same as an earlier one, in no order.
std::vector<std::size_t> find_repeats(std::span<const Row> rows);

using RowOrder = SmallVector<Row*, 64>;

/// Empties each inequality that has a stronger parallel one. Returns the other rows, in the order
/// in which an answer lists them.
RowOrder sort_and_drop_parallel(Rows& rows);

/// Rearranges `rows` in place to be those in `order`. Fresh memory for a second array would be much
/// of the cost of a large answer.
void arrange(Rows& rows, RowOrder& order);

}  // namespace clpq::detail
