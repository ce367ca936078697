#include "optimise.hpp"

#include <algorithm>
#include <array>

namespace clpq::detail {
namespace {

std::vector<Rational> values_of(const LinearSolver& solver, std::span<const Col> cols) {
  std::vector<Rational> values;
  values.reserve(cols.size());
  for (const Col col : cols) values.push_back(solver.value(col));
  return values;
}

// The end of a variable's range on one side, if it has one.
std::optional<Rational> extreme(LinearSolver& solver, Col col, int sign, Monitor& monitor) {
  const auto least = solver.minimize({{{sign, col}}}, monitor);
  return least ? std::optional(sign * *least) : std::nullopt;
}

// The fraction with the least denominator strictly between two ends, of which a missing one is
// infinite.
Rational simplest_between(std::optional<Rational> low, std::optional<Rational> high,
                          Monitor& monitor) {
  if ((!low || low->sign() < 0) && (!high || high->sign() > 0)) return 0;
  if (high && high->sign() <= 0)
    return -simplest_between(-*high, low ? std::optional(-*low) : low, monitor);
  // The two ends share the start of their continued fractions.
  std::array<Integer, 2> above{1, 0};
  std::array<Integer, 2> below{0, 1};
  for (;; monitor.step()) {
    const Integer whole = floor(*low);
    const bool is_last = !high || whole + 1 < *high;
    for (auto* const side : {&above, &below})
      *side = {(is_last ? whole + 1 : whole) * (*side)[0] + (*side)[1], (*side)[0]};
    if (is_last) return {above[0], below[0]};
    const Rational rest = *low - whole;
    low = 1 / (*high - whole);
    high = rest.is_zero() ? std::nullopt : std::optional(1 / rest);
  }
}

// Grounds `col`, at the first of `preferred` that is allowed. Disequations exclude only finitely
// many of the values inside its range.
void ground_somewhere(LinearSolver& solver, Col col, std::initializer_list<Rational> preferred,
                      Monitor& monitor) {
  const auto ground_at = [&](const Rational& value) {
    Trial trial(solver);
    const bool told = solver.tell(equation(col, value), monitor);
    if (told) trial.keep();
    return told;
  };
  if (solver.is_ground(col) || std::ranges::any_of(preferred, ground_at)) return;
  auto low = extreme(solver, col, 1, monitor);
  auto high = extreme(solver, col, -1, monitor);
  for (Rational value; !ground_at(value = simplest_between(low, high, monitor));)
    (high ? high : low) = value;
}

}  // namespace

std::vector<Rational> sample(LinearSolver& solver, std::span<const Col> cols, Monitor& monitor) {
  const Trial trial(solver);
  for (const Col col : cols) {
    const Integer near = floor(solver.value(col));
    ground_somewhere(solver, col, {near, near + 1}, monitor);
  }
  return values_of(solver, cols);
}

Row level(Row objective, const Rational& value) {
  for (Entry& entry : objective.entries) entry.coefficient *= value.denominator();
  objective.constant = objective.constant * value.denominator() - value.numerator();
  objective.sense = Sense::zero;
  return objective;
}

Optimum infimum(LinearSolver& solver, const Row& objective, std::span<const Col> vertex_of,
                Monitor& monitor) {
  const Trial trial(solver);
  auto least = solver.minimize(objective, monitor);
  if (!least) return {Optimum::Kind::unbounded};
  Rational& value = *least;
  solver.move_to_vertex(objective, vertex_of, monitor);
  std::vector<Rational> vertex = values_of(solver, vertex_of);
  if (!solver.is_closed()) {
    // The vertex is one of the closure, and may itself be excluded.
    if (!solver.tell(level(objective, value), monitor)) {
      return {Optimum::Kind::approached, std::move(value), std::move(vertex)};
    }
    for (std::size_t i = 0; i < vertex.size(); ++i) {
      ground_somewhere(solver, vertex_of[i], {vertex[i]}, monitor);
    }
    vertex = values_of(solver, vertex_of);
  }
  return {Optimum::Kind::attained, std::move(value), std::move(vertex)};
}

}  // namespace clpq::detail
