#include "branch_and_cut.hpp"

#include <algorithm>
#include <cmath>

#include "../decide/optimise.hpp"
#include "../number/dyadic.hpp"
#include "branching.hpp"
#include "cuts.hpp"
#include "exclusion.hpp"
#include "open_nodes.hpp"

namespace clpq::detail {
namespace {

using Kind = Optimum::Kind;
using Outcome = FloatLp::Outcome;

constexpr double unlimited = FloatLp::infinity;
// An objective within this share of the cutoff may equal it.
constexpr double objective_noise = 1e-9;
// A round of cuts has stalled if it gains less than this share of what all rounds have gained.
constexpr double least_cut_gain = 0.005;

// What the children of a node start from.
struct Parent {
  std::vector<NodeLp::Change> changes;
  NodeLp::Basis basis;
};

struct Node {
  std::shared_ptr<const Parent> parent;
  NodeLp::Change change;
  double bound;
  double parent_objective;
  Brancher::Choice choice;
  bool is_up;
  std::size_t depth;

  [[nodiscard]] std::size_t bytes() const noexcept {
    return sizeof(Node) + sizeof(Parent) + parent->changes.size() * sizeof(NodeLp::Change) +
           parent->basis.size();
  }
};

bool is_later(const Node& a, const Node& b) noexcept {
  return a.bound != b.bound ? a.bound > b.bound : a.depth < b.depth;
}

// Takes the open node with the least bound, and dives from it until a node is pruned. Wherever the
// doubles leave a doubt, the node's program is solved exactly.
//
// Each whole solution that is better than best_ lies in an open node, or in the one being visited.
// To minimise -x under 2*x <= 5, the root has x = 5/2 and opens x <= 2 and x >= 3. The first gives
// the value -2, and the second is infeasible.
class BranchAndCut {
 public:
  BranchAndCut(const Problem& problem, Model model, SearchContext& context)
      : problem_(problem),
        context_(context),
        monitor_(context.monitor),
        relaxation_(problem, monitor_),
        lp_(std::move(model), monitor_),
        brancher_(lp_.model()) {
    if (problem.is_whole(problem.objective.entries)) {
      for (const Entry& entry : problem.objective.entries)
        step_ = fast_gcd(step_, entry.coefficient);
      if (step_.is_zero()) step_ = 1;
    }
  }

  std::optional<Optimum> run() {
    if (!search(policy_.nodes_without_cuts) && !has_given_up_) {
      choose(monitor_, &Counters::restarts, policy_.nodes_without_cuts.value,
             " nodes did not suffice");
      is_thorough_ = true;
      lp_.return_to_root();
      lp_.bound_open_columns(best_.has_value() ? std::optional(best_.value) : std::nullopt);
      add_cuts();
      search(SIZE_MAX);
    }
    return has_given_up_ ? std::nullopt : std::optional(best_);
  }

 private:
  // A node is pruned once its proved bound exceeds the cutoff. If the objective takes only
  // multiples of step_, a better solution is better by at least that much.
  void set_cutoff() {
    const Integer step = best_.kind == Kind::attained ? step_ : 0;
    cutoff_ = ratio(best_.value - problem_.objective.constant - step, 1);
    cutoff_ += std::abs(cutoff_) * 0x1p-48;
  }
  [[nodiscard]] double noise() const noexcept { return objective_noise * (1 + std::abs(cutoff_)); }

  void add_cuts() {
    double first = 0;
    double last = 0;
    for (std::size_t round = 0, stalled = 0; round < policy_.cut_rounds; ++round) {
      if (lp_.lp().solve(monitor_) != Outcome::optimal) return;
      const double now = lp_.lp().objective();
      const double bound = lp_.proved_bound();
      if (bound > cutoff_) return;
      if (round == 0) first = now;
      stalled = round > 0 && now - last <= least_cut_gain * (now - first) ? stalled + 1 : 0;
      last = now;
      if (stalled == policy_.cut_stalled_rounds) break;
      std::vector<Row> cuts = find_cuts(lp_, monitor_);
      if (cuts.empty()) break;
      lp_.fix_by_reduced_costs(bound, cutoff_);
      lp_.keep_bounds();
      lp_.drop_slack_cuts();
      count(monitor_, &Counters::cuts, cuts.size());
      for (Row& cut : cuts) lp_.add_cut(std::move(cut));
    }
    if (lp_.lp().solve(monitor_) == Outcome::optimal) lp_.drop_slack_cuts();
  }

  // Returns whether the search is complete within `most_nodes`.
  bool search(std::size_t most_nodes) {
    open_ = OpenNodes<Node, is_later>(most_bytes_);
    if (most_nodes == 0) return false;
    std::optional<Node> next = visit(nullptr);
    for (std::size_t nodes = 1; next || !open_.empty(); ++nodes) {
      if (nodes == most_nodes || has_given_up_) return false;
      const bool is_diving = next.has_value();
      const Node node = is_diving ? std::move(*next) : open_.pop();
      next.reset();
      if (node.bound > cutoff_) continue;
      if (!is_diving) report(node.bound);
      if ((is_diving || enter(*node.parent)) && lp_.narrow(node.change) && lp_.propagate())
        next = visit(&node);
    }
    return true;
  }

  bool enter(const Parent& parent) {
    lp_.return_to_root();
    lp_.lp().set_basis(parent.basis);
    return lp_.restore(parent.changes);
  }

  // Ends the search without an answer.
  std::nullopt_t give_up() noexcept {
    has_given_up_ = true;
    return std::nullopt;
  }

  void report(double bound) {
    if (!context_.report) return;
    if (open_.best() != nullptr) bound = std::min(bound, open_.best()->bound);
    for (const Node& node : open_.overflow()) bound = std::min(bound, node.bound);
    std::optional<Rational> least;
    if (std::isfinite(bound)) least = exact_value(bound);
    if (least && !step_.is_zero()) least = ceil(*least / step_) * step_;
    if (least) *least += problem_.objective.constant;
    if (least && best_.has_value()) least = std::min(*least, best_.value);
    context_.report(best_.has_value() ? std::optional(best_.value) : std::nullopt, least);
  }

  // Returns the child to dive into, if any. The root is visited without a node.
  std::optional<Node> visit(const Node* node) {
    if (context_.must_stop()) return give_up();
    count(monitor_, &Counters::nodes);
    depth_ = node != nullptr ? node->depth + 1 : 0;
    bound_ = node != nullptr ? node->bound : -unlimited;
    FloatLp& lp = lp_.lp();
    Outcome outcome = lp.solve(monitor_, {.cutoff = cutoff_ + noise()});
    if (node != nullptr && (outcome == Outcome::cut_off || outcome == Outcome::optimal))
      brancher_.learn(node->choice, node->is_up, lp.objective() - node->parent_objective);
    if (outcome == Outcome::cut_off) {
      if (lp_.proved_bound() > cutoff_) return std::nullopt;
      outcome = lp.solve(monitor_);
    }
    if (outcome == Outcome::infeasible && lp_.proves_infeasible()) return std::nullopt;
    if (outcome != Outcome::optimal) return visit_exactly();

    const double proved = lp_.proved_bound();
    bound_ = std::max(bound_, proved);
    if (bound_ > cutoff_) return std::nullopt;
    if (best_.has_value() && lp.objective() > cutoff_ + (step_.is_zero() ? -noise() : noise()))
      return visit_exactly();
    const auto choice = brancher_.choose(lp_, is_thorough_, monitor_);
    if (const auto point =
            !choice || depth_ == 0 || !best_.has_value() ? lp_.rounded_point() : std::nullopt) {
      if (const auto hole = hole_at(*point); hole && !choice) return branch_around(*hole);
      if (!choice || depth_ % policy_.rounding_interval == 0) try_point(*point);
      if (bound_ > cutoff_) return std::nullopt;
    }
    if (!choice) return visit_exactly();
    if (proved > -unlimited) lp_.fix_by_reduced_costs(proved, cutoff_);
    return branch(*choice, std::floor(choice->value), std::ceil(choice->value));
  }

  std::optional<Node> visit_exactly() {
    count(monitor_, &Counters::exact_nodes);
    const ExactSolution solution = lp_.solve_exactly();
    if (solution.kind == ExactSolution::Kind::infeasible) return std::nullopt;
    if (solution.kind == ExactSolution::Kind::unbounded) return give_up();
    Rational least;
    for (const auto& [coefficient, col] : problem_.objective.entries)
      least += coefficient * solution.values[index(col)];
    const double rough = ratio(least, 1);
    bound_ = std::max(bound_, rough - std::abs(rough) * 0x1p-48);
    if (!step_.is_zero()) least = ceil(least / step_) * step_;
    least += problem_.objective.constant;
    if (cannot_improve(least)) return std::nullopt;
    lp_.lp().set_basis(solution.basis);

    std::vector<double> point(lp_.model().width());
    for (const Col col : lp_.model().integers()) {
      const Rational& value = solution.values[index(col)];
      const double below = point[index(col)] = ratio(floor(value), Integer(1));
      if (!NodeLp::is_exact(below)) return give_up();
      if (!value.is_integer()) return branch({col, below + 0.5}, below, below + 1);
    }
    if (const auto hole = hole_at(point)) return branch_around(*hole);
    try_point(point);
    if (cannot_improve(least)) return std::nullopt;
    // A strict bound or a disequation has made the point worse than the node promised. It may
    // exclude the whole node.
    if (!relaxation_.admits(node_bounds())) return std::nullopt;
    return exclude(point, best_.has_value() && best_.value == least);
  }

  // Splits the node so that it loses a whole point that is no solution, and all others that fail
  // for the same reason. With `is_tied`, the point fails only in that it does not attain the best
  // value.
  std::optional<Node> exclude(std::span<const double> point, bool is_tied) {
    const Rows branches =
        branches_excluding(problem_, whole_values(point),
                           is_tied ? std::optional(best_.value) : std::nullopt, monitor_);
    const auto width = [&](Col col) { return lp_.interval(col).upper - lp_.interval(col).lower; };
    Cols open;
    for (const Row& row : branches) {
      for (const Entry& entry : row.entries) {
        if (width(entry.col) > 0) open.push_back(entry.col);
      }
    }
    if (open.empty()) return std::nullopt;
    // A branch on a column is cheaper, as it keeps the basis. It might remove only one value of a
    // long range each time, but not if the column has two values, or is the only one that matters.
    const Col col = std::ranges::min(open, {}, width);
    if (policy_.exclusion_by_column != 0 &&
        (width(col) == 1 || std::ranges::all_of(open, [&](Col other) { return other == col; }))) {
      count(monitor_, &Counters::column_exclusions);
      const double value = point[index(col)];
      return value < lp_.interval(col).upper ? branch({col, value}, value, value + 1)
                                             : branch({col, value}, value - 1, value);
    }
    for (const Row& row : branches) search_under(row);
    return std::nullopt;
  }

  // Searches the part of the node in which `row` holds, by a search inside this one.
  void search_under(const Row& row) {
    if (bound_ > cutoff_ || has_given_up_) return;
    Model model = lp_.model();
    model.ranges = lp_.ranges();
    model.rows.push_back(row);
    if (nesting_ == policy_.nested_searches || !NodeLp::fits(model, policy_))
      return void(give_up());
    count(monitor_, &Counters::row_branches);
    SearchContext silent = context_;
    silent.report = {};
    silent.announce = {};
    const auto inner = std::make_unique<BranchAndCut>(problem_, std::move(model), silent);
    inner->nesting_ = nesting_ + 1;
    inner->most_bytes_ = open_.spare_bytes();
    inner->consider(best_);
    std::optional<Optimum> found = inner->run();
    found ? consider(std::move(*found)) : void(give_up());
  }

  bool cannot_improve(const Rational& least) {
    if (!best_.has_value() || least < best_.value) return false;
    if (least > best_.value || best_.kind == Kind::attained) return true;
    Rows rows = node_bounds();
    rows.push_back(level(problem_.objective, least));
    return !relaxation_.admits(rows);
  }

  [[nodiscard]] Rows node_bounds() const {
    Rows bounds;
    const std::vector<Range> ranges = lp_.ranges();
    for (const Col col : problem_.integers()) append_bounds(col, ranges[index(col)], bounds);
    return bounds;
  }

  [[nodiscard]] std::optional<Brancher::Choice> hole_at(std::span<const double> point) const {
    for (const auto& [col, value] : lp_.model().holes) {
      if (point[index(col)] == ratio(value, Integer(1)))
        return Brancher::Choice{col, point[index(col)]};
    }
    return std::nullopt;
  }

  [[nodiscard]] std::vector<Rational> whole_values(std::span<const double> point) const {
    std::vector<Rational> values(problem_.width());
    for (const Col col : problem_.integers())
      values[index(col)] = static_cast<std::int64_t>(point[index(col)]);
    return values;
  }

  void try_point(std::span<const double> point) {
    consider(problem_.infimum_at(whole_values(point), monitor_));
  }

  void consider(Optimum found) {
    if (!improves(found, best_)) return;
    const bool is_first = !best_.has_value();
    best_ = std::move(found);
    set_cutoff();
    if (context_.announce) context_.announce(best_);
    report(bound_);
    if (is_first && is_thorough_) lp_.bound_open_columns(best_.value);
  }

  std::optional<Node> branch_around(Brancher::Choice hole) {
    return branch(hole, hole.value - 1, hole.value + 1);
  }

  // Opens col <= below and col >= above. A dive goes up unless the value is near the lower end,
  // since setting a 0-1 column to 1 usually decides more.
  std::optional<Node> branch(Brancher::Choice choice, double below, double above) {
    if (!NodeLp::is_exact(below) || !NodeLp::is_exact(above)) return give_up();
    const auto changes = lp_.changes();
    const auto parent =
        std::make_shared<const Parent>(Parent{{changes.begin(), changes.end()}, lp_.lp().basis()});
    const auto child = [&](bool is_up) {
      const NodeLp::Interval side{is_up ? above : -unlimited, is_up ? unlimited : below};
      return Node{parent, {choice.col, side}, bound_, lp_.lp().objective(), choice, is_up, depth_};
    };
    const bool goes_up =
        100 * (choice.value - below) > static_cast<double>(policy_.dive_up_percent);
    open_.push(child(!goes_up));
    const double least = open_.best() != nullptr ? open_.best()->bound : bound_;
    if (!open_.overflow().empty() ||
        !(100 * (bound_ - least) >
          static_cast<double>(policy_.dive_gap_percent) * (cutoff_ - least)))
      return child(goes_up);
    open_.push(child(goes_up));
    return std::nullopt;
  }

  const Problem& problem_;
  SearchContext& context_;
  Monitor& monitor_;
  const Policy& policy_ = policy_of(monitor_);
  LpRelaxation relaxation_;
  NodeLp lp_;
  Brancher brancher_;
  Optimum best_;
  Integer step_;  // Between the objective's values, or 0 if it has a continuous column.
  double cutoff_ = unlimited;
  bool is_thorough_ = false;  // Whether the search has started again, with cuts.
  bool has_given_up_ = false;

  std::size_t most_bytes_ = monitor_.limits().search_bytes;
  OpenNodes<Node, is_later> open_{most_bytes_};
  std::size_t nesting_ = 0;  // The number of searches around this one.
  std::size_t depth_ = 0;    // Of the node being visited.
  double bound_ = 0;
};

}  // namespace

std::optional<Optimum> branch_and_cut(const Problem& problem, Model model, SearchContext& context) {
  if (!NodeLp::fits(model, policy_of(context.monitor))) return std::nullopt;
  return BranchAndCut(problem, std::move(model), context).run();
}

}  // namespace clpq::detail
