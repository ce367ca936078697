// Branch and bound on boxes. A box's bound is the infimum of a linear integer problem, in which
// rows stand in for the waiting constraints. Each box derives those rows afresh from the store, so
// that their numbers do not grow with the depth.

#include "waiting_search.hpp"

#include <algorithm>

#include "../answer/dump.hpp"
#include "../search/curves.hpp"
#include "../search/relaxation.hpp"

namespace clpq::detail {
namespace {

Constraints waiting_on(Propagator& store, const IntegerGoal& goal, Monitor& monitor) {
  if (!store.waiting().any()) return {};
  Component component = store.solver().component(monitor);
  for (const Entry& entry : goal.objective.entries) component.visit(entry.col);
  for (const Col col : goal.integers) component.visit(col);
  return gather(component, store.solver(), store.waiting(), monitor);
}

class BoxSearch {
 public:
  BoxSearch(Propagator& store, const IntegerGoal& goal, Constraints waiting, Monitor& monitor)
      : store_(store),
        solver_(store.solver()),
        goal_(goal),
        monitor_(monitor),
        waiting_(std::move(waiting)),
        nonlinear_(nonlinear_variables(waiting_)),
        integers_(sorted(goal.integers)),
        descent_(waiting_, goal.objective, integers_, solver_, monitor),
        guesser_(nonlinear_, integers_, solver_, monitor) {}

  // Takes the open box with the least bound, and dives from it through bounded ranges. Each dive
  // ends, and ties go to the shallowest box, so an endless branch cannot hide a solution.
  Optimum run() {
    open_.push({});
    while (!open_.empty() && best_.kind != Kind::unbounded) {
      const bool is_least = open_.overflow().empty();
      std::optional<Box> box = open_.pop();
      if (is_least) report(box->bound);
      while (box && improves(box->bound, best_)) box = visit(std::move(*box));
    }
    return best_;
  }

 private:
  using Kind = Optimum::Kind;

  struct Side {
    ValueRange range;
    std::size_t splits = 0;
  };
  struct Box {
    std::map<Col, Side> sides{};
    Optimum bound{Kind::unbounded};  // Without a vertex.
    std::size_t depth = 0;

    [[nodiscard]] std::size_t bytes() const noexcept {
      return sizeof(Box) + 2 * sizeof(Side) * sides.size();
    }
    [[nodiscard]] std::size_t splits(Col col) const {
      return sides.contains(col) ? sides.at(col).splits : 0;
    }
  };

  static Cols sorted(std::span<const Col> cols) {
    Cols result;
    result.append(cols);
    std::ranges::sort(result);
    return result;
  }
  static bool is_later(const Box& a, const Box& b) {
    return improves(b.bound, a.bound) || (!improves(a.bound, b.bound) && a.depth > b.depth);
  }
  [[nodiscard]] bool is_integer(Col col) const {
    return std::ranges::binary_search(integers_, col);
  }
  [[nodiscard]] bool is_nonlinear(Col col) const {
    return std::ranges::binary_search(nonlinear_, col, {}, col_of);
  }

  void report(const Optimum& least) {
    if (!goal_.scale) return;
    const auto scaled = [&](const Optimum& optimum) {
      return optimum.has_value() ? std::optional(optimum.value / *goal_.scale) : std::nullopt;
    };
    monitor_.report(scaled(best_), scaled(improves(least, best_) ? least : best_));
  }

  // The objective, with each variable that a waiting equation defines replaced by its definition.
  [[nodiscard]] Expr unfolded_objective() const {
    std::vector<Term> terms;
    for (const auto& [coefficient, col] : goal_.objective.entries)
      terms.push_back({coefficient, store_.variables().at(col)});
    Expr objective(terms, goal_.objective.constant);
    for (const Constraint& each : waiting_) {
      if (each.relation() != Relation::equal) continue;
      for (const auto& [coefficient, var] : each.expr().terms()) {
        const Rational share = objective.coefficient(var) / coefficient;
        if (share.is_zero() || is_nonlinear(col_of(var))) continue;
        objective -= each.expr() * share;
        break;
      }
    }
    return objective;
  }

  // A better solution also keeps the unfolded objective below the best value. Bounding that as a
  // whole is tighter than bounding its definitions one by one.
  [[nodiscard]] bool relax() {
    Constraints constraints = waiting_;
    if (best_.has_value() && !unfolded_.is_linear())
      constraints.push_back(unfolded_ <= best_.value);
    return tell_relaxation(constraints, integers_, solver_, monitor_);
  }

  // The relaxation goes before the waking, since it can refute a power that is too long to compute.
  [[nodiscard]] bool enter(const Box& box) {
    const auto post_at_least = [&](Row form, const Extended& end) {
      if (!end.is_finite()) return;
      for (Entry& entry : form.entries) entry.coefficient *= end.value.denominator();
      form.constant = form.constant * end.value.denominator() - end.value.numerator();
      normalise(form);
      solver_.post(with_sense(std::move(form), Sense::nonnegative));
    };
    for (const auto& [col, side] : box.sides) {
      post_at_least({{{1, col}}}, side.range.low);
      post_at_least({{{-1, col}}}, -side.range.high);
    }
    if (best_.has_value()) {
      Row gain = goal_.objective;
      negate_form(gain);
      post_at_least(std::move(gain), {0, -best_.value});
    }
    return solver_.settle(monitor_) && relax() && store_.assign({}, {}, monitor_);
  }

  // The infimum under the linear constraints. It has a vertex even if it is unbounded.
  Optimum solve_linear() {
    Optimum found = solve_linear(goal_.objective);
    if (found.kind == Kind::unbounded) found.vertex = solve_linear({}).vertex;
    return found;
  }
  Optimum solve_linear(const Row& objective) {
    Optimum found = solver_.infimum(objective, goal_.integers, monitor_);
    if (found.kind == Kind::attained && std::ranges::all_of(found.vertex, &Rational::is_integer))
      return found;
    return solver_.integer_infimum({objective, goal_.integers}, monitor_);
  }

  void consider(Optimum found) {
    if (found.kind == Kind::unbounded) found = {Kind::unbounded};
    if (improves(found, best_)) best_ = std::move(found);
  }

  // Returns the half to dive into, if any.
  std::optional<Box> visit(Box box) {
    monitor_.step();
    count(monitor_, &Counters::boxes);
    const Trial trial(store_);
    if (!enter(box)) return std::nullopt;
    const Optimum relaxed = solve_linear();
    if (!improves(relaxed, best_)) return std::nullopt;
    if (waiting_on(store_, goal_, monitor_).empty()) {
      consider(relaxed);
      return std::nullopt;
    }
    if (improves(box.bound, relaxed)) box.bound = {relaxed.kind, relaxed.value};
    std::optional<Col> culprit = probe(box, relaxed);
    if (relaxed.kind == Kind::unbounded && is_proved_unbounded()) {
      count(monitor_, &Counters::falling_curves);
      consider(relaxed);
    }
    if (!improves(box.bound, best_)) return std::nullopt;
    culprit = culprit ? or_lagging_partner(box, *culprit) : least_split_variable(box);
    ++box.depth;
    if (culprit) return split(std::move(box), *culprit);
    // Only constants such as tan(1) can keep a box undecided that has nothing to split.
    if (relaxed.kind == Kind::unbounded) open_.push(std::move(box));
    return std::nullopt;
  }

  // Looks for a solution: fixes the integers one by one, each at its value in the latest optimum,
  // and wakes the constraints. Returns the first integer whose fixing made that optimum worse.
  // So an integer that does not matter is not split, however wide its range is.
  std::optional<Col> probe(const Box& box, const Optimum& relaxed) {
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < goal_.integers.size(); ++i) {
      if (!solver_.is_ground(goal_.integers[i])) open.push_back(i);
    }
    std::ranges::stable_sort(open, {}, [&](std::size_t i) {
      return std::pair(!is_nonlinear(goal_.integers[i]), box.splits(goal_.integers[i]));
    });
    const Trial trial(store_);
    std::optional<Col> culprit;
    Optimum found = relaxed;
    for (const std::size_t i : open) {
      const Col col = goal_.integers[i];
      if (solver_.is_ground(col)) continue;
      try {
        if (!store_.assign({&col, 1}, {&found.vertex[i], 1}, monitor_))
          return culprit.value_or(col);
      } catch (const LimitExceeded&) {
        return culprit.value_or(col);  // A smaller box may be refuted without that number.
      }
      found = solve_linear();
      if (!culprit && improves(relaxed, found)) culprit = col;
      if (found.kind == Kind::infeasible) return culprit;
    }
    const bool is_exact = waiting_on(store_, goal_, monitor_).empty();
    if (store_.waiting().any() && !open.empty()) found = relax() ? solve_linear() : Optimum();
    if (!culprit && improves(relaxed, found)) culprit = goal_.integers[open.front()];
    if (relaxed.kind == Kind::unbounded && found.kind != Kind::infeasible) note_start();
    if (is_exact || found.kind != Kind::unbounded) consider(std::move(found));
    return culprit;
  }

  // Notes values for the nonlinear variables, which are a solution as far as waking can tell.
  void note_start() {
    std::vector<Rational> start;
    for (std::size_t i = 0; i < nonlinear_.size(); ++i) {
      const Col col = col_of(nonlinear_[i]);
      start.push_back(solver_.sample({&col, 1}, monitor_)[0]);
      if (solver_.is_ground(col)) continue;
      Trial trial(store_);
      if (store_.assign({&col, 1}, {&start.back(), 1}, monitor_)) trial.keep();
    }
    earlier_start_ = std::exchange(start_, std::move(start));
  }

  [[nodiscard]] bool is_proved_unbounded() {
    if (best_.kind == Kind::unbounded) return true;
    if (start_.size() != nonlinear_.size()) return false;
    if (!earlier_start_.empty() && descent_.is_proved_by(guesser_.through(earlier_start_, start_)))
      return true;
    // The multiples of a solution satisfy homogeneous equations too.
    if (descent_.is_proved_by(guesser_.through(std::vector<Rational>(start_.size()), start_)))
      return true;
    for (std::size_t i = 0; i < policy_of(monitor_).curves_per_box; ++i) {
      if (descent_.is_proved_by(guesser_.next(start_))) return true;
    }
    return false;
  }

  // An endless range can take the blame for ever, although only splitting another integer of its
  // constraints would bound it. Such a partner gets its turn when it has had under half the splits.
  [[nodiscard]] Col or_lagging_partner(const Box& box, Col culprit) {
    if (linear_range(store_.variables().at(culprit), solver_, monitor_).is_bounded())
      return culprit;
    for (const Constraint& each : waiting_) {
      const Vars vars = variables(each.expr());
      if (!std::ranges::binary_search(vars, culprit, {}, col_of)) continue;
      for (const Var var : vars) {
        const Col col = col_of(var);
        if (is_integer(col) && is_nonlinear(col) && !solver_.is_ground(col) &&
            2 * box.splits(col) + 1 < box.splits(culprit))
          return col;
      }
    }
    return culprit;
  }

  // Serves a box that stays unbounded with its integers fixed. The variable may be continuous.
  [[nodiscard]] std::optional<Col> least_split_variable(const Box& box) const {
    Cols open;
    for (const Var var : nonlinear_) open.push_back(col_of(var));
    open.erase_if([&](Col col) { return solver_.is_ground(col); });
    if (open.empty()) return std::nullopt;
    return std::ranges::min(open, {}, [&](Col col) { return box.splits(col); });
  }

  // Splits a range at zero if it holds both signs, and else halves it. A range with one end loses a
  // piece that doubles that end.
  std::optional<Box> split(Box lower, Col col) {
    const auto [low, high] = linear_range(store_.variables().at(col), solver_, monitor_);
    const bool is_whole = is_integer(col);
    Rational middle;
    if (low.sign() < 0 && high.sign() > 0) {
      middle = 0;
    } else if (low.is_finite() && high.is_finite()) {
      middle = (low.value + high.value) / 2;
    } else {
      middle = low.is_finite() ? 2 * low.value + 1 : 2 * high.value - 2;
    }
    if (is_whole) middle = floor(middle);
    ++lower.sides[col].splits;
    Box upper = lower;
    lower.sides[col].range.high = {0, middle};
    upper.sides[col].range.low = {0, is_whole ? middle + 1 : middle};
    if (!low.is_finite()) std::swap(lower, upper);
    open_.push(std::move(upper));
    if (is_whole && (low.is_finite() || high.is_finite())) return lower;
    open_.push(std::move(lower));
    return std::nullopt;
  }

  Propagator& store_;
  Solver& solver_;
  const IntegerGoal& goal_;
  Monitor& monitor_;
  Constraints waiting_;
  Vars nonlinear_;  // The variables inside nonlinear terms.
  Cols integers_;   // Ascending.
  Expr unfolded_ = unfolded_objective();
  Descent descent_;
  CurveGuesser guesser_;
  std::vector<Rational> start_;  // Values of `nonlinear_`, from which curves start.
  std::vector<Rational> earlier_start_;
  Optimum best_;
  OpenNodes<Box, is_later> open_{monitor_.limits().search_bytes};
};

}  // namespace

Optimum search_with_waiting(Propagator& store, const IntegerGoal& goal, Monitor& monitor) {
  Constraints waiting = waiting_on(store, goal, monitor);
  if (waiting.empty()) return store.solver().integer_infimum(goal, monitor);
  return BoxSearch(store, goal, std::move(waiting), monitor).run();
}

}  // namespace clpq::detail
