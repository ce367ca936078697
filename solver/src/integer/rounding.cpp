#include "rounding.hpp"

#include <algorithm>
#include <cmath>

namespace clpq::detail {
namespace {

// Multipliers become fractions with a common denominator: a short one if that fits them, which
// keeps the cut's numbers short, and otherwise a power of two.
constexpr double longest_exact_denominator = 1e7;
constexpr int multiplier_bits = 44;
constexpr double least_fraction = 0.005;

// The least denominator of a fraction that is very near to `value`, or a number over the limit.
double denominator_near(double value) noexcept {
  double denominator = 1;
  double before = 0;
  for (double rest = value; denominator <= longest_exact_denominator;) {
    const double scaled = value * denominator;
    if (std::abs(scaled - std::round(scaled)) <= 1e-10 * std::abs(scaled)) break;
    rest = 1 / (rest - std::floor(rest));
    before = std::exchange(denominator, std::floor(rest) * denominator + before);
  }
  return denominator;
}

Integer nearest_integer(double value) {
  constexpr int digits = 53;
  const int shift = std::max(std::ilogb(std::abs(value) + 1) - digits, 0);
  return Integer(std::llround(std::ldexp(value, -shift))) *
         power(2, shift, Integer::max_bits).numerator();
}

}  // namespace

Rounder::Rounder(NodeLp& node, Monitor& monitor)
    : node_(node), model_(node.model()), monitor_(monitor) {
  for (std::size_t i = 0; i < model_.width(); ++i) {
    const auto& [lower, upper] = model_.ranges[i];
    const double above = node.value(col_at(i)) - node.interval(col_at(i)).lower;
    const double below = node.interval(col_at(i)).upper - node.value(col_at(i));
    const int side = lower && above <= below ? 1 : upper ? -1 : 0;
    places_.push_back({side, model_.is_integer[i], lower && lower == upper, std::min(above, below),
                       (side > 0 ? lower : upper).value_or(0)});
  }
  for (std::size_t i = 0; i < model_.rows.size(); ++i) {
    const Row& row = model_.rows[i];
    const double sum = node.lp().value(FloatLp::variable_at(model_.width() + i));
    places_.push_back({1, model_.is_whole(row.entries), row.sense == Sense::zero,
                       std::max(sum + ratio(row.constant, Integer(1)), 0.0)});
  }
}

std::vector<SparseMatrix<double>::Element> Rounder::form_of(const RowSum& sum) {
  seen_.clear();
  std::vector<SparseMatrix<double>::Element> form;
  const auto add = [&](std::uint32_t variable, double value) {
    if (seen_.add(col_at(variable))) form.push_back({0, variable});
    double& total = form[seen_.number_of(col_at(variable))].value;
    total = std::abs(total + value) <= 1e-12 * std::abs(value) ? 0 : total + value;
  };
  for (const auto& [multiplier, row] : sum) {
    monitor_.step(1 + node_.matrix()[row].size() / 8);
    for (const auto& [value, column] : node_.matrix()[row]) add(column, multiplier * value);
    add(static_cast<std::uint32_t>(model_.width() + row), -multiplier);
  }
  std::erase_if(form, [](const auto& element) { return element.value == 0; });
  return form;
}

// In the distances d from the bounds, the sum times a denominator D says that the sum of A*d is B.
// With the remainders F of A and F0 of B, the cut is
//
//     sum over integers of (floor(A/D)*(D - F0) + max(F - F0, 0))*d
//         + sum over the others of min(A, 0)*d  <=  floor(B/D)*(D - F0).
std::optional<Row> Rounder::cut(const RowSum& sum) {
  double common = 1;
  double least = 1;
  for (const auto& [multiplier, row] : sum) {
    if (!(std::abs(multiplier) < NodeLp::largest_whole)) return std::nullopt;
    if (common <= longest_exact_denominator) common *= denominator_near(multiplier * common);
    least = std::min(least, std::max(std::abs(multiplier), 1 / NodeLp::largest_whole));
  }
  if (!(common <= longest_exact_denominator))
    common = std::ldexp(1, multiplier_bits - std::ilogb(least) / 2);
  const Integer denominator = nearest_integer(common);

  Entries equation;
  Rational right;
  for (const auto& [multiplier, row] : sum) {
    const Integer factor = nearest_integer(multiplier * common);
    monitor_.step(model_.rows[row].entries.size());
    for (const auto& [coefficient, col] : model_.rows[row].entries)
      equation.emplace_back(factor * coefficient, col);
    equation.emplace_back(-factor, col_at(model_.width() + row));
    right -= factor * model_.rows[row].constant;
  }
  sort_and_merge(equation);
  for (const auto& [coefficient, variable] : equation)
    right -= coefficient * places_[index(variable)].bound;
  const Integer quotient = floor_div(ceil(right), denominator);
  const Integer remainder = ceil(right) - quotient * denominator;
  if (const double fraction = ratio(remainder, denominator);
      fraction < least_fraction || fraction > 1 - least_fraction)
    return std::nullopt;
  const Integer rest = denominator - remainder;

  Row cut;
  Rational constant = quotient * rest;
  for (const auto& [coefficient, variable] : equation) {
    const Place& place = places_[index(variable)];
    if (place.is_fixed) continue;
    const int side = place.side != 0 ? place.side : 1;
    const Integer a = side * coefficient;
    const Integer whole = floor_div(a, denominator);
    const Integer part = a - whole * denominator;
    if (place.side == 0 && !(place.is_integer && part.is_zero())) return std::nullopt;
    const Integer weight =
        -side * (place.is_integer ? whole * rest + std::max<Integer>(part - remainder, 0)
                                  : std::min<Integer>(a, 0));
    if (weight.is_zero()) continue;
    if (index(variable) < model_.width()) {
      cut.entries.emplace_back(weight, variable);
      constant -= weight * place.bound;
      continue;
    }
    const Row& row = model_.rows[index(variable) - model_.width()];
    for (const Entry& entry : row.entries)
      cut.entries.emplace_back(weight * entry.coefficient, entry.col);
    constant += weight * row.constant;
  }
  sort_and_merge(cut.entries);
  cut.constant = ceil(constant);
  normalise(cut);
  return shortened(std::move(cut));
}

// What a coefficient loses is made up for in the constant, at the column's worst bound.
std::optional<Row> Rounder::shortened(Row cut) const {
  std::size_t bits = 0;
  for (const Entry& entry : cut.entries) bits = std::max(bits, entry.coefficient.bits());
  const std::size_t cut_bits = policy_of(monitor_).cut_bits;
  if (bits <= cut_bits) return cut;
  count(monitor_, &Counters::shortened_cuts);
  const Integer unit = power(2, bits - cut_bits, Integer::max_bits).numerator();
  constexpr std::int64_t smallest_kept = 16;
  Rational constant = cut.constant;
  for (auto& [coefficient, col] : cut.entries) {
    const Range& range = model_.ranges[index(col)];
    Integer rounded = floor_div(coefficient, unit);
    if (places_[index(col)].side > 0 && rounded * unit != coefficient) rounded += 1;
    if (abs(rounded) < smallest_kept && (coefficient.sign() > 0 ? range.upper : range.lower))
      rounded = 0;
    const Integer lost = coefficient - rounded * unit;
    const std::optional<Rational>& end = lost.sign() > 0 ? range.upper : range.lower;
    if (!lost.is_zero() && !end) return std::nullopt;
    constant += lost * end.value_or(0);
    coefficient = std::move(rounded);
  }
  sort_and_merge(cut.entries);
  cut.constant = model_.is_whole(cut.entries) ? floor(constant / unit) : ceil(constant / unit);
  return cut;
}

// Measures a column from its other bound.
void Rounder::complement(std::uint32_t column) {
  Place& place = places_[column];
  const auto [lower, upper] = node_.interval(col_at(column));
  place.side = -place.side;
  place.distance = upper - lower - place.distance;
  place.bound =
      (place.side > 0 ? model_.ranges[column].lower : model_.ranges[column].upper).value();
}

// The divisors tried are the coefficients of integers that lie inside their ranges, one above all
// coefficients, and halves of the best. Each of those integers is then tried from its other bound.
std::optional<Row> Rounder::best_cut(RowSum sum) {
  constexpr double inside = 1e-6;
  auto form = form_of(sum);
  std::erase_if(form, [&](const auto& element) { return places_[element.index].is_fixed; });
  SmallVector<double, 8> divisors;
  SmallVector<std::uint32_t, 8> movable;
  double largest = 0;
  for (const auto& [value, variable] : form) {
    const Place& place = places_[variable];
    if (place.side == 0) return std::nullopt;
    if (!place.is_integer || variable >= model_.width()) continue;
    largest = std::max(largest, std::abs(value));
    if (place.distance <= inside || divisors.size() == policy_of(monitor_).rounding_cut_divisors)
      continue;
    if (model_.ranges[variable].lower && model_.ranges[variable].upper) movable.push_back(variable);
    if (std::ranges::count(divisors, std::abs(value)) == 0) divisors.push_back(std::abs(value));
  }
  if (divisors.empty()) return std::nullopt;
  divisors.push_back(largest + 1);
  double best_divisor = 0;
  double best_depth = -FloatLp::infinity;
  const auto improves = [&](double divisor) {
    monitor_.step(1 + form.size() / 8);
    double right = 0;
    for (const auto& [value, variable] : form)
      right += value * places_[variable].side * places_[variable].distance / divisor;
    const double fraction = right - std::floor(right);
    if (fraction < 2 * least_fraction || fraction > 1 - least_fraction) return false;
    double excess = -std::floor(right);
    double length = 0;
    for (const auto& [value, variable] : form) {
      const double a = value * places_[variable].side / divisor;
      const double weight =
          places_[variable].is_integer
              ? std::floor(a) + std::max(a - std::floor(a) - fraction, 0.0) / (1 - fraction)
              : std::min(a, 0.0) / (1 - fraction);
      excess += weight * places_[variable].distance;
      length += weight * weight;
    }
    const double depth = excess / std::sqrt(length + 1e-12);
    if (!(depth > best_depth + inside)) return false;
    best_depth = depth;
    best_divisor = divisor;
    return true;
  };
  for (const double divisor : divisors) improves(divisor);
  if (best_divisor == 0) return std::nullopt;
  for (const double divisor : {best_divisor / 2, best_divisor / 4, best_divisor / 8})
    improves(divisor);
  SmallVector<std::uint32_t, 8> moved;
  for (const std::uint32_t column : movable) {
    complement(column);
    improves(best_divisor) ? moved.push_back(column) : complement(column);
  }
  for (RowShare& share : sum) share.value /= best_divisor;
  std::optional<Row> found = best_depth > inside ? cut(sum) : std::nullopt;
  for (const std::uint32_t column : moved) complement(column);
  return found;
}

}  // namespace clpq::detail
