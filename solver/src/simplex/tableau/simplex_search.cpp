// Simplex: moving the point, to make it feasible and to optimise.
//
// Both searches push one basic variable in one direction, and keep every variable that is within
// its bounds there. The pushed variable never moves back, so only degenerate pivots, of length
// zero, could cycle. After a run of those, Bland's rule takes over.

#include <algorithm>
#include <cmath>

#include "simplex.hpp"

namespace clpq::detail {
namespace {

// Most searches end within a few pivots, too few to repay the cost of steepest-edge pricing.
constexpr unsigned steps_before_steepest = 4;
// Pricing an entry costs about as much as writing this many.
constexpr std::size_t pricing_cost = 2;
// Bland's rule cannot cycle but is slow, so it waits for a long run of degenerate pivots.
constexpr unsigned stalls_before_bland = 200;

// How far past its goal a variable is moved when nothing blocks it. The gap lets a chain such as
// x1 > x2 > ... >= 0 grow at its low end without moving the rest again.
constexpr std::int64_t headroom = std::int64_t{1} << 20;

// A pivot on a variable in more rows than this, such as a hull's sigma, is costly. Steps near such
// a variable leave it room to move instead.
constexpr std::size_t hub_rows = 64;

// Looks for a whole step between `goal` and `limit`. A whole step adds no denominators, and so
// needs no pivot. It is normally as long as possible; a cautious step stops in the middle, and
// leaves room on both sides.
std::optional<Value> whole_step(const Value& goal, const Value* limit, bool cautious) {
  if (limit == nullptr) return Value{round_down(goal).real + headroom};
  Value most = round_down(*limit);
  if (cautious) {
    const Value least = round_down(goal);
    if (most.real - least.real >= 2) return Value{floor_div(least.real + most.real + 1, 2)};
    if (goal.real.is_zero() && limit->real.sign() > 0) return Value{0, least.delta + headroom};
  }
  return compare(most, goal) >= 0 ? std::optional(std::move(most)) : std::nullopt;
}

}  // namespace

// Picks the pivoting rule from how a search has gone so far.
class Simplex::RuleChoice {
 public:
  [[nodiscard]] Rule rule(Rule cheap) const noexcept {
    if (stalls_ >= stalls_before_bland) return Rule::bland;
    return steps_ < steps_before_steepest ? cheap : Rule::steepest;
  }
  void note(const Block& block) noexcept {
    ++steps_;
    stalls_ = block.distance.sign() == 0 ? stalls_ + 1 : 0;
  }

 private:
  std::size_t steps_ = 0;
  std::size_t stalls_ = 0;
};

bool Simplex::settle(Monitor& monitor) {
  while (!unchecked_.empty()) {
    const Col col = unchecked_.back();
    const auto side = tableau_[col].is_ground() ? std::nullopt : violated_side(col);
    if (!side) {
      unchecked_.pop_back();
    } else if (!repair({col, *side}, monitor) || !review_changes()) {
      return false;
    }
  }
  return true;
}

// Brings a basic variable inside the violated bound, or finds why it cannot be.
bool Simplex::repair(Violation violation, Monitor& monitor) {
  const auto& [basic, violated] = violation;
  RuleChoice choice;
  while (true) {
    tableau_.charge(pricing_cost * tableau_[basic].entries.size());
    const auto ray = choose_entering(basic, opposite(violated), choice.rule(Rule::sparsest));
    if (!ray) return resolve_conflict(violation, monitor);
    const Value goal = -reach(basic, violated, *find(tableau_[basic].entries, ray->col));
    const auto block = first_block(*ray);

    const bool has_hub = std::ranges::any_of(tableau_[basic].entries, [&](const Entry& entry) {
      return tableau_.column(entry.col).size() > hub_rows;
    });
    if (auto step = whole_step(goal, block ? &block->distance : nullptr, has_hub)) {
      tableau_.shift(ray->col, ray->toward == Side::upper ? std::move(*step) : -std::move(*step),
                     monitor);
      return true;
    }
    if (compare(block->distance, goal) >= 0) {
      tableau_.pivot(basic, ray->col, innermost(basic, violated), monitor);
      return true;
    }
    choice.note(*block);
    advance(*ray, *block, monitor);
  }
}

// Every variable in the violated row is at the bound that stops it from helping.
bool Simplex::resolve_conflict(Violation violation, Monitor& monitor) {
  const auto [basic, violated] = violation;
  if (!room(basic, violated).real.is_zero()) return false;
  // Only the infinitesimals are in the way: all these bounds hold with equality in every solution.
  Cols implied;
  for (const Entry& entry : tableau_[basic].entries) implied.push_back(entry.col);
  tableau_.ground(implied, monitor);
  return true;
}

Simplex::Minimum Simplex::minimize(const Row& objective, Monitor& monitor) {
  const Col goal = tableau_.add_variable(tableau_.express(objective, monitor));
  bounds_.emplace_back();
  Minimum minimum;
  for (RuleChoice choice;;) {
    tableau_.charge(pricing_cost * tableau_[goal].entries.size());
    minimum.ray = choose_entering(goal, Side::lower, choice.rule(Rule::largest));
    const auto block = minimum.ray ? first_block(*minimum.ray) : std::nullopt;
    if (!block) break;
    choice.note(*block);
    advance(*minimum.ray, *block, monitor);
  }
  minimum.value = tableau_[goal].value.real_part();
  tableau_.remove_last();
  bounds_.pop_back();
  return minimum;
}

// At an optimum, a nonbasic variable that is not at a bound has a reduced cost of zero, so moving
// it leaves the objective alone.
void Simplex::move_to_vertex(std::span<const Col> cols, Monitor& monitor) {
  const auto push = [&](Col col) {
    if (sign_of_room(col, Side::lower) == 0 || sign_of_room(col, Side::upper) == 0) return false;
    return std::ranges::any_of(std::array{Side::lower, Side::upper}, [&](Side toward) {
      const auto block = first_block({col, toward});
      if (block) advance({col, toward}, *block, monitor);
      return block.has_value();
    });
  };
  const auto push_under = [&](Col col) {
    if (!tableau_[col].basic) return push(col);
    return std::ranges::any_of(tableau_[col].entries, push, &Entry::col);
  };
  for (bool moved = true; moved;) {
    moved = false;
    for (const Col col : cols) moved = push_under(col) || moved;
  }
}

// Steepest-edge pricing: returns the square of the row's gain for each unit of length along this
// variable's edge. Rounding is harmless, as it only ranks pivots that are all valid.
double Simplex::steepness(const Entry& entry, const Integer& denominator) const {
  double length = 1;
  tableau_.column(entry.col).for_each([&](Col basic) {
    const Tableau::Definition& row = tableau_[basic];
    const double slope = ratio(*find(row.entries, entry.col), row.value.denominator);
    length += slope * slope;
  });
  const double gain = ratio(entry.coefficient, denominator);
  return gain * gain / std::max(length - gain * gain, 1.0);
}

// Chooses a nonbasic variable that can move `basic` toward the given side.
std::optional<Simplex::Ray> Simplex::choose_entering(Col basic, Side toward, Rule rule) const {
  const Tableau::Definition& row = tableau_[basic];
  const auto merit = [&](const Entry& entry) {
    if (rule == Rule::sparsest) return -static_cast<double>(tableau_.column(entry.col).size());
    if (rule == Rule::largest) return std::abs(ratio(entry.coefficient, row.value.denominator));
    return steepness(entry, row.value.denominator);
  };
  const Entry* best = nullptr;
  double best_merit = 0;
  for (const Entry& entry : row.entries) {
    if (sign_of_room(entry.col, follow(toward, entry.coefficient)) <= 0) continue;
    if (rule == Rule::bland) return Ray{entry.col, follow(toward, entry.coefficient)};
    if (const double own = merit(entry); best == nullptr || own >= best_merit) {
      best = &entry;
      best_merit = own;
    }
  }
  if (best == nullptr) return std::nullopt;
  return Ray{best->col, follow(toward, best->coefficient)};
}

// The ratio test. A bound that is violated already does not block. Ties go to the lowest column, as
// Bland's rule requires.
std::optional<Simplex::Block> Simplex::first_block(Ray ray) const {
  std::optional<Block> first;
  if (bound(ray.col, ray.toward).present) {
    first = Block{ray.col, ray.toward, room(ray.col, ray.toward)};
  }
  tableau_.column(ray.col).for_each([&](Col basic) {
    if (!is_bounded(basic)) return;
    const Integer& coefficient = *find(tableau_[basic].entries, ray.col);
    const Side side = follow(ray.toward, coefficient);
    if (!bound(basic, side).present) return;
    Value distance = reach(basic, side, coefficient);
    if (distance.sign() < 0) return;
    const int order = first ? compare(distance, first->distance) : -1;
    if (order < 0 || (order == 0 && basic < first->col)) {
      first = Block{basic, side, std::move(distance)};
    }
  });
  return first;
}

// No variable leaves its bounds or becomes ground, so the changes need no review.
void Simplex::advance(Ray ray, const Block& block, Monitor& monitor) {
  if (block.col == ray.col) {
    tableau_.shift(ray.col, ray.toward == Side::upper ? block.distance : -block.distance, monitor);
  } else {
    tableau_.pivot(block.col, ray.col, innermost(block.col, block.side), monitor);
  }
  tableau_.clear_changed();
}

}  // namespace clpq::detail
