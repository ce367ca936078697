#include "correction.hpp"

#include <algorithm>

#include "../../number/rational_sum.hpp"

namespace clpq::detail {
namespace {

// Returns the row's activity after the steps, or nothing if they do not touch it.
std::optional<RationalSum> activity_after(const Witness& witness, const Neighbourhood& near,
                                          std::uint32_t row, std::span<const Rational> steps) {
  std::optional<RationalSum> sum;
  for (const auto& [value, column] : near.matrix()[row]) {
    if (steps[column].is_zero()) continue;
    if (!sum) sum.emplace(witness.activity(near.rows()[row]));
    sum->add(value, steps[column]);
  }
  return sum;
}

bool adjust(const Witness& witness, const Neighbourhood& near, Proposal& proposal,
            Monitor& monitor) {
  IntegerMatrix equations;
  std::vector<Rational> right;
  for (std::uint32_t row = 0; row < near.rows().size(); ++row) {
    const RowId id = near.rows()[row];
    if (!witness.is_equation(id) && !proposal.is_held[row]) continue;
    monitor.step();
    for (const auto& [value, column] : near.matrix()[row]) {
      if (proposal.is_adjustable[column]) equations.add(column, value);
    }
    equations.end_line();
    Rational& residual = right.emplace_back();
    if (!witness.is_equation(id)) continue;
    const auto after = activity_after(witness, near, row, proposal.steps);
    residual = after ? -after->total() : -witness.activity(id);
  }
  const auto changes =
      solve_exactly(equations, near.cols().size(), right, witness.field(), monitor);
  if (!changes) return false;
  for (std::size_t column = 0; column < changes->size(); ++column) {
    if (!(*changes)[column].is_zero()) proposal.steps[column] += (*changes)[column];
  }
  return true;
}

}  // namespace

bool try_to_move(Witness& witness, const Neighbourhood& near, Proposal proposal, Monitor& monitor) {
  if (!adjust(witness, near, proposal, monitor)) return false;
  std::vector<std::pair<RowId, RationalSum>> activities;
  for (std::uint32_t row = 0; row < near.rows().size(); ++row) {
    monitor.step();
    const RowId id = near.rows()[row];
    auto after = activity_after(witness, near, row, proposal.steps);
    if (!witness.accepts(id, after ? after->sign() : witness.activity(id).sign())) return false;
    if (after) activities.emplace_back(id, std::move(*after));
  }
  for (const auto& [id, activity] : activities) {
    monitor.step();
    witness.set_activity(id, activity.total());
  }
  for (std::uint32_t column = 0; column < near.cols().size(); ++column) {
    const Rational& step = proposal.steps[column];
    if (step.is_zero()) continue;
    monitor.step();
    const Col col = near.cols()[column];
    witness.set_value(col, witness.value(col) + step);
    check_number(monitor, witness.value(col));
    for (const Witness::Use use : witness.uses(col)) {
      if (witness.role(use.row) == Witness::Role::disequation) {
        witness.set_activity(use.row, witness.activity(use.row) + witness.coefficient(use) * step);
      } else if (proposal.is_adjustable[column] && witness.is_equation(use.row)) {
        witness.cursor(use.row) = use.entry;
      }
    }
  }
  return true;
}

}  // namespace clpq::detail
