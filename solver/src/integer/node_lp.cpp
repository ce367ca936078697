#include "node_lp.hpp"

#include <algorithm>

#include "../number/dyadic.hpp"
#include "../number/work.hpp"

namespace clpq::detail {
namespace {

constexpr double infinity = FloatLp::infinity;
// The relative error of one conversion or operation, four times over.
constexpr double roundoff = 0x1p-51;
// Products of numbers of this length neither overflow nor underflow.
static_assert(default_policy.float_search_bits.most <= 160);
constexpr double least_multiplier = 1e-100;

double as_double(const Integer& number) noexcept { return ratio(number, Integer(1)); }

double outwards(const std::optional<Rational>& end, double side) {
  if (!end) return side * infinity;
  const double near = ratio(*end, 1);
  const bool is_exact = end->is_integer() && std::abs(near) <= NodeLp::largest_whole;
  return is_exact ? near : near + side * 4 * roundoff * std::abs(near);
}

}  // namespace

bool NodeLp::fits(const Model& model, const Policy& policy) noexcept {
  const std::size_t longest_number = policy.float_search_bits;
  const auto is_short = [&](const Row& row) {
    return row.constant.bits() <= longest_number &&
           std::ranges::all_of(
               row.entries, [&](const Entry& e) { return e.coefficient.bits() <= longest_number; });
  };
  for (std::size_t i = 0; i < model.width(); ++i) {
    const std::size_t most = model.is_integer[i] ? std::ilogb(largest_whole) : longest_number;
    const auto& [lower, upper] = model.ranges[i];
    if ((lower && lower->bits() > most) || (upper && upper->bits() > most)) return false;
  }
  return is_short(model.objective) && std::ranges::all_of(model.rows, is_short);
}

NodeLp::NodeLp(Model model, Monitor& monitor)
    : model_(std::move(model)),
      monitor_(monitor),
      own_rows_(model_.rows.size()),
      costs_(model_.width()) {
  for (const auto& [coefficient, col] : model_.objective.entries)
    costs_[index(col)] = as_double(coefficient);
  for (std::size_t i = 0; i < model_.width(); ++i) {
    const auto& [lower, upper] = model_.ranges[i];
    box_.push_back({outwards(lower, -1), outwards(upper, 1)});
    lp_.add_column(box_[i].lower, box_[i].upper, costs_[i]);
  }
  outer_box_ = root_box_ = box_;
  for (const Row& row : model_.rows) load_row(row);
  users_.transpose(matrix_, model_.width());
}

void NodeLp::load_row(const Row& row) {
  monitor_.step(1 + row.entries.size() / 8);
  std::vector<FloatLp::Term> terms;
  for (const auto& [coefficient, col] : row.entries) {
    terms.push_back({as_double(coefficient), FloatLp::variable_at(index(col))});
    matrix_.add(index(col), terms.back().coefficient);
  }
  matrix_.end_line();
  const double side = sides_.emplace_back(-as_double(row.constant));
  if (lp_.rows() < sides_.size())
    lp_.add_row(terms, side, row.sense == Sense::zero ? side : infinity);
}

std::vector<Range> NodeLp::ranges() const {
  std::vector<Range> ranges = model_.ranges;
  for (const Change& change : changes_) {
    const auto [lower, upper] = interval(change.col);
    if (lower > -infinity) ranges[index(change.col)].lower = static_cast<std::int64_t>(lower);
    if (upper < infinity) ranges[index(change.col)].upper = static_cast<std::int64_t>(upper);
  }
  return ranges;
}

void NodeLp::add_cut(Row cut) { load_row(model_.rows.emplace_back(std::move(cut))); }

void NodeLp::drop_slack_cuts() {
  std::vector<FloatLp::Variable> dropped;
  for (std::size_t i = own_rows_; i < model_.rows.size(); ++i) {
    const FloatLp::Variable slack = FloatLp::variable_at(model_.width() + i);
    if (lp_.status(slack) != FloatLp::Status::basic) continue;
    dropped.push_back(slack);
    model_.rows[i].entries.clear();
  }
  if (dropped.empty()) return;
  lp_.drop_rows(dropped);
  std::erase_if(model_.rows, [](const Row& row) { return row.entries.empty(); });
  matrix_.clear();
  sides_.clear();
  for (const Row& row : model_.rows) load_row(row);
}

void NodeLp::keep_bounds() {
  model_.ranges = ranges();
  root_box_ = box_;
  changes_.clear();
  propagated_ = 0;
}

// A free column takes two linear programs. The columns with one bound share a single program, which
// maximises the sum of their distances from those bounds; no one distance can exceed that sum.
void NodeLp::bound_open_columns(const std::optional<Rational>& ceiling) {
  const auto is_closed = [](Interval each) { return std::isfinite(each.upper - each.lower); };
  if (std::ranges::all_of(outer_box_, is_closed)) return;
  ExactProgram program = exact_program(model_, model_.ranges);
  if (ceiling) {
    for (const auto& [coefficient, col] : model_.objective.entries)
      program.rows.add(index(col), coefficient);
    program.rows.end_line();
    program.ranges.push_back({std::nullopt, *ceiling - model_.objective.constant});
  }
  const auto least_cost = [&]() -> std::optional<Rational> {
    const ExactSolution solution = solve_program(program, {}, monitor_);
    if (solution.kind != ExactSolution::Kind::optimal) return std::nullopt;
    Rational cost;
    for (std::size_t i = 0; i < model_.width(); ++i) cost += program.costs[i] * solution.values[i];
    return cost;
  };
  std::size_t programs = 0;
  Rational at_ends;
  std::vector<Integer> outward(model_.width());
  for (std::size_t i = 0; i < model_.width(); ++i) {
    const auto& [lower, upper] = model_.ranges[i];
    if (is_closed(outer_box_[i])) continue;
    if (lower || upper) {
      outward[i] = lower ? -1 : 1;
      at_ends += outward[i] * (lower ? *lower : *upper);
      continue;
    }
    for (const int sign : {1, -1}) {
      if (++programs > policy_of(monitor_).bounding_programs) break;
      std::ranges::fill(program.costs, Integer());
      program.costs[i] = sign;
      if (const auto least = least_cost())
        (sign > 0 ? outer_box_[i].lower : outer_box_[i].upper) = outwards(sign * *least, -sign);
    }
  }
  if (std::ranges::all_of(outward, &Integer::is_zero)) return;
  program.costs = outward;
  const auto least = least_cost();
  for (std::size_t i = 0; least && i < model_.width(); ++i) {
    if (outward[i] == -1)
      outer_box_[i].upper = outwards(*model_.ranges[i].lower + at_ends - *least, 1);
    if (outward[i] == 1)
      outer_box_[i].lower = outwards(*model_.ranges[i].upper - at_ends + *least, -1);
  }
}

void NodeLp::set_interval(Col col, Interval interval) noexcept {
  box_[index(col)] = interval;
  lp_.set_bounds(FloatLp::variable_at(index(col)), interval.lower, interval.upper);
}

void NodeLp::return_to_root() noexcept {
  for (const Change& change : changes_) set_interval(change.col, root_box_[index(change.col)]);
  changes_.clear();
  propagated_ = 0;
}

bool NodeLp::narrow(const Change& change) {
  const Interval before = interval(change.col);
  const Interval after{std::max(before.lower, change.interval.lower),
                       std::min(before.upper, change.interval.upper)};
  if (after.lower == before.lower && after.upper == before.upper) return true;
  if (after.lower > after.upper) return false;
  changes_.push_back({change.col, after});
  set_interval(change.col, after);
  return true;
}

// The latest change to a column is its narrowest, and makes the earlier ones needless.
bool NodeLp::restore(std::span<const Change> changes) {
  const bool is_possible = std::all_of(changes.rbegin(), changes.rend(),
                                       [&](const Change& each) { return narrow(each); });
  propagated_ = changes_.size();
  return is_possible;
}

bool NodeLp::propagate() {
  const std::size_t most_rounds = policy_of(monitor_).propagation_rounds;
  const std::size_t known = changes_.size();
  for (std::size_t round = 0; round < most_rounds && propagated_ < changes_.size(); ++round) {
    due_rows_.clear();
    for (; propagated_ < changes_.size(); ++propagated_) {
      for (const auto& [value, row] : users_[index(changes_[propagated_].col)])
        due_rows_.add(row_at(row));
    }
    for (std::uint32_t i = 0; i < due_rows_.size(); ++i) {
      const std::uint32_t row = index(due_rows_[i]);
      if (!propagate_row(row, 1) ||
          (model_.rows[row].sense == Sense::zero && !propagate_row(row, -1)))
        return false;
    }
  }
  count(monitor_, &Counters::propagated_bounds, changes_.size() - known);
  propagated_ = changes_.size();
  return true;
}

// `room` is the greatest value of the row's form within the bounds, rounded up. No column can move
// so far from its best bound that it takes away more than that.
bool NodeLp::propagate_row(std::uint32_t row, double sign) {
  const auto elements = matrix_[row];
  count_operations(monitor_, 3 * elements.size());
  double room = -sign * sides_[row];
  double size = std::abs(room);
  for (const auto& [value, column] : elements) {
    const double term = sign * value * (sign * value > 0 ? box_[column].upper : box_[column].lower);
    room += term;
    size += std::abs(term);
  }
  room += size * roundoff * static_cast<double>(elements.size() + 4);
  if (!(room >= 0) || room == infinity) return !(room < 0);
  return std::ranges::all_of(elements, [&](const auto& element) {
    const auto& [value, column] = element;
    const auto [lower, upper] = box_[column];
    if (!model_.is_integer[column] || room >= std::abs(value) * (upper - lower)) return true;
    const double steps = std::floor(room / std::abs(value) * (1 + 4 * roundoff));
    return steps > largest_whole ||
           narrow({col_at(column), sign * value > 0 ? Interval{upper - steps, upper}
                                                    : Interval{lower, lower + steps}});
  });
}

// The objective is the multipliers times the rows' sums, plus the reduced costs times the columns.
// Each of those products is bounded by the ends of its range.
double NodeLp::bound_by_multipliers(bool with_objective) {
  with_objective ? void(reduced_ = costs_) : reduced_.assign(costs_.size(), 0);
  errors_.resize(reduced_.size());
  std::ranges::transform(reduced_, errors_.begin(), [](double cost) { return std::abs(cost); });
  double bound = 0;
  double size = 0;
  double used = 4;
  for (std::uint32_t row = 0; row < matrix_.size(); ++row) {
    const double multiplier = multipliers_[row];
    if (std::abs(multiplier) < least_multiplier ||
        (multiplier < 0 && model_.rows[row].sense != Sense::zero))
      continue;
    ++used;
    bound += multiplier * sides_[row];
    size += std::abs(multiplier * sides_[row]);
    for (const auto& [value, column] : matrix_[row]) {
      reduced_[column] -= multiplier * value;
      errors_[column] += std::abs(multiplier * value);
    }
  }
  for (std::size_t i = 0; i < reduced_.size(); ++i) {
    if (errors_[i] == 0) continue;
    errors_[i] *= roundoff * used;
    const double lower = std::max(box_[i].lower, outer_box_[i].lower);
    const double upper = std::min(box_[i].upper, outer_box_[i].upper);
    const auto least_term = [&](double cost) {
      return cost == 0 ? 0 : cost * (cost > 0 ? lower : upper);
    };
    const double term =
        std::min(least_term(reduced_[i] - errors_[i]), least_term(reduced_[i] + errors_[i]));
    bound += term;
    size += std::abs(term);
  }
  count_operations(monitor_, 10 * reduced_.size() + matrix_.elements() / 2);  // With branching.
  bound -= size * roundoff * (used + static_cast<double>(reduced_.size()));
  return std::isfinite(bound) ? bound : -infinity;
}

bool NodeLp::proves_infeasible() {
  multipliers_.assign(matrix_.size(), 0);
  for (const auto& [coefficient, variable] : lp_.conflict()) {
    const std::uint32_t position = FloatLp::position(variable);
    if (position >= model_.width()) multipliers_[position - model_.width()] = -coefficient;
  }
  return bound_by_multipliers(false) > 0;
}

double NodeLp::proved_bound() {
  multipliers_.resize(matrix_.size());
  for (std::size_t row = 0; row < multipliers_.size(); ++row)
    multipliers_[row] = lp_.reduced_cost(FloatLp::variable_at(model_.width() + row));
  return bound_by_multipliers(true);
}

void NodeLp::fix_by_reduced_costs(double bound, double cutoff) {
  const double gap = cutoff - bound + 4 * roundoff * (std::abs(cutoff) + std::abs(bound));
  for (std::size_t i = 0; i < reduced_.size() && gap < infinity; ++i) {
    const double rate = (std::abs(reduced_[i]) - errors_[i]) * (1 - 4 * roundoff);
    const auto [lower, upper] = box_[i];
    if (!model_.is_integer[i] || !(rate * (upper - lower) > gap)) continue;
    const double start = reduced_[i] > 0 ? lower : upper;
    const double steps = std::floor(gap / rate);
    const bool is_inside = outer_box_[i].lower <= start && start <= outer_box_[i].upper;
    if (std::abs(start) + steps > largest_whole || !is_inside) continue;
    count(monitor_, &Counters::reduced_cost_fixings);
    require_consistent(narrow({col_at(i), {start - steps, start + steps}}));
  }
}

ExactSolution NodeLp::solve_exactly() {
  return solve_program(exact_program(model_, ranges()), lp_.basis(), monitor_);
}

std::optional<std::vector<double>> NodeLp::rounded_point() const {
  constexpr double tolerance = 1e-6;
  std::vector<double> point(model_.width());
  for (std::uint32_t column = 0; column < point.size(); ++column) {
    const double now = value(col_at(column));
    point[column] = std::round(now);
    if (model_.is_integer[column] && !is_exact(now)) return std::nullopt;
    if (!model_.is_integer[column] || std::abs(now - point[column]) <= tolerance) continue;
    const auto is_free_towards = [&](double sign) {
      return std::ranges::all_of(users_[column], [&](const auto& element) {
        return element.value * sign > 0 && model_.rows[element.index].sense != Sense::zero;
      });
    };
    const bool may_rise = is_free_towards(1);
    if (!may_rise && !is_free_towards(-1)) return std::nullopt;
    point[column] = may_rise ? std::ceil(now) : std::floor(now);
  }
  return point;
}

}  // namespace clpq::detail
