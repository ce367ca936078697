#include "paths.hpp"

#include <algorithm>

#include "../linear/row_arithmetic.hpp"
#include "../number/dyadic.hpp"

namespace clpq::detail {
namespace {

// A flow, a slack or a violation below this counts as zero.
constexpr double least_flow = 1e-6;

}  // namespace

// A switch is a row u*y - v*x >= 0, with u and v positive.
PathFinder::PathFinder(NodeLp& node, const Rounder& rounder, const SparseMatrix<double>& users,
                       Monitor& monitor)
    : node_(node),
      model_(node.model()),
      rounder_(rounder),
      users_(users),
      monitor_(monitor),
      switches_(model_.width()) {
  for (const Row& row : std::span(model_.rows).first(node.own_rows())) {
    if (row.entries.size() != 2 || !row.constant.is_zero()) continue;
    const std::size_t first = row.entries[0].coefficient.sign() > 0 ? 0 : 1;
    const auto& [u, y] = row.entries[first];
    const auto& [v, x] = row.entries[1 - first];
    if (u.sign() > 0 && v.sign() < 0 && model_.is_integer[index(y)] &&
        !model_.is_integer[index(x)] && model_.ranges[index(y)].lower == 0 &&
        model_.ranges[index(x)].lower == 0)
      switches_[index(x)] = y;
  }
}

int PathFinder::side_of(Col col) const noexcept {
  return switches_[index(col)] ? 1 : rounder_.side_of(index(col));
}

Rational PathFinder::bound_of(Col col) const {
  return (side_of(col) > 0 ? model_.ranges[index(col)].lower : model_.ranges[index(col)].upper)
      .value();
}

double PathFinder::distance_of(Col col) const noexcept {
  return switches_[index(col)] ? node_.value(col) : rounder_.distance_to_bound(index(col));
}

// The column itself or its switch, whichever makes the cut deeper, with its coefficient.
std::pair<Col, const Rational*> PathFinder::cheaper_term(Col col, const Inflow& inflow) const {
  if (model_.is_integer[index(col)]) return {col, &std::min(inflow.steps, inflow.greatest)};
  const std::optional<Col> by = switches_[index(col)];
  if (by && ratio(inflow.steps, 1) * node_.value(*by) <=
                ratio(inflow.greatest, 1) * distance_of(col) + least_flow)
    return {*by, &inflow.steps};
  return {col, &inflow.greatest};
}

// Cancels the largest continuous outflow. `sum` times `scale` is the sum of the rows, with the
// first taken once.
bool PathFinder::extend(Row& sum, Rational& scale, std::vector<std::uint32_t>& used) const {
  const auto outflow = [&](const Entry& entry) {
    return model_.is_integer[index(entry.col)] ? 0
                                               : -ratio(entry.coefficient, Integer(1)) *
                                                     side_of(entry.col) * distance_of(entry.col);
  };
  const Entry& largest = *std::ranges::max_element(sum.entries, {}, outflow);
  if (outflow(largest) <= least_flow) return false;
  const Row* best = nullptr;
  for (const auto& [value, row] : users_[index(largest.col)]) {
    if (row >= node_.own_rows()) break;
    const Row& other = model_.rows[row];
    const bool may_add = other.sense == Sense::zero ||
                         (value * largest.coefficient.sign() < 0 &&
                          rounder_.distance_to_bound(model_.width() + row) <= least_flow);
    if (!may_add || std::ranges::count(used, row) > 0 ||
        (best != nullptr && best->entries.size() <= other.entries.size()))
      continue;
    best = &other;
  }
  if (best == nullptr) return false;
  used.push_back(static_cast<std::uint32_t>(best - model_.rows.data()));
  const Integer own = abs(*find(best->entries, largest.col));
  const Integer factor = -largest.coefficient * find(best->entries, largest.col)->sign();
  for (Entry& entry : sum.entries) entry.coefficient *= own;
  for (const auto& [coefficient, col] : best->entries)
    sum.entries.emplace_back(factor * coefficient, col);
  sum.constant = own * sum.constant + factor * best->constant;
  sort_and_merge(sum.entries);
  scale /= own;
  return !sum.entries.empty();
}

Row PathFinder::as_row(const Inflows& inflows, const Rational& demand) const {
  std::vector<std::pair<Col, Rational>> terms;
  Rational constant = -demand;
  for (const auto& [col, inflow] : inflows) {
    const auto [chosen, weight] = cheaper_term(col, inflow);
    terms.emplace_back(chosen, chosen == col ? side_of(col) * *weight : *weight);
    if (chosen == col) constant -= terms.back().second * bound_of(col);
  }
  Integer common = constant.denominator();
  for (const auto& [col, weight] : terms) common = lcm(common, weight.denominator());
  Row row{{}, (constant * common).numerator()};
  for (const auto& [col, weight] : terms)
    row.entries.emplace_back((weight * common).numerator(), col);
  sort_and_merge(row.entries);
  normalise(row);
  return row;
}

std::optional<Row> PathFinder::cut_from(std::uint32_t row, int sign) {
  const auto is_switched = [&](const Entry& entry) {
    return switches_[index(entry.col)] && sign * entry.coefficient.sign() > 0;
  };
  const Row& first = model_.rows[row];
  if ((sign < 0 && first.sense != Sense::zero) || std::ranges::none_of(first.entries, is_switched))
    return std::nullopt;
  Row sum = first;
  if (sign < 0) negate_form(sum);
  Rational scale = 1;
  Rational demand;
  Inflows inflows;
  std::optional<Row> best;
  double deepest = least_flow;
  for (std::vector<std::uint32_t> used{row}; used.size() <= policy_of(monitor_).path_cut_rows;) {
    monitor_.step(4 * (sum.entries.size() + inflows.size()));
    if (std::ranges::any_of(sum.entries,
                            [&](const Entry& entry) { return side_of(entry.col) == 0; }))
      break;
    Rational next = -sum.constant;
    for (const auto& [coefficient, col] : sum.entries) next -= coefficient * bound_of(col);
    next *= scale;
    if (next > demand) {
      for (const auto& [coefficient, col] : sum.entries) {
        if (coefficient.sign() != side_of(col)) continue;
        Inflow& inflow = inflows[col];
        inflow.greatest = std::max(inflow.greatest, abs(coefficient) * scale);
        inflow.steps += next - demand;
      }
      demand = std::move(next);
      double depth = ratio(demand, 1);
      for (const auto& [col, inflow] : inflows) {
        const auto [chosen, weight] = cheaper_term(col, inflow);
        depth -= ratio(*weight, 1) * (chosen == col ? distance_of(col) : node_.value(chosen));
      }
      if (depth > deepest) deepest = depth, best = as_row(inflows, demand);
    }
    if (!extend(sum, scale, used)) break;
  }
  return best ? rounder_.shortened(std::move(*best)) : std::nullopt;
}

}  // namespace clpq::detail
