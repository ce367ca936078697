// If strict inequalities have no solution and their closure has one, a weighted sum of the rows
// says 0 > 0 (Motzkin's transposition theorem). Here the integers have fixed values. With the
// integers left as variables, the same sum says g > 0 for a form g on them alone, which is zero at
// the point. Whole values then make g at least 1. A disequation is two strict rows, of which one
// holds. For example, 0 < z and z <= x leave no z at x = 0. Their sum is x > 0, which gives x >= 1.

#include "exclusion.hpp"

#include <algorithm>

#include "../decide/optimise.hpp"

namespace clpq::detail {
namespace {

Row positive_side(Row row, int sign) {
  if (sign < 0) negate_form(row);
  return with_sense(std::move(row), Sense::positive);
}

// Returns the weights of a sum of the rows that says 0 > 0 at the point. They are a vertex, so that
// the sum has no needless row.
std::vector<Rational> refuting_weights(const Problem& problem, std::span<const Rational> point,
                                       Monitor& monitor) {
  System dual{{}, problem.rows.size()};
  std::vector<Row> sums(problem.width() + 1,
                        Row{{}, 0, Sense::zero});  // The last is for the constants.
  Row strict_total{{}, -1, Sense::zero};
  Cols weights;
  for (const Row& row : problem.rows) {
    monitor.step();
    const Row rest = problem.rest_at(row, point);
    const Col weight = weights.emplace_back(col_at(weights.size()));
    for (const auto& [coefficient, col] : rest.entries)
      sums[index(col)].entries.emplace_back(coefficient, weight);
    if (!rest.constant.is_zero()) sums.back().entries.emplace_back(rest.constant, weight);
    if (rest.sense == Sense::positive) strict_total.entries.emplace_back(1, weight);
    if (rest.sense != Sense::zero) dual.rows.push_back({{{1, weight}}});
  }
  sums.push_back(std::move(strict_total));
  for (Row& sum : sums) {
    if (!sum.entries.empty()) normalise(dual.rows.emplace_back(std::move(sum)));
  }
  LinearSolver solver;
  require_consistent(solver.load(dual, monitor));
  return infimum(solver, {}, weights, monitor).vertex;
}

// Appends the row on whole values that follows from the problem, unless it is false everywhere.
void append_branch(const Problem& problem, std::span<const Rational> point, Rows& branches,
                   Monitor& monitor) {
  const std::vector<Row>& rows = problem.rows;
  const std::vector<Rational> weights = refuting_weights(problem, point, monitor);
  Integer scale = 1;
  for (const Rational& weight : weights) scale = lcm(scale, weight.denominator());
  Row sum;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (weights[i].is_zero()) continue;
    const Integer factor = (weights[i] * scale).numerator();
    for (const auto& [coefficient, col] : rows[i].entries)
      sum.entries.emplace_back(factor * coefficient, col);
    add_product(sum.constant, factor, rows[i].constant);
  }
  sort_and_merge(sum.entries);
  if (sum.entries.empty()) return;
  // The sum is zero at a whole point, so this leaves its coefficients without a common factor.
  normalise(sum);
  sum.constant -= 1;
  branches.push_back(std::move(sum));
}

}  // namespace

Rows branches_excluding(const Problem& problem, std::span<const Rational> point,
                        const std::optional<Rational>& ceiling, Monitor& monitor) {
  count(monitor, &Counters::exclusions);
  Problem convex{{}, problem.is_integer};  // The rows that matter, other than disequations.
  Rows disequations;
  System rests{{}, problem.width()};
  bool is_violated = false;
  const auto take = [&](const Row& row) {
    monitor.step();
    Row rest = problem.rest_at(row, point);
    if (rest.entries.empty() && holds(rest.constant.sign(), rest.sense)) return;
    if (row.sense == Sense::nonzero) return disequations.push_back(row);
    is_violated = is_violated || rest.entries.empty();
    normalise(rests.rows.emplace_back(std::move(rest)));
    convex.rows.push_back(row);
  };
  std::ranges::for_each(problem.rows, take);
  if (ceiling) take(problem.objective_at_most(*ceiling));

  Rows branches;
  LinearSolver solver;
  if (is_violated || !solver.load(rests, monitor)) {
    append_branch(convex, point, branches, monitor);
    return branches;
  }
  // A convex set that finitely many hyperplanes cover lies within one of them.
  const auto culprit = std::ranges::find_if(disequations, [&](const Row& each) {
    Row rest = problem.rest_at(each, point);
    normalise(rest);
    return rest.entries.empty() || !solver.admits(std::move(rest), monitor);
  });
  require_consistent(culprit != disequations.end());
  for (const int sign : {1, -1}) {
    convex.rows.push_back(positive_side(*culprit, sign));
    append_branch(convex, point, branches, monitor);
    convex.rows.pop_back();
  }
  return branches;
}

}  // namespace clpq::detail
