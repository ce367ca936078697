#include "farkas.hpp"

#include <algorithm>

#include "../../number/rational_sum.hpp"

namespace clpq::detail {
namespace {

// The columns that some rows of a matrix mention, in ascending order.
template <class RowNumbers>
std::vector<std::uint32_t> columns_of(const IntegerMatrix& matrix, const RowNumbers& rows) {
  std::vector<std::uint32_t> columns;
  for (const std::uint32_t row : rows) {
    for (const auto& [value, column] : matrix[row]) columns.push_back(column);
  }
  std::ranges::sort(columns);
  columns.erase(std::ranges::unique(columns).begin(), columns.end());
  return columns;
}

std::uint32_t place_in(std::span<const std::uint32_t> sorted, std::uint32_t column) {
  return static_cast<std::uint32_t>(std::ranges::lower_bound(sorted, column) - sorted.begin());
}

}  // namespace

Verdict apply_combination(Witness& witness, const Neighbourhood& near,
                          std::span<const Multiplier> multipliers, Monitor& monitor) {
  std::vector<std::uint32_t> support;
  for (const Multiplier& multiplier : multipliers) support.push_back(multiplier.row);
  const std::vector<std::uint32_t> columns = columns_of(near.matrix(), support);
  std::vector<RationalSum> sums(columns.size());
  Verdict verdict;
  bool has_inequality = false;
  bool is_strict = false;
  for (const auto& [row, multiplier] : multipliers) {
    monitor.step();
    const RowId id = near.rows()[row];
    if (near.is_cut(witness, row) || (!witness.is_equation(id) && multiplier.sign() <= 0))
      return {};
    for (const auto& [value, column] : near.matrix()[row])
      sums[place_in(columns, column)].add(value, multiplier);
    verdict.constant += multiplier * witness.activity(id);
    verdict.rows.push_back(id);
    has_inequality = has_inequality || !witness.is_equation(id);
    is_strict = is_strict || witness.row(id).sense == Sense::positive;
  }
  if (std::ranges::any_of(sums, &RationalSum::sign)) return {};

  const int sign = verdict.constant.sign();
  if (sign < 0 || (sign == 0 && is_strict) || (sign > 0 && !has_inequality)) {
    verdict.kind = Verdict::Kind::conflict;
  } else if (sign > 0) {
    verdict.kind = Verdict::Kind::room;
  } else if (has_inequality) {
    verdict.kind = Verdict::Kind::tight;
    const Witness::SharedProof proof = witness.make_proof(verdict.rows);
    for (const RowId id : verdict.rows) {
      if (!witness.is_equation(id)) witness.tighten(id, proof);
    }
  }
  return verdict;
}

std::vector<Multiplier> find_combination(const Witness& witness, const Neighbourhood& near,
                                         const Multiplier& leader,
                                         std::span<const std::uint32_t> support, Monitor& monitor) {
  const std::vector<std::uint32_t> columns = columns_of(near.matrix(), support);
  std::vector<Rational> right(columns.size());
  IntegerMatrix followers;
  for (const std::uint32_t row : support) {
    for (const auto& [value, column] : near.matrix()[row]) {
      if (row == leader.row) {
        right[place_in(columns, column)] = -value * leader.value;
      } else {
        followers.add(place_in(columns, column), value);
      }
    }
    followers.end_line();
  }
  IntegerMatrix equations;
  equations.transpose(followers, columns.size());
  auto solution = solve_exactly(equations, followers.size(), right, witness.field(), monitor);
  if (!solution) return {};
  std::vector<Multiplier> multipliers{leader};
  for (std::size_t i = 0; i < support.size(); ++i) {
    if (!(*solution)[i].is_zero()) multipliers.push_back({support[i], std::move((*solution)[i])});
  }
  return multipliers;
}

}  // namespace clpq::detail
