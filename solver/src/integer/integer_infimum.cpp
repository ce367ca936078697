// The stages of a search, from the outside in:
//
// 1. The store's parts that share no variable become separate problems.
// 2. Equations on the integers are solved, and give way to a reduced basis of their lattice.
// 3. Integer directions in which the solutions are unbounded become continuous (Bromberger, 2018).
//    A solution of what is left can always be moved along them to a whole one.
// 4. What is left is bounded, so branching on it ends. If that takes long on few integers, a search
//    in thin directions takes turns with it.

#include "integer_infimum.hpp"

#include <algorithm>
#include <map>

#include "../projection/parts.hpp"
#include "branch_and_cut.hpp"
#include "exact_search.hpp"
#include "lattice.hpp"
#include "recession.hpp"
#include "thin_search.hpp"

namespace clpq::detail {
namespace {

using Kind = Optimum::Kind;

// Searches in doubles if it can. The exact search gets the model's columns and bounds too.
std::optional<Optimum> search_by_columns(const Problem& problem, const Model& model,
                                         SearchContext& context) {
  if (auto found = branch_and_cut(problem, model, context); found || context.must_stop())
    return found;
  choose(context.monitor, &Counters::exact_searches, "branch and cut in doubles gave up");
  Problem both{problem.rows, model.is_integer, problem.objective};
  both.rows.insert(both.rows.end(), model.rows.begin(), model.rows.end());
  Rows bounds;
  Cols integers = model.integers();
  std::ranges::reverse(integers);
  for (const Col col : integers) append_bounds(col, model.ranges[index(col)], bounds);
  both.rows.insert(both.rows.end(), bounds.begin(), bounds.end());
  std::optional<Optimum> found = search_exactly(both, integers, context);
  if (found) found->vertex.resize(problem.width());
  return found;
}

// The search in thin directions does its rounds between the nodes of the search by columns. The
// first to finish gives the answer.
Optimum search_bounded(const Problem& problem, const Model& model, SearchContext context) {
  Monitor& monitor = context.monitor;
  const Policy& policy = policy_of(monitor);
  ThinSearch thin(problem, monitor);
  std::optional<Optimum> answer;
  std::uint64_t next_round = monitor.work() + policy.thin_delay * problem.integers().size();
  if (ThinSearch::suits(model, policy)) {
    context.must_stop = [&] {
      if (const std::uint64_t start = monitor.work(); !answer && start >= next_round) {
        answer = thin.advance();
        next_round = monitor.work() + policy.thin_pause * (monitor.work() - start);
      }
      return answer.has_value();
    };
  }
  SearchContext inner =
      context.inner([&](Optimum& found) { found.vertex.resize(problem.width()); });
  if (auto found = search_by_columns(problem, model, inner)) return std::move(*found);
  choose(monitor, &Counters::thin_wins, "it finished before the search on columns");
  return std::move(answer).value_or(Optimum());
}

// Gives whole values to the columns `cols`, which the search took as continuous. Far enough along a
// direction inside the recession cone, the nearest whole point is optimal too. A disequation may
// exclude that point, so later attempts also add random offsets.
void make_whole(Optimum& optimum, const Problem& problem, const Problem& relaxed, const Cols& cols,
                Monitor& monitor) {
  const std::vector<Rational> start = relaxed.infimum_at(optimum.vertex, monitor, cols).vertex;
  const std::vector<Rational> direction = Recession(problem, {}, monitor).inner_direction(cols);
  Integer distance = 0;
  std::uint64_t random = 0;
  for (std::uint64_t attempt = 0;; ++attempt, distance += 1 + floor_div(distance, 2)) {
    for (std::size_t i = 0; i < cols.size(); ++i) {
      random = random * golden_ratio + 1;
      const std::uint64_t scatter = (random >> 33) % (1 + attempt / 4);
      optimum.vertex[index(cols[i])] =
          floor(start[index(cols[i])] + distance * direction[i] + Rational(1, 2)) + scatter;
    }
    const Optimum found = problem.infimum_at(optimum.vertex, monitor);
    if (found.kind == optimum.kind && found.value == optimum.value) return;
  }
}

// The objective must be constant along the problem's recession cone.
Optimum search_relaxed(Problem problem, Recession& recession, SearchContext& context) {
  Cols unbounded = recession.unbounded_integers();
  std::vector<Substitution> bases;
  for (const std::vector<Row>& forms :
       independent_groups(recession.bounded_forms(), problem.width())) {
    const Substitution& basis = bases.emplace_back(basis_along(forms, context.monitor));
    require_consistent(basis.apply(problem, context.monitor));
    unbounded.erase_if([&](Col col) {
      return std::ranges::binary_search(std::span(basis.cols).first(basis.first_free), col);
    });
  }
  choose(context.monitor, &Counters::relaxed_recessions, unbounded.size(),
         " integers are unbounded");
  Problem relaxed = problem;
  for (const Col col : unbounded) relaxed.is_integer[index(col)] = false;
  const auto model = model_of(relaxed, policy_of(context.monitor).presolve_passes, context.monitor);
  if (!model) return {};
  const auto restore = [&](Optimum& found) {
    make_whole(found, problem, relaxed, unbounded, context.monitor);
    for (const Substitution& basis : bases) basis.restore(found.vertex);
  };
  Optimum optimum = search_bounded(relaxed, *model, context.inner(restore));
  if (optimum.has_value()) restore(optimum);
  return optimum;
}

// If an integer is unbounded, any one solution gives an upper bound on the objective. Under that
// bound, the objective is constant along the recession cone, as search_relaxed requires.
Optimum search_any(Problem problem, SearchContext& context) {
  const auto model = model_of(problem, policy_of(context.monitor).presolve_passes, context.monitor);
  if (!model) return {};
  Recession recession(problem, model->ranges, context.monitor);
  const bool is_falling = recession.lowers_objective();
  if (!is_falling && recession.unbounded_integers().empty())
    return search_bounded(problem, *model, context);
  if (problem.objective.entries.empty()) return search_relaxed(problem, recession, context);

  SearchContext silent{context.monitor};
  const Optimum any = search_any({problem.rows, problem.is_integer}, silent);
  if (!any.has_value()) return {};
  if (is_falling) return {Kind::unbounded};
  problem.rows.push_back(
      problem.objective_at_most(floor(problem.infimum_at(any.vertex, context.monitor).value) + 1));
  Recession capped(problem, model->ranges, context.monitor);
  return search_relaxed(problem, capped, context);
}

// Branching copes with equations whose coefficients are 1 or -1, or short on 0-1 columns.
bool suits_lattice(std::span<const Row> equations, const Model& model, const Policy& policy) {
  std::vector<Col> cols;
  bool is_hard = false;
  for (const Row& row : equations) {
    for (const auto& [coefficient, col] : row.entries) {
      const auto& [lower, upper] = model.ranges[index(col)];
      const bool is_binary = lower && upper && *upper - *lower <= 1;
      is_hard = is_hard || coefficient.bits() > (is_binary ? policy.lattice_binary_bits.value : 1);
      cols.push_back(col);
    }
  }
  std::ranges::sort(cols);
  return is_hard && static_cast<std::size_t>(std::ranges::unique(cols).begin() - cols.begin()) <=
                        policy.lattice_columns;
}

Optimum solve_problem(Problem problem, SearchContext& context) {
  Monitor& monitor = context.monitor;
  const auto is_equation = [](const Row& row) { return row.sense == Sense::zero; };
  std::vector<Substitution> lattices;
  if (std::ranges::any_of(problem.rows, is_equation)) {
    const auto model = model_of(problem, 0, monitor);
    if (!model) return {};
    for (const std::vector<Row>& equations :
         independent_groups(equations_on_integers(problem, monitor), problem.width())) {
      if (!suits_lattice(equations, *model, policy_of(monitor))) continue;
      choose(monitor, &Counters::lattices, equations.size(),
             " equations on integers are hard to branch on");
      auto lattice = solve_in_integers(equations, monitor);
      if (!lattice || !lattice->apply(problem, monitor)) return {};
      lattices.push_back(std::move(*lattice));
    }
  }
  const auto restore = [&](Optimum& found) {
    for (const Substitution& lattice : lattices) lattice.restore(found.vertex);
  };
  SearchContext inner = context.inner(restore);
  Optimum optimum = search_any(std::move(problem), inner);
  if (optimum.has_value()) restore(optimum);
  return optimum;
}

struct Part {
  Problem problem;
  std::vector<Col> origins;
};

// The smallest part comes first. The objective's constant belongs to none.
std::vector<Part> independent_parts(System& system, const Row& objective,
                                    const std::vector<bool>& is_integer) {
  Parts groups(system.rows, system.width);
  std::map<std::uint32_t, Part> by_group;
  Cols places;
  for (std::size_t i = 0; i < system.width; ++i) {
    Part& part = by_group[groups.of(col_at(i))];
    places.push_back(col_at(part.origins.size()));
    part.origins.push_back(col_at(i));
    part.problem.is_integer.push_back(is_integer[i]);
  }
  for (const auto& [coefficient, col] : objective.entries)
    by_group[groups.of(col)].problem.objective.entries.emplace_back(coefficient,
                                                                    places[index(col)]);
  for (Row& row : system.rows) {
    if (row.entries.empty()) continue;
    std::vector<Row>& rows = by_group[groups.of(row)].problem.rows;
    renumber({&rows.emplace_back(std::move(row)), 1}, places);
  }
  std::vector<Part> parts;
  parts.reserve(by_group.size());
  for (auto& [group, part] : by_group) parts.push_back(std::move(part));
  std::ranges::stable_sort(parts, {}, [](const Part& part) { return part.origins.size(); });
  return parts;
}

Optimum linear_infimum(LinearSolver& solver, Row objective, std::span<const Col> integers,
                       SearchContext& context) {
  Component component(solver, context.monitor);
  Cols wanted;
  for (const Col col : integers) wanted.push_back(component.visit(col));
  std::vector<bool> is_integer(component.origins().size(), true);
  for (Entry& entry : objective.entries) entry.col = component.visit(entry.col);
  sort_by(objective.entries, column_of);
  component.extend(context.monitor);
  is_integer.resize(component.origins().size());

  Optimum total{Kind::attained, objective.constant};
  std::vector<Rational> values(is_integer.size());
  std::vector<Part> parts = independent_parts(component.system(), objective, is_integer);
  const auto wanted_values = [&] {
    std::vector<Rational> found;
    for (const Col col : wanted) found.push_back(values[index(col)]);
    return found;
  };
  for (Part& part : parts) {
    const auto adopt = [&](const Optimum& found) {
      for (std::size_t i = 0; i < part.origins.size(); ++i)
        values[index(part.origins[i])] = found.vertex[i];
    };
    SearchContext own{context.monitor};
    if (context.report && &part == &parts.back() && total.has_value()) {
      own.report = [&](const std::optional<Rational>& best, const std::optional<Rational>& bound) {
        context.report(best ? *best + total.value : best, bound ? *bound + total.value : bound);
      };
      own.announce = [&](const Optimum& found) {
        adopt(found);
        context.monitor.report_solution(wanted_values());
      };
    }
    if (!total.has_value()) part.problem.objective = {};
    const Optimum optimum = solve_problem(std::move(part.problem), own);
    if (optimum.kind == Kind::infeasible) return {};
    total.kind = std::max(total.kind, optimum.kind);
    if (!total.has_value()) continue;
    total.value += optimum.value;
    adopt(optimum);
  }
  if (!total.has_value()) return {Kind::unbounded};
  total.vertex = wanted_values();
  return total;
}

}  // namespace

Optimum integer_infimum(LinearSolver& solver, const IntegerGoal& goal, Monitor& monitor) {
  SearchContext context{monitor};
  if (goal.scale && monitor.control().progress) {
    context.report = [&](const std::optional<Rational>& best,
                         const std::optional<Rational>& bound) {
      monitor.report(best ? *best / *goal.scale : best, bound ? *bound / *goal.scale : bound);
    };
  }
  return linear_infimum(solver, goal.objective, goal.integers, context);
}

}  // namespace clpq::detail
