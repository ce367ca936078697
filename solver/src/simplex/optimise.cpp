#include "optimise.hpp"

#include <algorithm>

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

// Grounds `col`, at `preferred` if that is allowed. Disequations exclude only finitely many of the
// values inside its range.
void ground_somewhere(LinearSolver& solver, Col col, const Rational& preferred, Monitor& monitor) {
  const auto ground_at = [&](const Rational& value) {
    Trial trial(solver);
    const bool told = solver.tell(equation(col, value), monitor);
    if (told) trial.keep();
    return told;
  };
  if (solver.is_ground(col) || ground_at(preferred)) return;
  const auto low = extreme(solver, col, 1, monitor);
  const auto high = extreme(solver, col, -1, monitor);
  const auto candidate = [&](int attempt) {
    if (low && high) return *low + (*high - *low) / (attempt + 1);
    return high ? *high - attempt : low.value_or(preferred) + attempt;
  };
  for (int attempt = 1; !ground_at(candidate(attempt));) ++attempt;
}

}  // namespace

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
      ground_somewhere(solver, vertex_of[i], vertex[i], monitor);
    }
    vertex = values_of(solver, vertex_of);
  }
  return {Optimum::Kind::attained, std::move(value), std::move(vertex)};
}

}  // namespace clpq::detail
