#include "curves.hpp"

#include "relaxation.hpp"

namespace clpq::detail {

Descent::Curve CurveGuesser::through(std::span<const Rational> from,
                                     std::span<const Rational> to) const {
  Descent::Curve curve;
  for (std::size_t i = 0; i < vars_.size(); ++i)
    curve[col_of(vars_[i])] = Growth(from[i]) + Growth(to[i] - from[i], {1, 1});
  return curve;
}

Descent::Curve CurveGuesser::next(std::span<const Rational> from) {
  const std::vector<Rational> direction = open_direction();
  // Half of the curves are rays. On the others some variables run faster, or approach an end.
  const bool is_bent = choose(2) == 0;
  Descent::Curve curve;
  for (std::size_t i = 0; i < vars_.size(); ++i) {
    const Col col = col_of(vars_[i]);
    const bool bends = is_bent && choose(2) == 0;
    const auto degree = static_cast<std::int64_t>(bends ? 2 + choose(2) : 1);
    curve[col] = Growth(from[i]) + Growth(direction[i], {1, degree});
    if (!bends || !direction[i].is_zero() || std::ranges::binary_search(integers_, col)) continue;
    const ValueRange range = linear_range(vars_[i], solver_, monitor_);
    const bool is_low = choose(2) == 0;
    curve[col] = Growth((is_low ? range.low : range.high).value) + Growth(is_low ? 1 : -1, {1, -1});
  }
  return curve;
}

// Returns a whole vector of the recession cone. The variables choose their steps in turn.
std::vector<Rational> CurveGuesser::open_direction() {
  Component component = solver_.component(monitor_);
  Cols cols;
  for (const Var var : vars_) cols.push_back(component.visit(col_of(var)));
  component.extend(monitor_);
  Solver cone;
  while (cone.width() < component.origins().size()) cone.add_variable();
  for (Row& row : component.system().rows) {
    if (row.sense == Sense::nonzero || row.entries.empty()) continue;
    Row side{std::move(row.entries), 0,
             row.sense == Sense::zero ? Sense::zero : Sense::nonnegative};
    normalise(side);
    cone.post(std::move(side));
  }
  require_consistent(cone.settle(monitor_));

  const auto try_row = [&](const Row& row) {
    if (!cone.admits({&row, 1}, monitor_)) return false;
    cone.post(row);
    return cone.settle(monitor_);
  };
  // After the first variable, either all rest if they can, or about half, or none.
  const std::size_t halves_at_rest = choose(3);
  const std::size_t first = cols.empty() ? 0 : choose(cols.size());
  for (std::size_t i = 0; i < cols.size(); ++i) {
    const Col col = cols[(first + i) % cols.size()];
    if (i > 0 && choose(2) < halves_at_rest && try_row(equation(col, 0))) continue;
    const int sign = choose(2) == 0 ? 1 : -1;
    const Integer step = 1 + choose(3);
    const Row moves{{{1, col}}, 0, Sense::nonzero};
    std::ignore = try_row(equation(col, sign * step)) || try_row(equation(col, -sign * step)) ||
                  try_row(moves);
  }
  std::vector<Rational> direction = cone.sample(cols, monitor_);
  Integer scale = 1;
  for (const Rational& step : direction) scale = lcm(scale, step.denominator());
  for (Rational& step : direction) step *= scale;
  return direction;
}

}  // namespace clpq::detail
