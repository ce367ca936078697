#pragma once

// The cheap steps that come before the methods, on a system of inequalities.

#include <functional>

#include "../linear/parallel_rows.hpp"

namespace clpq::detail {

/// Drops parallel rows, and eliminates the variables that this makes cheap, until neither applies.
/// Returns the rows that are left, in the order in which an answer lists them.
RowOrder simplify(System& system, Monitor& monitor);

/// Takes a part over columns of its own, and the system's column for each of the part's targets.
/// That list is empty if they have the same columns.
using PartVisitor = std::function<void(System& part, std::span<const Col> origins)>;

/// Splits the system into parts that share no variable, and moves out those that need work. The
/// rows that stay are plainly facets of the projection. Returns whether it moved any.
bool take_open_parts(System& system, const PartVisitor& visit);

}  // namespace clpq::detail
