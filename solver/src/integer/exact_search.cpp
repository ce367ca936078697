#include "exact_search.hpp"

#include <algorithm>

#include "../decide/optimise.hpp"
#include "exclusion.hpp"

namespace clpq::detail {
namespace {

class DepthFirstSearch {
 public:
  DepthFirstSearch(const Problem& problem, LinearSolver& solver, std::span<const Col> integers,
                   SearchContext& context, const std::function<void(const Optimum&)>& improved)
      : problem_(problem),
        solver_(solver),
        integers_(integers),
        context_(context),
        improved_(improved),
        monitor_(context.monitor),
        objective_is_whole_(problem.is_whole(problem.objective.entries)) {}

  // Searches to a limited depth, and doubles the limit until a search is complete, so that a long
  // branch cannot hide a solution.
  std::optional<Optimum> run() {
    std::size_t depth = policy_of(monitor_).exact_search_depth * (16 + integers_.size()) / 16;
    for (; !explore(depth); depth *= 2) {
      if (is_stopped_) return std::nullopt;
      choose(monitor_, &Counters::deepenings, "a branch is deeper than ", depth);
    }
    return best_;
  }

 private:
  struct Branch {
    Row row;
    LinearSolver::Point parent;
    std::size_t depth;
    Rational bound;  // The parent's least objective.
  };

  // Returns whether the search was complete.
  bool explore(std::size_t max_depth) {
    const Trial trial(solver_);
    bool is_cut_short = false;
    Rational least_unexplored;
    visit(0);
    while (!open_.empty() && !is_stopped_) {
      Branch branch = std::move(open_.back());
      open_.pop_back();
      if (is_beaten(branch.bound)) continue;
      if (branch.depth > max_depth) {
        if (!is_cut_short || branch.bound < least_unexplored) least_unexplored = branch.bound;
        is_cut_short = true;
        continue;
      }
      solver_.undo(branch.parent);
      if (solver_.tell(std::move(branch.row), monitor_)) visit(branch.depth);
    }
    return !is_stopped_ && (!is_cut_short || is_beaten(least_unexplored));
  }

  [[nodiscard]] bool is_beaten(const Rational& bound) const {
    return !improves({Optimum::Kind::attained, bound}, best_);
  }

  Rational least_objective() {
    const std::optional<Rational> least = solver_.minimize(problem_.objective, monitor_);
    require_consistent(least.has_value());
    const Rational value = least.value_or(0);
    return objective_is_whole_ ? ceil(value) : value;
  }

  void visit(std::size_t depth) {
    is_stopped_ = context_.must_stop();
    if (is_stopped_) return;
    count(monitor_, &Counters::nodes);
    const Rational bound = least_objective();
    if (depth == 0) root_bound_ = bound;
    if (is_beaten(bound)) return;
    solver_.move_to_vertex(problem_.objective, integers_, monitor_);
    Rows rows = branches(bound);
    const LinearSolver::Point here = solver_.checkpoint();
    for (Row& row : rows) open_.push_back({std::move(row), here, depth + 1, bound});
  }

  // Returns the rows that split the node, of which the last is explored first. It reads the values
  // that move_to_vertex has just left.
  Rows branches(const Rational& bound) {
    std::vector<Rational> point(problem_.width());
    for (const Col col : integers_) {
      const Rational& value = point[index(col)] = solver_.value(col);
      if (value.is_integer()) continue;
      if (solver_.is_ground(col)) return {};
      const Integer below = floor(value);
      Rows sides{{{{1, col}}, -below - 1}, {{{-1, col}}, below}};
      if (2 * (value - below) > 1) std::swap(sides[0], sides[1]);
      return sides;
    }
    if (Optimum found = problem_.infimum_at(point, monitor_); improves(found, best_)) {
      best_ = std::move(found);
      if (improved_) improved_(best_);
      if (context_.announce) context_.announce(best_);
      if (context_.report) context_.report(best_.value, root_bound_);
    }
    if (is_beaten(bound)) return {};
    // A strict row or a disequation has made the point worse than the node promised.
    if (!best_.has_value() || best_.value != bound)
      return branches_excluding(problem_, point, std::nullopt, monitor_);
    if (!solver_.admits(level(problem_.objective, bound), monitor_)) return {};
    return branches_excluding(problem_, point, bound, monitor_);
  }

  const Problem& problem_;
  LinearSolver& solver_;
  std::span<const Col> integers_;
  SearchContext& context_;
  const std::function<void(const Optimum&)>& improved_;
  Monitor& monitor_;
  bool objective_is_whole_;
  bool is_stopped_ = false;
  Rational root_bound_;
  std::vector<Branch> open_;
  Optimum best_;
};

}  // namespace

std::optional<Optimum> search_exactly(const Problem& problem, std::span<const Col> integers,
                                      SearchContext& context,
                                      const std::function<void(const Optimum&)>& improved) {
  LpRelaxation relaxation(problem, context.monitor);
  LinearSolver* const solver = relaxation.solver();
  if (solver == nullptr) return Optimum();
  return DepthFirstSearch(problem, *solver, integers, context, improved).run();
}

}  // namespace clpq::detail
