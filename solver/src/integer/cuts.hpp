#pragma once

#include "node_lp.hpp"

namespace clpq::detail {

/// Returns rows that all whole solutions satisfy, and that cut off the optimum of the root's linear
/// program: mixed-integer roundings of rows of the tableau (Gomory, 1960), and of sums of a few
/// rows, and path cuts.
///
/// Doubles choose the rows to add up and their multipliers. Any choice gives a valid cut, since the
/// cut itself is computed in integers.
[[nodiscard]] std::vector<Row> find_cuts(NodeLp& node, Monitor& monitor);

}  // namespace clpq::detail
