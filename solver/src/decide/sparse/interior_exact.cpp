// Maximises the depth t by which all inequalities hold, up to 1. If that is positive, its point is
// in the interior. Otherwise the dual values combine the rows into a conflict or implied
// equalities.

#include "../../lp/exact_lp.hpp"
#include "correction.hpp"
#include "farkas.hpp"
#include "interior.hpp"

namespace clpq::detail {
namespace {

// The columns are the new values of the variables, and then t.
ExactProgram depth_program(const Witness& witness, const Neighbourhood& near) {
  const std::uint32_t depth = near.cols().size();
  ExactProgram program;
  program.costs.resize(depth);
  program.costs.emplace_back(-1);
  program.ranges.resize(depth);
  program.ranges.push_back({std::nullopt, 1});
  for (std::uint32_t row = 0; row < near.rows().size(); ++row) {
    const RowId id = near.rows()[row];
    Rational limit = -witness.activity(id);
    for (const auto& [value, column] : near.matrix()[row]) {
      program.rows.add(column, value);
      limit += value * witness.value(near.cols()[column]);
    }
    if (!witness.is_equation(id)) program.rows.add(depth, -largest_element(near.matrix()[row]));
    program.rows.end_line();
    program.ranges.push_back(
        {limit, witness.is_equation(id) ? std::optional(limit) : std::nullopt});
  }
  return program;
}

}  // namespace

Repair seek_interior_exactly(Witness& witness, const Neighbourhood& near, Monitor& monitor) {
  const std::uint32_t columns = near.cols().size();
  for (ExactSolution solution;;) {
    solution = solve_program(depth_program(witness, near), solution.basis, monitor);
    if (solution.kind == ExactSolution::Kind::optimal && solution.values[columns].sign() > 0) {
      Proposal proposal{{}, std::vector<bool>(columns), std::vector<bool>(near.rows().size())};
      for (std::uint32_t column = 0; column < columns; ++column) {
        proposal.steps.push_back(solution.values[column] - witness.value(near.cols()[column]));
      }
      ensure(try_to_move(witness, near, std::move(proposal), monitor),
             "a point of positive depth satisfies every row");
      return {Repair::Kind::moved};
    }
    std::vector<Multiplier> multipliers;
    for (std::uint32_t row = 0; row < near.rows().size(); ++row) {
      const Rational& dual = solution.reduced_costs[columns + 1 + row];
      if (dual.is_zero()) continue;
      if (near.is_cut(witness, row)) return {Repair::Kind::too_narrow};
      multipliers.push_back({row, dual});
    }
    Verdict verdict = apply_combination(witness, near, multipliers, monitor);
    if (verdict.kind == Verdict::Kind::conflict)
      return {Repair::Kind::conflict, std::move(verdict.rows)};
    ensure(verdict.kind == Verdict::Kind::tight,
           "the duals of a program without depth are a proof");
  }
}

}  // namespace clpq::detail
