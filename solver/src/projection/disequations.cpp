// The solutions above one point of the projection form a convex set, and finitely many hyperplanes
// cover such a set only if one of them does. So each disequation can be treated as if it were the
// only one.

#include "disequations.hpp"

#include <algorithm>
#include <set>

#include "../simplex/linear_solver.hpp"
#include "conversion.hpp"
#include "eliminator.hpp"

namespace clpq::detail {
namespace {

bool is_disequation(const Row& row) noexcept { return row.sense == Sense::nonzero; }

Row above(const Row& disequation) { return with_sense(disequation, Sense::positive); }
Row below(const Row& disequation) {
  return complement(with_sense(disequation, Sense::nonnegative));
}

bool admits_all(LinearSolver& solver, std::initializer_list<Row> rows, Monitor& monitor) {
  const Trial trial(solver);
  for (const Row& row : rows) solver.post(row);
  return solver.settle(monitor);
}

// Takes a disequation with solutions on both sides. Returns inequalities on the targets that have
// the same effect on the projection, if there are any. The candidates are the rows of one side's
// projection that also hold on the other side.
std::optional<Rows> replacement(const Row& disequation, const System& convex, LinearSolver& solver,
                                Monitor& monitor, Method method) {
  const std::array sides{above(disequation), below(disequation)};
  Rows common;
  std::array<Rows, 2> own;
  for (std::size_t i = 0; i < 2; ++i) {
    System half = convex;
    half.rows.push_back(sides[i]);
    for (Row& row : project(std::move(half), monitor, method)) {
      const bool is_own = admits_all(solver, {sides[1 - i], complement(row)}, monitor);
      (is_own ? own[i] : common).push_back(std::move(row));
    }
  }
  const Trial trial(solver);
  for (const Row& row : common) solver.post(row);
  if (!solver.tell(with_sense(disequation, Sense::zero), monitor)) return common;
  for (const Row& a : own[0]) {
    for (const Row& b : own[1]) {
      if (admits_all(solver, {complement(a), complement(b)}, monitor)) return std::nullopt;
    }
  }
  return common;
}

// Drops each disequation with a hidden variable that `convex` mentions only in its bounds. That
// variable can always step off the hyperplane.
void drop_loose(Rows& disequations, const System& convex) {
  SmallVector<bool, 64> is_tied(convex.width);
  for (const Row& row : convex.rows) {
    for (const Entry& entry : row.entries) is_tied[index(entry.col)] |= row.entries.size() > 1;
  }
  disequations.erase_if([&](const Row& row) {
    return std::ranges::any_of(row.entries, [&](const Entry& entry) {
      return convex.is_hidden(entry.col) && !is_tied[index(entry.col)];
    });
  });
}

// Drops the disequations with a hidden variable that can hold above each vertex of the projection's
// closure. If one failed above some point, it would fail above the vertices of that point's face.
void drop_harmless(Rows& disequations, const System& convex, Monitor& monitor, Method method) {
  constexpr std::size_t most_targets =
      6;  // With more, the vertices may outnumber the disequations.
  const auto has_hidden = [&](const Row& row) { return convex.has_hidden(row); };
  if (convex.targets > most_targets || std::ranges::count_if(disequations, has_hidden) < 4) return;
  System closure = convex;
  for (Row& row : closure.rows) row.sense = Sense::nonnegative;
  LinearSolver solver;
  require_consistent(solver.load(closure, monitor));
  Rows facets = project(std::move(closure), monitor, method);
  facets.push_back({{}, 1});
  Rows generators;
  convert(facets, 1 + convex.targets, generators, monitor).finish();

  std::vector<bool> may_cut(disequations.size());
  for (const Row& vertex : generators) {
    if (vertex.constant.is_zero()) continue;
    const Trial trial(solver);
    for (std::size_t i = 0; i < convex.targets; ++i) {
      const Integer* const value = find(vertex.entries, col_at(i));
      solver.post(equation(col_at(i), Rational(value != nullptr ? *value : 0, vertex.constant)));
    }
    require_consistent(solver.settle(monitor));
    for (std::size_t i = 0; i < disequations.size(); ++i)
      may_cut[i] =
          may_cut[i] || !has_hidden(disequations[i]) || !solver.admits(disequations[i], monitor);
  }
  for (std::size_t i = 0; i < disequations.size(); ++i) {
    if (!may_cut[i]) disequations[i].entries.clear();
  }
  drop_empty_rows(disequations);
}

// Two disequations are the same if their normalised forms differ at most in sign.
void drop_repeated(Rows& disequations) {
  std::set<std::vector<Integer>> seen;
  disequations.erase_if([&](const Row& row) {
    const int sign = row.entries[0].coefficient.sign();
    std::vector<Integer> key{sign * row.constant};
    for (const auto& [coefficient, col] : row.entries)
      key.insert(key.end(), {index(col), sign * coefficient});
    return !seen.insert(std::move(key)).second;
  });
}

// Makes targets of the hidden variables in `kept`. Returns each new column's old one.
Cols promote(System& system, Rows& kept) {
  SmallVector<bool, 64> stays(system.width);
  for (const Row& row : kept) {
    for (const Entry& entry : row.entries) stays[index(entry.col)] = true;
  }
  Cols origins;
  for (std::size_t i = 0; i < system.width; ++i) origins.push_back(col_at(i));
  const Col* const rest = std::stable_partition(origins.begin() + system.targets, origins.end(),
                                                [&](Col col) { return stays[index(col)]; });
  system.targets = static_cast<std::size_t>(rest - origins.begin());
  Cols images(system.width);
  for (std::size_t i = 0; i < system.width; ++i) images[index(origins[i])] = col_at(i);
  renumber(system.rows, images);
  renumber(kept, images);
  return origins;
}

}  // namespace

Rows project_with_disequations(System&& system, Monitor& monitor, Method method) {
  if (std::ranges::none_of(system.rows, is_disequation)) {
    return project(std::move(system), monitor, method);
  }
  Eliminator(system, monitor).use_equations();
  Rows answer;
  solve_equations(system, answer, monitor);
  Rows disequations;
  for (Row& row : system.rows) {
    if (is_disequation(row) && !row.entries.empty()) disequations.push_back(std::move(row));
  }
  drop_empty_rows(system.rows);

  drop_loose(disequations, system);

  LinearSolver solver;
  require_consistent(solver.load(system, monitor));
  const auto adopt = [&](const Row& inequality) {
    require_consistent(solver.tell(inequality, monitor));
    system.rows.push_back(inequality);
  };
  // A disequation with all the solutions on one side is a strict inequality.
  disequations.erase_if([&](const Row& row) {
    const bool has_above = solver.admits(above(row), monitor);
    if (has_above && solver.admits(below(row), monitor)) return false;
    adopt(has_above ? above(row) : below(row));
    return true;
  });
  drop_harmless(disequations, system, monitor, method);
  disequations.erase_if([&](const Row& row) {
    if (!system.has_hidden(row)) return false;
    const auto inequalities = replacement(row, system, solver, monitor, method);
    if (inequalities) std::ranges::for_each(*inequalities, adopt);
    return inequalities.has_value();
  });

  const Cols origins = promote(system, disequations);
  const std::size_t width = system.targets;
  System shadow{project(std::move(system), monitor, method), width, width};
  if (!disequations.empty()) {
    drop_repeated(disequations);
    shadow.rows.append(disequations);
    drop_redundant(shadow, monitor, method);
  }
  renumber(shadow.rows, origins);
  answer.append(shadow.rows);
  return answer;
}

}  // namespace clpq::detail
