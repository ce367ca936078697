#pragma once

#include "factor/exact_solve.hpp"
#include "float_lp.hpp"

namespace clpq::detail {

/// A linear program to minimise, in exact numbers. Its variables are its columns, followed by one
/// slack for each row, which equals that row's sum.
struct ExactProgram {
  struct Range {
    std::optional<Rational> lower{};
    std::optional<Rational> upper{};
  };

  IntegerMatrix rows;
  std::vector<Integer> costs;  ///< One for each column.
  std::vector<Range> ranges;   ///< One for each variable. None is empty.
};

struct ExactSolution {
  enum class Kind : std::uint8_t { optimal, unbounded, infeasible };

  Kind kind = Kind::optimal;
  std::vector<FloatLp::Status> basis{};
  /// Of each variable, at the basis.
  std::vector<Rational> values{};
  /// Of each variable; a slack's is the dual value of its row. If the program is infeasible, the
  /// slacks' are the multipliers of a Farkas proof instead: positive for a row's lower bound, and
  /// negative for its upper.
  std::vector<Rational> reduced_costs{};
};

/// Solves the program exactly. `start` is a basis to start from, or empty.
///
/// FloatLp suggests a basis, and one exact solve each gives its values and duals (Applegate, Cook,
/// Dash and Espinoza, 2007). If they are not optimal, FloatLp is asked to correct their magnified
/// errors (Gleixner, Steffy and Wolter, 2016). If that fails too, exact pivots finish the work.
ExactSolution solve_program(const ExactProgram& program, std::span<const FloatLp::Status> start,
                            Monitor& monitor);

/// The largest magnitude in a row, or 1 if it is empty. Dividing by it keeps doubles in range.
Integer largest_element(std::span<const IntegerMatrix::Element> row);

}  // namespace clpq::detail
