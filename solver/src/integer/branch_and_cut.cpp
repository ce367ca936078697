// The search takes the open node with the least bound, and dives from it until a node is pruned.
// Wherever the doubles leave a doubt, the node's program is solved exactly.

#include "branch_and_cut.hpp"

#include <algorithm>
#include <cmath>

#include "../number/dyadic.hpp"
#include "../simplex/optimise.hpp"
#include "branching.hpp"
#include "cuts.hpp"

namespace clpq::detail {
namespace {

using Kind = Optimum::Kind;
using Outcome = FloatLp::Outcome;

constexpr double unlimited = FloatLp::infinity;
// An objective within this share of the cutoff may equal it.
constexpr double objective_noise = 1e-9;
constexpr int most_cut_rounds = 30;
constexpr int most_stalled_rounds = 3;
// Once there is a solution, a dive ends when it has used this share of the gap above the best
// bound.
constexpr double dive_share = 0.5;

struct TooLong {};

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

class Tree {
 public:
  Tree(const Problem& problem, Model model, SearchContext& context)
      : problem_(problem),
        context_(context),
        monitor_(context.monitor),
        judge_(problem, monitor_),
        lp_(std::move(model), monitor_),
        brancher_(lp_.model()) {
    if (problem.is_whole(problem.objective.entries)) {
      for (const Entry& entry : problem.objective.entries)
        step_ = fast_gcd(step_, entry.coefficient);
      if (step_.is_zero()) step_ = 1;
    }
  }

  Optimum run() {
    const Techniques& techniques = context_.techniques;
    if (search(techniques.nodes_without_cuts)) return best_;
    is_thorough_ = true;
    lp_.return_to_root();
    lp_.bound_open_columns(best_.has_value() ? std::optional(best_.value) : std::nullopt);
    if (techniques.cuts) add_cuts();
    search(SIZE_MAX);
    return best_;
  }

 private:
  // A node may go once its proved bound exceeds the cutoff. A whole objective moves in steps.
  void set_cutoff() {
    const Integer step = best_.kind == Kind::attained ? step_ : 0;
    cutoff_ = ratio(best_.value - problem_.objective.constant - step, 1);
    cutoff_ += std::abs(cutoff_) * 0x1p-48;
  }
  [[nodiscard]] double noise() const noexcept { return objective_noise * (1 + std::abs(cutoff_)); }

  void add_cuts() {
    double first = 0;
    double last = 0;
    for (int round = 0, stalled = 0; round < most_cut_rounds; ++round) {
      if (lp_.lp().solve(monitor_) != Outcome::optimal) return;
      const double now = lp_.lp().objective();
      const double bound = lp_.proved_bound();
      if (bound > cutoff_) return;
      if (round == 0) first = now;
      stalled = round > 0 && now - last <= 0.005 * (now - first) ? stalled + 1 : 0;
      last = now;
      if (stalled == most_stalled_rounds) break;
      std::vector<Row> cuts = find_cuts(lp_, monitor_);
      if (cuts.empty()) break;
      lp_.fix_by_reduced_costs(bound, cutoff_);
      lp_.keep_bounds();
      lp_.drop_slack_cuts();
      for (Row& cut : cuts) lp_.add_cut(std::move(cut));
    }
    if (lp_.lp().solve(monitor_) == Outcome::optimal) lp_.drop_slack_cuts();
  }

  // Returns whether the search is complete within `most_nodes`.
  bool search(std::size_t most_nodes) {
    heap_.clear();
    stack_.clear();
    bytes_ = 0;
    if (most_nodes == 0) return false;
    std::optional<Node> next = visit(nullptr);
    for (std::size_t nodes = 1; next || !heap_.empty() || !stack_.empty(); ++nodes) {
      if (nodes == most_nodes) return false;
      const bool is_diving = next.has_value();
      const Node node = is_diving ? std::move(*next) : take_open();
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

  void keep_open(Node node) {
    bytes_ += node.bytes();
    if (bytes_ > monitor_.limits().search_bytes || !stack_.empty())
      return stack_.push_back(std::move(node));
    heap_.push_back(std::move(node));
    std::ranges::push_heap(heap_, is_later);
  }
  Node take_open() {
    std::vector<Node>& from = stack_.empty() ? heap_ : stack_;
    if (stack_.empty()) std::ranges::pop_heap(heap_, is_later);
    Node node = std::move(from.back());
    from.pop_back();
    bytes_ -= node.bytes();
    return node;
  }

  void report(double bound) {
    if (!context_.report) return;
    if (!heap_.empty()) bound = std::min(bound, heap_.front().bound);
    for (const Node& node : stack_) bound = std::min(bound, node.bound);
    std::optional<Rational> least;
    if (std::isfinite(bound)) least = exact_value(bound);
    if (least && !step_.is_zero()) least = ceil(*least / step_) * step_;
    if (least) *least += problem_.objective.constant;
    if (least && best_.has_value()) least = std::min(*least, best_.value);
    context_.report(best_.has_value() ? std::optional(best_.value) : std::nullopt, least);
  }

  // Returns the child to dive into, if any. The root is visited without a node.
  std::optional<Node> visit(const Node* node) {
    if (context_.at_node) context_.at_node();
    depth_ = node != nullptr ? node->depth + 1 : 0;
    bound_ = node != nullptr ? node->bound : -unlimited;
    FloatLp& lp = lp_.lp();
    Outcome outcome = lp.solve(monitor_, {.cutoff = cutoff_ + noise()});
    if (outcome == Outcome::cut_off) {
      if (node != nullptr)
        brancher_.learn(node->choice, node->is_up, lp.objective() - node->parent_objective);
      if (lp_.proved_bound() > cutoff_) return std::nullopt;
      outcome = lp.solve(monitor_);
    }
    if (outcome == Outcome::infeasible && lp_.proves_infeasible()) return std::nullopt;
    if (outcome != Outcome::optimal) return visit_exactly();

    if (node != nullptr)
      brancher_.learn(node->choice, node->is_up, lp.objective() - node->parent_objective);
    const double proved = lp_.proved_bound();
    bound_ = std::max(bound_, proved);
    if (bound_ > cutoff_) return std::nullopt;
    if (best_.has_value() && lp.objective() > cutoff_ + (step_.is_zero() ? -noise() : noise()))
      return visit_exactly();
    const auto choice =
        brancher_.choose(lp_, is_thorough_ && context_.techniques.strong_branching, monitor_);
    if (const auto point =
            !choice || depth_ == 0 || !best_.has_value() ? lp_.rounded_point() : std::nullopt) {
      if (const auto hole = hole_at(*point); hole && !choice) return branch_around(*hole);
      if (!choice || depth_ % 8 == 0) try_point(*point);
      if (bound_ > cutoff_) return std::nullopt;
    }
    if (!choice) return visit_exactly();
    if (proved > -unlimited) lp_.fix_by_reduced_costs(proved, cutoff_);
    return branch(*choice, std::floor(choice->value), std::ceil(choice->value));
  }

  std::optional<Node> visit_exactly() {
    const ExactSolution solution = lp_.solve_exactly();
    if (solution.kind == ExactSolution::Kind::infeasible) return std::nullopt;
    if (solution.kind == ExactSolution::Kind::unbounded) throw TooLong();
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
      if (!value.is_integer()) return branch({col, below + 0.5}, below, below + 1);
    }
    if (const auto hole = hole_at(point)) return branch_around(*hole);
    try_point(point);
    if (cannot_improve(least)) return std::nullopt;
    // A strict bound or a disequation has made the point worse than the node promised. It may
    // exclude the whole node.
    if (!judge_.admits(node_bounds())) return std::nullopt;
    for (const Col col : problem_.integers()) {
      const auto [lower, upper] = lp_.interval(col);
      const double value = point[index(col)];
      if (lower < upper)
        return value < upper ? branch({col, value}, value, value + 1)
                             : branch({col, value}, value - 1, value);
    }
    return std::nullopt;
  }

  bool cannot_improve(const Rational& least) {
    if (!best_.has_value() || least < best_.value) return false;
    if (least > best_.value || best_.kind == Kind::attained) return true;
    Rows rows = node_bounds();
    rows.push_back(level(problem_.objective, least));
    return !judge_.admits(rows);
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

  void try_point(std::span<const double> point) {
    std::vector<Rational> values(problem_.width());
    for (const Col col : problem_.integers())
      values[index(col)] = static_cast<std::int64_t>(checked(point[index(col)]));
    Optimum found = judge_.infimum_at(std::move(values));
    if (!improves(found, best_)) return;
    const bool is_first = !best_.has_value();
    best_ = std::move(found);
    set_cutoff();
    report(bound_);
    if (is_first && is_thorough_) lp_.bound_open_columns(best_.value);
  }

  static double checked(double whole) {
    if (!(std::abs(whole) < NodeLp::largest_whole)) throw TooLong();
    return whole;
  }

  std::optional<Node> branch_around(Brancher::Choice hole) {
    return branch(hole, hole.value - 1, hole.value + 1);
  }

  // Opens col <= below and col >= above. A dive goes up unless the value is near the lower end,
  // since setting a 0-1 column to 1 usually decides more.
  std::optional<Node> branch(Brancher::Choice choice, double below, double above) {
    const auto changes = lp_.changes();
    const auto parent =
        std::make_shared<const Parent>(Parent{{changes.begin(), changes.end()}, lp_.lp().basis()});
    const auto child = [&](bool is_up) {
      const NodeLp::Interval side{is_up ? checked(above) : -unlimited,
                                  is_up ? unlimited : checked(below)};
      return Node{parent, {choice.col, side}, bound_, lp_.lp().objective(), choice, is_up, depth_};
    };
    const bool goes_up = choice.value - below > 0.3;
    keep_open(child(!goes_up));
    const double least = heap_.empty() ? bound_ : heap_.front().bound;
    if (!stack_.empty() || !(bound_ - least > dive_share * (cutoff_ - least)))
      return child(goes_up);
    keep_open(child(goes_up));
    return std::nullopt;
  }

  const Problem& problem_;
  SearchContext& context_;
  Monitor& monitor_;
  Judge judge_;
  NodeLp lp_;
  Brancher brancher_;
  Optimum best_;
  Integer step_;  // Between the objective's values, or 0 if it has a continuous column.
  double cutoff_ = unlimited;
  bool is_thorough_ = false;

  std::vector<Node> heap_;
  std::vector<Node> stack_;  // The open nodes beyond the limit on memory, which go first.
  std::size_t bytes_ = 0;
  std::size_t depth_ = 0;  // Of the node being visited.
  double bound_ = 0;
};

}  // namespace

std::optional<Optimum> branch_and_cut(const Problem& problem, Model model, SearchContext& context) {
  if (!NodeLp::fits(model)) return std::nullopt;
  try {
    return Tree(problem, std::move(model), context).run();
  } catch (const TooLong&) {
    return std::nullopt;
  }
}

}  // namespace clpq::detail
