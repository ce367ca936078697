// Depth-first branch and bound. Each node starts from its parent's optimal tableau.

#include "exact_search.hpp"

#include <algorithm>

#include "../simplex/optimise.hpp"

namespace clpq::detail {
namespace {

using Kind = Optimum::Kind;

// The first limit on the depth is this much, plus a few branches for each integer variable. It lets
// most bounded problems finish in one pass.
constexpr std::size_t base_depth = 64;
constexpr std::size_t depth_per_integer = 4;

// Under waiting constraints, the search may follow a ray without end. At this depth it gives up on
// them, and reports the objective as unbounded, as the linear constraints have it.
constexpr std::size_t deepest_without_bound = 1024;

class Search {
 public:
  Search(LinearSolver& solver, const Row& objective, std::span<const Col> integers,
         const Beyond& beyond, SearchContext& context)
      : solver_(solver),
        objective_(objective),
        integers_(integers),
        beyond_(beyond),
        context_(context),
        monitor_(context.monitor) {
    std::vector<Col> sorted(integers.begin(), integers.end());
    std::ranges::sort(sorted);
    objective_is_whole_ = std::ranges::all_of(objective.entries, [&](const Entry& entry) {
      return std::ranges::binary_search(sorted, entry.col);
    });
  }

  // Searches to a limited depth, and doubles the limit until a search is complete, so that an
  // endless branch cannot hide a solution.
  Optimum run() {
    for (std::size_t depth = base_depth + depth_per_integer * integers_.size(); !explore(depth);)
      depth *= 2;
    return best_.kind == Kind::unbounded ? Optimum{Kind::unbounded} : best_;
  }

 private:
  // A node's least objective. It is missing where the linear constraints alone leave that
  // unbounded.
  using Bound = std::optional<Rational>;

  // low <= col <= high
  struct Branch {
    Col col;
    std::optional<Integer> low;
    std::optional<Integer> high;
    LinearSolver::Point parent{};
    std::size_t depth = 0;
    Bound bound{};
  };

  // Returns whether the search was complete.
  bool explore(std::size_t max_depth) {
    const Trial trial(solver_);
    std::optional<Bound> least_unexplored;
    visit(0);
    while (!open_.empty()) {
      const Branch branch = std::move(open_.back());
      open_.pop_back();
      if (is_beaten(branch.bound)) continue;
      if (branch.depth > max_depth) {
        least_unexplored = std::min(least_unexplored.value_or(branch.bound), branch.bound);
        continue;
      }
      solver_.undo(branch.parent);
      if (branch.low) solver_.post({{{1, branch.col}}, -*branch.low});
      if (branch.high) solver_.post({{{-1, branch.col}}, *branch.high});
      if (solver_.settle(monitor_)) visit(branch.depth);
    }
    return !least_unexplored || is_beaten(*least_unexplored);
  }

  [[nodiscard]] bool is_beaten(const Bound& bound) const {
    if (best_.kind == Kind::infeasible) return false;
    return best_.kind == Kind::unbounded || best_.value < bound ||
           (best_.value == bound && best_.kind == Kind::attained);
  }

  bool has_unbounded_integer() {
    return std::ranges::any_of(integers_, [&](Col col) {
      return !solver_.minimize({{{1, col}}}, monitor_) ||
             !solver_.minimize({{{-1, col}}}, monitor_);
    });
  }

  void visit(std::size_t depth) {
    if (context_.at_node) context_.at_node();
    if (beyond_.relaxation) {
      for (Row& row : beyond_.relaxation()) solver_.post(std::move(row));
      if (!solver_.settle(monitor_)) return;
    }
    Bound bound = solver_.minimize(objective_, monitor_);
    if (bound && objective_is_whole_) bound = ceil(*bound);
    if (depth == 0) root_bound_ = bound;
    if (is_beaten(bound)) return;
    if (!bound && best_.has_value() && depth > deepest_without_bound && has_unbounded_integer()) {
      best_ = {Kind::unbounded};
      return;
    }
    if (!bound) solver_.minimize({}, monitor_);
    solver_.move_to_vertex(bound ? objective_ : Row(), integers_, monitor_);

    const std::size_t first = open_.size();
    std::vector<Rational> values;
    for (const Col col : integers_) {
      values.push_back(solver_.value(col));
      if (values.back().is_integer()) continue;
      if (!solver_.is_ground(col)) split(col, values.back());
      break;
    }
    if (values.empty() || values.back().is_integer()) try_candidate(std::move(values), bound);

    const LinearSolver::Point here = solver_.checkpoint();
    for (std::size_t i = first; i < open_.size(); ++i) {
      open_[i].parent = here;
      open_[i].depth = depth + 1;
      open_[i].bound = bound;
    }
  }

  // Opens both branches. The one nearer to `value` is explored first.
  void split(Col col, const Rational& value) {
    const Integer below = floor(value);
    open_.push_back({col, below + 1, std::nullopt});
    open_.push_back({col, std::nullopt, below});
    if (2 * (value - below) > 1) std::swap(open_.back(), open_[open_.size() - 2]);
  }

  // A strict bound or a disequation can make a candidate worse than its node promised. The node is
  // then split three ways around it.
  void try_candidate(std::vector<Rational> values, const Bound& bound) {
    Optimum found = beyond_.infimum_at(values);
    found.vertex = values;
    if (improves(found, best_)) {
      best_ = std::move(found);
      if (context_.report && best_.has_value()) context_.report(best_.value, root_bound_);
    }
    if (is_beaten(bound)) return;
    if (best_.has_value() && best_.value == bound &&
        !solver_.admits(level(objective_, *bound), monitor_)) {
      return;
    }
    for (std::size_t i = 0; i < integers_.size(); ++i) {
      if (solver_.is_ground(integers_[i])) continue;
      const Integer& value = values[i].numerator();
      open_.push_back({integers_[i], value + 1, std::nullopt});
      open_.push_back({integers_[i], std::nullopt, value - 1});
      open_.push_back({integers_[i], value, value});
      return;
    }
  }

  LinearSolver& solver_;
  Row objective_;
  std::span<const Col> integers_;
  const Beyond& beyond_;
  SearchContext& context_;
  Monitor& monitor_;
  bool objective_is_whole_ = false;
  Bound root_bound_;
  std::vector<Branch> open_;
  Optimum best_;
};

}  // namespace

Optimum search_exactly(LinearSolver& solver, const Row& objective, std::span<const Col> integers,
                       const Beyond& beyond, SearchContext& context) {
  const Trial trial(solver);
  return Search(solver, objective, integers, beyond, context).run();
}

}  // namespace clpq::detail
