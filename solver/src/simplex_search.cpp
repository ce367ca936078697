// Simplex: moving the point, to make it feasible and to optimise.
//
// Both push one basic variable in one direction while no variable that is within its bounds
// leaves them. That variable never moves back, so only steps of length zero could cycle, and after
// a run of those Bland's rule takes over.

#include <algorithm>

#include "simplex.hpp"

namespace clpq::detail {
namespace {

constexpr unsigned stalls_before_bland = 50;

// How far past its goal a variable is moved when nothing blocks it. The gap lets a chain such as
// x1 > x2 > ... >= 0 grow at its low end without moving the rest again.
constexpr std::int64_t headroom = std::int64_t{1} << 20;

// There and back, and once more for a chain that is joined in the middle.
constexpr unsigned max_sweeps = 3;

}  // namespace

bool Simplex::settle(Monitor& monitor) {
  while (!suspects_.empty()) {
    const Col col = suspects_.back();
    const auto side = tableau_[col].is_ground() ? std::nullopt : violated_side(col);
    if (!side) {
      suspects_.pop_back();
    } else if (!repair({col, *side}, monitor) || !review_changes()) {
      return false;
    }
  }
  return true;
}

// Brings a basic variable inside the violated bound, or finds why it cannot be.
bool Simplex::repair(Violation violation, Monitor& monitor) {
  const auto& [basic, violated] = violation;
  for (unsigned stalls = 0, sweeps = 0;;) {
    const Rule rule = stalls < stalls_before_bland ? Rule::sparsest : Rule::bland;
    const auto ray = choose_entering(basic, opposite(violated), rule);
    if (!ray) return resolve_conflict(violation, monitor);
    const Value goal = -reach(basic, violated, *find(tableau_[basic].entries, ray->col));
    const auto block = first_block(*ray);

    // A whole step needs no pivot, and adds no denominators.
    Value step = block ? round_down(block->distance) : Value{round_down(goal).real + headroom};
    if (compare(step, goal) >= 0) {
      tableau_.shift(ray->col, ray->toward == Side::upper ? std::move(step) : -std::move(step),
                     monitor);
      return true;
    }
    if (block->col != ray->col && sweeps < max_sweeps && starts_chain(basic, ray->col)) {
      ++sweeps;
      const Swept swept = sweep(violation, monitor);
      if (swept != Swept::stuck) return swept == Swept::repaired;
    } else if (compare(block->distance, goal) >= 0) {
      tableau_.pivot(basic, ray->col, innermost(basic, violated), monitor);
      return true;
    } else {
      stalls = block->distance.sign() == 0 ? stalls + 1 : 0;
      advance(*ray, *block, monitor);
    }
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
  for (unsigned stalls = 0;;) {
    const Rule rule = stalls < stalls_before_bland ? Rule::steepest : Rule::bland;
    minimum.ray = choose_entering(goal, Side::lower, rule);
    const auto block = minimum.ray ? first_block(*minimum.ray) : std::nullopt;
    if (!block) break;
    stalls = block->distance.sign() == 0 ? stalls + 1 : 0;
    advance(*minimum.ray, *block, monitor);
  }
  minimum.value = tableau_[goal].value.real_part();
  tableau_.remove_last();
  bounds_.pop_back();
  return minimum;
}

// A variable that is not at a bound has no part in an objective that is least, so it may move.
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

// A nonbasic variable that can move `basic` toward the given side.
std::optional<Simplex::Ray> Simplex::choose_entering(Col basic, Side toward, Rule rule) const {
  const auto is_better = [&](const Entry& a, const Entry& b) {
    if (rule == Rule::steepest) return abs(a.coefficient) > abs(b.coefficient);
    return tableau_.column(a.col).size() <= tableau_.column(b.col).size();
  };
  const Entry* best = nullptr;
  for (const Entry& entry : tableau_[basic].entries) {
    if (sign_of_room(entry.col, follow(toward, entry.coefficient)) <= 0) continue;
    if (best == nullptr || is_better(entry, *best)) best = &entry;
    if (rule == Rule::bland) break;
  }
  if (best == nullptr) return std::nullopt;
  return Ray{best->col, follow(toward, best->coefficient)};
}

// Bounds that are violated already do not block. Ties go to the lowest column, as Bland's rule
// needs.
std::optional<Simplex::Block> Simplex::first_block(Ray ray) const {
  std::optional<Block> first;
  if (bound(ray.col, ray.toward).present) {
    first = Block{ray.col, ray.toward, room(ray.col, ray.toward)};
  }
  tableau_.column(ray.col).for_each([&](Col basic) {
    if (!bound(basic, Side::lower).present && !bound(basic, Side::upper).present) return;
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
  tableau_.changed().clear();
}

}  // namespace clpq::detail
