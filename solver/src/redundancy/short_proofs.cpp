#include "short_proofs.hpp"

#include <algorithm>
#include <unordered_map>

#include "../linear/parallel_rows.hpp"
#include "../linear/row_arithmetic.hpp"
#include "../lp/float_lp.hpp"
#include "../number/dyadic.hpp"
#include "../number/rational_sum.hpp"
#include "../policy/policy.hpp"
#include "../support/numbering.hpp"

namespace clpq::detail {
namespace {

// The place of the bound that a row gives to the variable of this entry.
std::size_t bound_slot(const Entry& entry) noexcept {
  return std::size_t{2} * index(entry.col) + (entry.coefficient.sign() > 0 ? 1 : 0);
}

// Parallel rows have the same hash, unless their numbers are too long for a double.
std::uint64_t direction_hash(const Row& row) {
  const Integer unit = abs(row.entries[0].coefficient);
  std::uint64_t hash = 0;
  for (const auto& [coefficient, col] : row.entries) {
    hash =
        (hash + index(col)) * golden_ratio ^ std::bit_cast<std::uint64_t>(ratio(coefficient, unit));
    hash ^= hash >> 31;
  }
  return hash;
}

// Recognises the inequalities that follow from one row of a system, or from its bounds.
class PlainConsequences {
 public:
  explicit PlainConsequences(const System& system) : bounds_(2 * system.width) {
    for (const Row& row : system.rows) {
      by_direction_.emplace(direction_hash(row), &row);
      if (row.entries.size() == 1)
        bounds_[bound_slot(row.entries[0])] = Rational(-row.constant, row.entries[0].coefficient);
    }
  }

  [[nodiscard]] bool follows_from_bounds(const Row& row) const {
    if (!std::ranges::all_of(row.entries, [&](const Entry& entry) {
          return bounds_[bound_slot(entry)].has_value();
        }))
      return false;
    RationalSum least(row.constant);
    for (const Entry& entry : row.entries)
      least.add(entry.coefficient, bounds_[bound_slot(entry)].value());
    return least.sign() >= 0;
  }
  [[nodiscard]] bool includes(const Row& row) const {
    if (follows_from_bounds(row)) return true;
    const auto found = by_direction_.find(direction_hash(row));
    return found != by_direction_.end() && are_parallel(row, *found->second) &&
           !is_stronger(row, *found->second);
  }

 private:
  std::vector<std::optional<Rational>> bounds_;
  std::unordered_map<std::uint64_t, const Row*> by_direction_;
};

// The rows in doubles, each scaled so that its largest coefficient is 1.
SparseMatrix<double> in_doubles(const System& system, std::vector<Integer>& units) {
  SparseMatrix<double> matrix;
  for (const Row& row : system.rows) {
    Integer& unit = units.emplace_back();
    for (const Entry& entry : row.entries) unit = std::max(unit, abs(entry.coefficient));
    for (const auto& [coefficient, col] : row.entries)
      matrix.add(index(col), ratio(coefficient, unit));
    matrix.end_line();
  }
  return matrix;
}

// Doubles suggest the point at which the least row is greatest. Returns each scaled row's value
// there, which is computed exactly, or nothing if one is not safely positive.
std::optional<std::vector<double>> central_depths(const System& system,
                                                  const SparseMatrix<double>& matrix,
                                                  std::span<const Integer> units,
                                                  Monitor& monitor) {
  constexpr double least_depth = 1e-100;
  constexpr double infinity = FloatLp::infinity;
  FloatLp lp;
  for (std::size_t i = 0; i < system.width; ++i) lp.add_column(-infinity, infinity, 0);
  const FloatLp::Variable depth = lp.add_column(-infinity, 1, -1);
  std::vector<FloatLp::Term> terms;
  for (std::uint32_t row = 0; row < matrix.size(); ++row) {
    terms.clear();
    for (const auto& [value, column] : matrix[row])
      terms.push_back({value, FloatLp::variable_at(column)});
    terms.push_back({-1, depth});
    const double limit = -ratio(system.rows[row].constant, units[row]);
    if (!std::isfinite(limit)) return std::nullopt;
    lp.add_row(terms, limit, infinity);
  }
  lp.crash(monitor);
  if (lp.solve(monitor) != FloatLp::Outcome::optimal) return std::nullopt;
  std::vector<Rational> point;
  for (std::size_t i = 0; i < system.width; ++i) {
    const double value = lp.value(FloatLp::variable_at(i));
    if (!std::isfinite(value)) return std::nullopt;
    point.push_back(exact_value(value));
  }
  std::vector<double> depths;
  for (const Row& row : system.rows) {
    monitor.step(row.entries.size());
    RationalSum value(row.constant);
    for (const auto& [coefficient, col] : row.entries) value.add(coefficient, point[index(col)]);
    depths.push_back(ratio(value.total(), units[depths.size()]));
    if (!(depths.back() > least_depth && depths.back() < 1 / least_depth)) return std::nullopt;
  }
  return depths;
}

}  // namespace

SoleBounds::SoleBounds(const System& system) : counts_(2 * system.width) {
  for (const Row& row : system.rows) {
    for (const Entry& entry : row.entries) ++counts_[bound_slot(entry)];
  }
}

bool SoleBounds::includes(const Row& row) const noexcept {
  return std::ranges::any_of(row.entries,
                             [&](const Entry& entry) { return counts_[bound_slot(entry)] == 1; });
}

// A sum of valid inequalities that are not all parallel is no facet. The facets are unique, so all
// rows that are such sums may go at once, even those that served to prove each other. Such a sum
// has a row that bounds each variable on the same side, so the rarest side gives the candidates.
void drop_short_sums(System& system, Monitor& monitor) {
  Rows& rows = system.rows;
  const Policy& policy = policy_of(monitor);
  if (rows.size() < policy.short_proof_rows) return;
  choose(monitor, &Counters::short_sum_passes, rows.size(), " rows");
  monitor.step(2 * system.entries());
  const PlainConsequences plain(system);
  std::vector<std::vector<const Row*>> bounding(2 * system.width);
  for (const Row& row : rows) {
    for (const Entry& entry : row.entries) bounding[bound_slot(entry)].push_back(&row);
  }
  // Each row adds to the allowance, and one that goes adds far more, since it saves a linear
  // program.
  std::size_t allowance = 0;
  const auto is_sum = [&](const Row& row) {
    if (row.entries.size() > 1 && plain.follows_from_bounds(row)) return true;
    const Entry& rarest = *std::ranges::min_element(
        row.entries, {}, [&](const Entry& entry) { return bounding[bound_slot(entry)].size(); });
    for (const Row* const other : bounding[bound_slot(rarest)]) {
      const std::size_t cost = row.entries.size() + other->entries.size();
      if (other == &row || cost > allowance) continue;
      allowance -= cost;
      monitor.step(2 + cost / 2);
      Row opposite = *other;
      negate_form(opposite);
      if (plain.includes(eliminate(rarest.col, row, opposite, monitor))) return true;
    }
    return false;
  };
  std::vector<Row*> sums;
  for (Row& row : rows) {
    allowance += policy.short_sum_work * row.entries.size();
    if (!is_sum(row)) continue;
    sums.push_back(&row);
    allowance += 4 * system.width;
  }
  for (Row* const row : sums) row->entries.clear();
}

// A row is a facet if some point violates it alone. Each rate is off by far less than its margin
// here, and each depth is rounded only once, so a row that wins in doubles wins exactly.
std::vector<bool> find_exposed_rows(const System& system, Monitor& monitor) {
  constexpr double margin = 1e-6;
  constexpr double least_coefficient = 1e-100;
  std::vector<bool> is_exposed(system.rows.size());
  choose(monitor, &Counters::central_rays, system.rows.size(), " rows in ", system.width,
         " columns");
  std::vector<Integer> units;
  const SparseMatrix<double> by_row = in_doubles(system, units);
  const auto depths = central_depths(system, by_row, units, monitor);
  if (!depths) return is_exposed;
  SparseMatrix<double> by_column;
  by_column.transpose(by_row, system.width);
  Numbering<std::uint32_t> met;
  std::vector<double> rates;  // By number in `met`: at least how fast the row falls along the ray.
  const auto is_hit_first = [&](std::uint32_t row, auto direction) {
    met.clear();
    rates.clear();
    double own_rate = 0;
    for (const auto& [step, column] : direction) {
      if (std::abs(step) < least_coefficient) return false;
      own_rate += step * step;
      monitor.step(1 + by_column[column].size() / 8);
      for (const auto& [value, other] : by_column[column]) {
        if (met.add(other)) rates.push_back(0);
        rates[met.number_of(other)] +=
            step * value + margin * std::abs(step) * (std::abs(value) + least_coefficient);
      }
    }
    const double distance = (*depths)[row] / own_rate * (1 + margin);
    return std::ranges::all_of(met.keys(), [&](std::uint32_t other) {
      return other == row || rates[met.number_of(other)] * distance < (*depths)[other];
    });
  };
  for (std::uint32_t row = 0; row < by_row.size(); ++row) {
    const auto entries = by_row[row];
    is_exposed[row] = is_hit_first(row, entries);
    for (std::size_t i = 0; i < entries.size() && !is_exposed[row]; ++i)
      is_exposed[row] = is_hit_first(row, entries.subspan(i, 1));
  }
  return is_exposed;
}

}  // namespace clpq::detail
