#pragma once

#include "problem.hpp"

namespace clpq::detail {

/// Explains why strict rows or disequations leave no solution at a whole point, where the closure
/// of the problem has one. With a `ceiling`, only solutions whose objective is at most that count.
///
/// Returns at most two rows on the integer columns. The point satisfies none of them, and each
/// whole solution satisfies one. They mention only the columns that matter, and a problem
/// has finitely many such rows however wide its ranges are. `point` has a value for each column.
[[nodiscard]] Rows branches_excluding(const Problem& problem, std::span<const Rational> point,
                                      const std::optional<Rational>& ceiling, Monitor& monitor);

}  // namespace clpq::detail
