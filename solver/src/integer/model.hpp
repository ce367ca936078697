#pragma once

#include "../lp/exact_lp.hpp"
#include "problem.hpp"

namespace clpq::detail {

using Range = ExactProgram::Range;

/// A closed linear program that holds all the whole solutions of a Problem, for branching on.
///
/// It has the problem's columns, and then one for the form of each disequation on several integers.
/// So x - y =\= 3 becomes a column d, the row d = x - y, and a hole in d at 3.
struct Model : Problem {
  /// A value that an integer column may not take.
  struct Hole {
    Col col;
    Integer value;
  };

  std::vector<Range> ranges{};  ///< An integer column's ends are whole.
  std::vector<Hole> holes{};
};

/// Returns nothing if the problem is found to have no whole solution.
///
/// Rows on integers are rounded, and rows of one entry become ranges. Each of the `passes` also
/// propagates the bounds, uses divisibility, drops redundant rows, and tightens coefficients
/// (Savelsbergh, 1994).
[[nodiscard]] std::optional<Model> model_of(const Problem& problem, std::size_t passes,
                                            Monitor& monitor);

/// Appends the rows that keep `col` within `range`.
void append_bounds(Col col, const Range& range, Rows& rows);

/// The model without its integrality, with `ranges` in place of its own.
[[nodiscard]] ExactProgram exact_program(const Model& model, std::vector<Range> ranges);

}  // namespace clpq::detail
