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

// A lattice basis is dense, so on more columns it costs more than it saves.
constexpr std::size_t most_lattice_columns = 80;
// Equations on 0-1 columns branch well as they are, unless their coefficients are this long.
constexpr std::size_t long_coefficient_bits = 6;

// The exact search gets the model's columns and bounds too, and splits around a hole's column
// first.
Optimum search_by_columns(const Problem& problem, const Model& model, SearchContext& context) {
  if (auto found =
          context.techniques.floats ? branch_and_cut(problem, model, context) : std::nullopt)
    return std::move(*found);
  Problem both{problem.rows, model.is_integer, problem.objective};
  both.rows.insert(both.rows.end(), model.rows.begin(), model.rows.end());
  Rows bounds;
  Cols integers = model.integers();
  std::ranges::reverse(integers);
  for (const Col col : integers) append_bounds(col, model.ranges[index(col)], bounds);
  both.rows.insert(both.rows.end(), bounds.begin(), bounds.end());
  Judge whole(both, context.monitor);
  if (whole.solver() == nullptr) return {};

  Judge judge(problem, context.monitor);
  const auto by_column = [&](std::span<const Rational> values) {
    std::vector<Rational> point(model.width());
    for (std::size_t i = 0; i < values.size(); ++i) point[index(integers[i])] = values[i];
    point.resize(problem.width());
    return point;
  };
  const Beyond beyond{
      [&](std::span<const Rational> values) { return judge.infimum_at(by_column(values)); }, {}};
  Optimum found = search_exactly(*whole.solver(), problem.objective, integers, beyond, context);
  found.vertex = by_column(found.vertex);
  return found;
}

// The search in thin directions does a round between two nodes, whenever the search by columns has
// done as much work as the last round took. The first to finish gives the answer.
Optimum search_bounded(const Problem& problem, const Model& model, SearchContext& context) {
  if (!context.techniques.thin_search || !ThinSearch::suits(model))
    return search_by_columns(problem, model, context);
  struct Settled {
    Optimum optimum;
  };
  Monitor& monitor = context.monitor;
  ThinSearch thin(problem, context.techniques, monitor);
  std::uint64_t next_turn =
      monitor.work() + context.techniques.work_before_thin_search * problem.integers().size();
  SearchContext shared = context;
  shared.at_node = [&] {
    const std::uint64_t start = monitor.work();
    if (start < next_turn) return;
    if (auto optimum = thin.advance()) throw Settled{std::move(*optimum)};
    next_turn = monitor.work() + (monitor.work() - start);
  };
  try {
    return search_by_columns(problem, model, shared);
  } catch (Settled& settled) {
    return std::move(settled.optimum);
  }
}

// Gives whole values to the relaxed columns. Far enough along an inner direction, rounding keeps
// the optimum. Disequations may exclude some hyperplanes there, so the tries also scatter.
void make_whole(Optimum& optimum, const Problem& problem, const Problem& relaxed, const Cols& cols,
                Monitor& monitor) {
  const std::vector<Rational> start =
      Judge(relaxed, monitor).infimum_at(optimum.vertex, cols).vertex;
  const std::vector<Rational> direction = Recession(problem, {}, monitor).inner_direction(cols);
  Judge judge(problem, monitor);
  Integer distance = 0;
  std::uint64_t random = 0;
  for (std::uint64_t attempt = 0;; ++attempt, distance += 1 + floor_div(distance, 2)) {
    for (std::size_t i = 0; i < cols.size(); ++i) {
      random = random * golden_ratio + 1;
      const std::uint64_t scatter = (random >> 33) % (1 + attempt / 4);
      optimum.vertex[index(cols[i])] =
          floor(start[index(cols[i])] + distance * direction[i] + Rational(1, 2)) + scatter;
    }
    const Optimum found = judge.infimum_at(optimum.vertex);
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
  Problem relaxed = problem;
  for (const Col col : unbounded) relaxed.is_integer[index(col)] = false;
  const auto model = model_of(relaxed, context.techniques.presolve, context.monitor);
  if (!model) return {};
  Optimum optimum = search_bounded(relaxed, *model, context);
  if (!optimum.has_value()) return optimum;
  make_whole(optimum, problem, relaxed, unbounded, context.monitor);
  for (const Substitution& basis : bases) basis.restore(optimum.vertex);
  return optimum;
}

// If anything is unbounded, a first solution caps the objective. That leaves only directions along
// which it is constant.
Optimum search_any(Problem problem, SearchContext& context) {
  const auto model = model_of(problem, context.techniques.presolve, context.monitor);
  if (!model) return {};
  Recession recession(problem, model->ranges, context.monitor);
  const bool is_falling = recession.lowers_objective();
  if (!is_falling && recession.unbounded_integers().empty())
    return search_bounded(problem, *model, context);
  if (problem.objective.entries.empty()) return search_relaxed(problem, recession, context);

  SearchContext silent{context.techniques, context.monitor};
  const Optimum any = search_any({problem.rows, problem.is_integer}, silent);
  if (!any.has_value()) return {};
  if (is_falling) return {Kind::unbounded};
  Row cap = problem.objective;
  cap.constant -= floor(Judge(problem, context.monitor).infimum_at(any.vertex).value) + 1;
  negate_form(cap);
  normalise(cap);
  problem.rows.push_back(with_sense(std::move(cap), Sense::nonnegative));
  Recession level(problem, model->ranges, context.monitor);
  return search_relaxed(problem, level, context);
}

bool suits_lattice(std::span<const Row> equations, const Model& model) {
  std::vector<Col> cols;
  bool is_hard = false;
  for (const Row& row : equations) {
    for (const auto& [coefficient, col] : row.entries) {
      const auto& [lower, upper] = model.ranges[index(col)];
      const bool is_binary = lower && upper && *upper - *lower <= 1;
      is_hard = is_hard || coefficient.bits() > (is_binary ? long_coefficient_bits : 1);
      cols.push_back(col);
    }
  }
  std::ranges::sort(cols);
  return is_hard && static_cast<std::size_t>(std::ranges::unique(cols).begin() - cols.begin()) <=
                        most_lattice_columns;
}

Optimum solve_problem(Problem problem, SearchContext& context) {
  Monitor& monitor = context.monitor;
  const auto is_equation = [](const Row& row) { return row.sense == Sense::zero; };
  std::vector<Substitution> lattices;
  if (context.techniques.lattice && std::ranges::any_of(problem.rows, is_equation)) {
    const auto model = model_of(problem, false, monitor);
    if (!model) return {};
    for (const std::vector<Row>& equations :
         independent_groups(equations_on_integers(problem, monitor), problem.width())) {
      if (!suits_lattice(equations, *model)) continue;
      auto lattice = solve_in_integers(equations, monitor);
      if (!lattice || !lattice->apply(problem, monitor)) return {};
      lattices.push_back(std::move(*lattice));
    }
  }
  Optimum optimum = search_any(std::move(problem), context);
  if (!optimum.has_value()) return optimum;
  for (const Substitution& lattice : lattices) lattice.restore(optimum.vertex);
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
  Component component(solver);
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
  for (Part& part : parts) {
    SearchContext own{context.techniques, context.monitor};
    if (context.report && &part == &parts.back() && total.has_value()) {
      own.report = [&](const std::optional<Rational>& best, const std::optional<Rational>& bound) {
        context.report(best ? *best + total.value : best, bound ? *bound + total.value : bound);
      };
    }
    if (!total.has_value()) part.problem.objective = {};
    const Optimum optimum = solve_problem(std::move(part.problem), own);
    if (optimum.kind == Kind::infeasible) return {};
    total.kind = std::max(total.kind, optimum.kind);
    if (!total.has_value()) continue;
    total.value += optimum.value;
    for (std::size_t i = 0; i < part.origins.size(); ++i)
      values[index(part.origins[i])] = optimum.vertex[i];
  }
  if (!total.has_value()) return {Kind::unbounded};
  for (const Col col : wanted) total.vertex.push_back(values[index(col)]);
  return total;
}

}  // namespace

Optimum integer_infimum(LinearSolver& solver, const IntegerGoal& goal, const Techniques& techniques,
                        Monitor& monitor) {
  SearchContext context{techniques, monitor};
  if (goal.beyond && !linear_infimum(solver, {}, goal.integers, context).has_value()) return {};
  if (monitor.control().progress) {
    context.report = [&](const std::optional<Rational>& best,
                         const std::optional<Rational>& bound) {
      monitor.report(best ? *best / goal.scale : best, bound ? *bound / goal.scale : bound);
    };
  }
  return goal.beyond ? search_exactly(solver, goal.objective, goal.integers, *goal.beyond, context)
                     : linear_infimum(solver, goal.objective, goal.integers, context);
}

}  // namespace clpq::detail
