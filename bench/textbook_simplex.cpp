#include "textbook_simplex.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace textbook {
namespace {

using clpq::Rational;

// After this many pivots in one check, Bland's rule takes over, which cannot cycle.
constexpr std::size_t greedy_pivots = 200;

Side opposite(Side side) { return side == lower ? upper : lower; }

bool is_beyond(const Value& value, const Value* bound, Side side) {
  return bound != nullptr && (side == upper ? *bound < value : value < *bound);
}

Sum::iterator place_of(Sum& sum, Index variable) {
  return std::ranges::lower_bound(sum, variable, {}, &Entry::variable);
}

}  // namespace

Index Simplex::add_slack(const Sum& form) {
  const auto slack = static_cast<Index>(variables_.size());
  variables_.emplace_back().is_basic = true;
  for (const auto& [index, coefficient] : form) {
    const Variable& variable = variables_[index];
    if (variable.is_basic) {
      add_to_row(slack, variable.row, coefficient);
    } else {
      add_to_row(slack, {{index, 1}}, coefficient);
    }
    variables_[slack].value.add(variable.value, coefficient);
  }
  return slack;
}

bool Simplex::tighten(Index index, Side side, const Value& bound) {
  Variable& variable = variables_[index];
  const Value* old = variable.bounds[side];
  if (old != nullptr && !is_beyond(*old, &bound, side)) return true;
  if (is_beyond(bound, variable.bounds[opposite(side)], opposite(side))) return false;
  trail_.push_back({index, side, old});
  variable.bounds[side] = &bound;
  if (!is_beyond(variable.value, &bound, side)) return true;
  if (variable.is_basic) {
    suspects_.insert(index);
  } else {
    Value amount = bound;
    amount.add(variable.value, -1);
    shift(index, amount);
  }
  return true;
}

bool Simplex::check() {
  for (std::size_t pivots = 0; !suspects_.empty();) {
    const Index index = *suspects_.begin();
    const Variable& variable = variables_[index];
    const Side side = is_beyond(variable.value, variable.bounds[upper], upper) ? upper : lower;
    if (side == lower && !is_beyond(variable.value, variable.bounds[lower], lower)) {
      suspects_.erase(suspects_.begin());
      continue;
    }
    const Entry* entering = choose_entering(variable.row, side, pivots++ >= greedy_pivots);
    if (entering == nullptr) return false;
    const Rational reciprocal = Rational(1) / entering->coefficient;
    Value amount;
    amount.add(*variable.bounds[side], reciprocal);
    amount.add(variable.value, -reciprocal);
    shift(entering->variable, amount);
    pivot(index, entering->variable, reciprocal);
  }
  return true;
}

void Simplex::undo(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    const OldBound& old = trail_.back();
    variables_[old.variable].bounds[old.side] = old.bound;
  }
}

// Among the variables with room to repair the row: the first, or the one in the fewest rows.
const Entry* Simplex::choose_entering(const Sum& row, Side violated, bool by_blands_rule) const {
  const Entry* best = nullptr;
  for (const Entry& entry : row) {
    const Variable& variable = variables_[entry.variable];
    const Side towards = entry.coefficient.sign() > 0 ? opposite(violated) : violated;
    const Value* limit = variable.bounds[towards];
    if (limit != nullptr && !is_beyond(*limit, &variable.value, towards)) continue;
    if (by_blands_rule) return &entry;
    if (best == nullptr || variable.column.size() < variables_[best->variable].column.size()) {
      best = &entry;
    }
  }
  return best;
}

// The inner loops are flattened: in a unity build the compiler stops inlining Rational.
[[gnu::flatten]] void Simplex::shift(Index non_basic, const Value& amount) {
  variables_[non_basic].value.add(amount, 1);
  for (const Index index : variables_[non_basic].column) {
    Variable& basic = variables_[index];
    basic.value.add(amount, place_of(basic.row, non_basic)->coefficient);
    if (basic.bounds[lower] != nullptr || basic.bounds[upper] != nullptr) suspects_.insert(index);
  }
}

// `reciprocal` is one over the coefficient of `entering` in the row of `leaving`.
[[gnu::flatten]] void Simplex::pivot(Index leaving, Index entering, const Rational& reciprocal) {
  Sum solved;
  solved.reserve(variables_[leaving].row.size());
  for (const auto& [index, coefficient] : variables_[leaving].row) {
    remove_from_column(index, leaving);
    if (index != entering) solved.push_back({index, -coefficient * reciprocal});
  }
  solved.insert(place_of(solved, leaving), {leaving, reciprocal});
  variables_[leaving].row.clear();
  variables_[leaving].is_basic = false;

  for (const Index basic : std::exchange(variables_[entering].column, {})) {
    Sum& row = variables_[basic].row;
    const auto place = place_of(row, entering);
    const Rational factor = std::move(place->coefficient);
    row.erase(place);
    add_to_row(basic, solved, factor);
  }
  for (const Entry& entry : solved) variables_[entry.variable].column.push_back(entering);
  variables_[entering].row = std::move(solved);
  variables_[entering].is_basic = true;
  suspects_.insert(entering);
}

[[gnu::flatten]] void Simplex::add_to_row(Index basic, const Sum& sum, const Rational& factor) {
  Sum& row = variables_[basic].row;
  Sum merged = std::move(spare_);
  merged.reserve(row.size() + sum.size());
  auto old = row.begin();
  for (const auto& [index, coefficient] : sum) {
    while (old != row.end() && old->variable < index) merged.push_back(std::move(*old++));
    if (old == row.end() || old->variable != index) {
      merged.push_back({index, coefficient * factor});
      variables_[index].column.push_back(basic);
    } else if (Rational total = (old++)->coefficient + coefficient * factor; total.is_zero()) {
      remove_from_column(index, basic);
    } else {
      merged.push_back({index, std::move(total)});
    }
  }
  std::move(old, row.end(), std::back_inserter(merged));
  row.clear();
  spare_ = std::exchange(row, std::move(merged));
}

void Simplex::remove_from_column(Index non_basic, Index basic) {
  std::vector<Index>& column = variables_[non_basic].column;
  *std::ranges::find(column, basic) = column.back();
  column.pop_back();
}

}  // namespace textbook
