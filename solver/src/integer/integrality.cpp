#include "integrality.hpp"

#include <algorithm>

#include "../linear/row_arithmetic.hpp"
#include "../projection/eliminator.hpp"

namespace clpq::detail {
namespace {

Integer content(const Entries& entries) {
  Integer divisor;
  for (const Entry& entry : entries) divisor = fast_gcd(divisor, entry.coefficient);
  return divisor;
}

// The strongest inequality with the same integer solutions, if that is another one.
std::optional<Row> rounded(Row row) {
  const Integer divisor = content(row.entries);
  if (row.sense == Sense::nonnegative && divisor.is_one()) return std::nullopt;
  if (row.sense == Sense::positive) row.constant -= 1;
  for (Entry& entry : row.entries) divide_exactly(entry.coefficient, divisor);
  return Row{std::move(row.entries), floor_div(row.constant, divisor)};
}

// Euclid's algorithm on the coefficients of the last equation, by changes of variable that map the
// integer points onto themselves. Once one is 1, its variable can be eliminated.
bool have_integer_solution(Rows equations, Monitor& monitor) {
  while (!equations.empty()) {
    monitor.step();
    Row& last = equations.back();
    normalise(last);
    if (last.entries.empty()) {
      equations.pop_back();
      continue;
    }
    if (!content(last.entries).is_one()) return false;
    const Entry least = std::ranges::min(last.entries, {},
                                         [](const Entry& entry) { return abs(entry.coefficient); });
    if (abs(least.coefficient).is_one()) {
      const Row definition = std::move(last);
      equations.pop_back();
      for (Row& row : equations) {
        if (find(row.entries, least.col)) row = eliminate(least.col, row, definition, monitor);
      }
      continue;
    }
    Entries quotients;
    for (const Entry& entry : last.entries) {
      if (entry.col == least.col) continue;
      quotients.emplace_back(floor_div(entry.coefficient, least.coefficient), entry.col);
    }
    for (Row& row : equations) {
      const Integer* const coefficient = find(row.entries, least.col);
      if (coefficient == nullptr) continue;
      Entries changed;
      combine(1, row.entries, -*coefficient, quotients, changed, {&row.constant});
      row.entries = std::move(changed);
    }
  }
  return true;
}

}  // namespace

bool tell_integrality(LinearSolver& solver, std::span<const Col> integers, Monitor& monitor) {
  Component component(solver);
  for (const Col col : integers) component.visit(col);
  System& system = component.system();
  system.targets = system.width;
  component.extend(monitor);
  Eliminator(system, monitor).use_equations();

  Rows equations;
  for (Row& row : system.rows) {
    if (row.entries.empty() || system.has_hidden(row) || row.sense == Sense::nonzero) continue;
    if (row.sense == Sense::zero) {
      equations.push_back(std::move(row));
    } else if (auto stronger = rounded(std::move(row))) {
      renumber({&*stronger, 1}, component.origins());
      solver.post(std::move(*stronger));
    }
  }
  return have_integer_solution(std::move(equations), monitor) && solver.settle(monitor);
}

}  // namespace clpq::detail
