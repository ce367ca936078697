// The solutions above one point of the projection form a convex set, and finitely many hyperplanes
// cover such a set only if one of them does. So each disequation can be treated as if it were the
// only one.

#include "disequations.hpp"

#include <algorithm>

#include "../cone/conversion.hpp"
#include "../decide/optimise.hpp"
#include "../linear/parallel_rows.hpp"
#include "../policy/policy.hpp"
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
                                Monitor& monitor) {
  const std::array sides{above(disequation), below(disequation)};
  Rows common;
  std::array<Rows, 2> own;
  for (std::size_t i = 0; i < 2; ++i) {
    System half = convex;
    half.rows.push_back(sides[i]);
    for (Row& row : project(std::move(half), monitor)) {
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

// The fibres of a system's homogenised closure. The fibre above a vertex of the projection holds
// the solutions with those targets, and the fibre above a ray holds the directions with those
// targets.
class Fibres {
 public:
  Fibres(const System& convex, Monitor& monitor)
      : targets_(convex.targets), scale_(col_at(convex.width)), monitor_(monitor) {
    while (solver_.width() <= convex.width) solver_.add_variable();
    for (const Row& row : convex.rows) solver_.post(homogenised(row, Sense::nonnegative));
    require_consistent(solver_.settle(monitor));
  }

  // Calls visit(i, sign) for each rows[i] with a form that is constant on the generator's fibre.
  template <class Visit>
  void for_each_constant(const Row& generator, std::span<const Row> rows, Visit visit) {
    const Trial trial(solver_);
    solver_.post(equation(scale_, generator.constant));
    for (std::size_t i = 0; i < targets_; ++i) {
      const Integer* const value = find(generator.entries, col_at(i));
      solver_.post(equation(col_at(i), value != nullptr ? *value : 0));
    }
    require_consistent(solver_.settle(monitor_));
    std::vector<Rational> point;
    point.reserve(solver_.width());
    for (std::size_t i = 0; i < solver_.width(); ++i) point.push_back(solver_.value(col_at(i)));
    for (std::size_t i = 0; i < rows.size(); ++i) {
      Row form = homogenised(rows[i], Sense::nonzero);
      Rational value;
      for (const auto& [coefficient, col] : form.entries) value += coefficient * point[index(col)];
      Row other_value = with_sense(level(std::move(form), value), Sense::nonzero);
      normalise(other_value);
      if (!solver_.admits(std::move(other_value), monitor_)) visit(i, value.sign());
    }
  }

 private:
  [[nodiscard]] Row homogenised(const Row& row, Sense sense) const {
    Row result{row.entries, 0, sense};
    if (!row.constant.is_zero()) result.entries.emplace_back(row.constant, scale_);
    return result;
  }

  std::size_t targets_;
  Col scale_;  // Multiplies each constant.
  Monitor& monitor_;
  LinearSolver solver_;
};

// Drops disequations with a hidden variable that remove no point of the projection.
//
// A disequation removes a point only if its form is zero on the point's whole fibre. The form is
// then constant on the fibre above each generator of the least face that holds the point, and is a
// linear function on that face. The point is a sum of those generators, with at least one vertex.
// So the form is not zero there if it is constant above no vertex, or if its constants are all of
// one sign: strictly above vertices, and weakly above rays.
void drop_harmless(Rows& disequations, const System& convex, Monitor& monitor) {
  const Policy& policy = policy_of(monitor);
  const auto has_hidden = [&](const Row& row) { return convex.has_hidden(row); };
  const auto hidden = static_cast<std::size_t>(std::ranges::count_if(disequations, has_hidden));
  if (convex.targets > policy.fibre_test_targets || hidden < policy.fibre_test_disequations) return;
  choose(monitor, &Counters::fibre_tests, hidden, " disequations have a hidden variable");
  System closure = convex;
  for (Row& row : closure.rows) row.sense = Sense::nonnegative;
  Rows facets = project(std::move(closure), monitor);
  facets.push_back({{}, 1});
  Rows generators;
  convert(facets, 1 + convex.targets, generators, monitor);

  struct Constants {
    bool any_above_vertex = false;
    bool are_positive = true;
    bool are_negative = true;
  };
  std::vector<Constants> seen(disequations.size());
  Fibres fibres(convex, monitor);
  for (Row& generator : generators) {
    const bool is_vertex = !generator.constant.is_zero();
    const Sense sense = is_vertex ? Sense::positive : Sense::nonnegative;
    const auto note = [&](std::size_t i, int sign) {
      seen[i].any_above_vertex |= is_vertex;
      seen[i].are_positive &= holds(sign, sense);
      seen[i].are_negative &= holds(-sign, sense);
    };
    fibres.for_each_constant(generator, disequations, note);
    if (generator.sense != Sense::zero) continue;
    negate_form(generator);  // A line is two rays.
    fibres.for_each_constant(generator, disequations, note);
  }
  for (std::size_t i = 0; i < disequations.size(); ++i) {
    const auto [any_above_vertex, are_positive, are_negative] = seen[i];
    if (has_hidden(disequations[i]) && (!any_above_vertex || are_positive || are_negative))
      disequations[i].entries.clear();
  }
  drop_empty_rows(disequations);
}

// Two disequations are the same if their normalised forms differ at most in sign. The first stays.
void drop_repeated(Rows& disequations) {
  Rows signed_rows = disequations;
  for (Row& row : signed_rows) {
    if (row.entries[0].coefficient.sign() < 0) negate_form(row);
  }
  for (const std::size_t repeat : find_repeats(signed_rows)) disequations[repeat].entries.clear();
  drop_empty_rows(disequations);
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

Rows project_with_disequations(System&& system, Monitor& monitor) {
  if (std::ranges::none_of(system.rows, is_disequation)) {
    return project(std::move(system), monitor);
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
  drop_harmless(disequations, system, monitor);
  disequations.erase_if([&](const Row& row) {
    if (!system.has_hidden(row)) return false;
    const auto inequalities = replacement(row, system, solver, monitor);
    if (inequalities) std::ranges::for_each(*inequalities, adopt);
    return inequalities.has_value();
  });

  const Cols origins = promote(system, disequations);
  const std::size_t width = system.targets;
  System projection{project(std::move(system), monitor), width, width};
  if (!disequations.empty()) {
    drop_repeated(disequations);
    projection.rows.append(disequations);
    drop_redundant(projection, monitor);
  }
  renumber(projection.rows, origins);
  answer.append(projection.rows);
  return answer;
}

}  // namespace clpq::detail
