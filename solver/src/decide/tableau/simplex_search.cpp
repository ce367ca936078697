// Simplex: moving the point, to make it feasible and to optimise.
//
// Both searches push one basic variable in one direction, and keep every variable that is within
// its bounds there. The pushed variable never moves back, so only degenerate pivots, of length
// zero, could cycle. After a run of those, Bland's rule takes over.

#include <algorithm>
#include <cmath>

#include "../../policy/policy.hpp"
#include "simplex.hpp"

namespace clpq::detail {
namespace {

// How far past its goal a variable is moved when nothing blocks it. The gap lets a chain such as
// x1 > x2 > ... >= 0 grow at its low end without moving the rest again.
constexpr std::int64_t headroom = std::int64_t{1} << 20;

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

// Chooses the entering variables of one search, by a rule that follows how the search has gone.
class Simplex::Pricing {
 public:
  // The search moves `basic` toward a side. Its first steps use the `cheap` rule.
  Pricing(const Simplex& simplex, Col basic, Side toward, Rule cheap, Monitor& monitor) noexcept
      : simplex_(simplex),
        policy_(policy_of(monitor)),
        monitor_(monitor),
        basic_(basic),
        toward_(toward),
        cheap_(cheap) {}

  // Returns nothing if no variable can move the basic one. In a long row it compares only the next
  // few that can, so that a search which moves each of them to a bound takes linear time.
  [[nodiscard]] std::optional<Ray> choose() {
    const Tableau::Definition& row = simplex_.tableau_[basic_];
    const std::size_t length = row.entries.size();
    if (stalls_ >= policy_.stalls_before_bland) return first_that_can_move(row.entries);
    const bool is_long = length > policy_.pricing_window;
    std::size_t wanted = is_long && was_flip_ ? 1 : policy_.pricing_window.value;
    std::size_t at = is_long ? std::min(cursor_, length) : length;
    const Entry* best = nullptr;
    double best_merit = 0;
    std::size_t read = 0;
    for (; read < length && wanted > 0; ++read) {
      at = (at == 0 ? length : at) - 1;
      const Entry& entry = row.entries[at];
      if (!can_move(entry)) continue;
      --wanted;
      if (const double own = merit(entry, row); best == nullptr || own > best_merit) {
        best = &entry;
        best_merit = own;
      }
    }
    cursor_ = at;
    monitor_.step(1 + read / 2);
    if (is_long) count(monitor_, &Counters::partial_pricings);
    return best != nullptr ? std::optional(ray_of(*best)) : std::nullopt;
  }
  void note(Ray ray, const Block& block) noexcept {
    was_flip_ = block.col == ray.col;
    ++steps_;
    stalls_ = block.distance.sign() == 0 ? stalls_ + 1 : 0;
  }
  // Whether the row has a variable that is in many others, such as a hull's sigma. A pivot on that
  // one is costly, so steps near it leave it room to move.
  [[nodiscard]] bool is_near_hub() const noexcept {
    const Tableau& tableau = simplex_.tableau_;
    const Entries& entries = tableau[basic_].entries;
    if (was_flip_ && entries.size() > policy_.pricing_window) return false;
    return std::ranges::any_of(entries, [&](const Entry& entry) {
      return tableau.column(entry.col).size() > policy_.hub_rows;
    });
  }

 private:
  [[nodiscard]] Ray ray_of(const Entry& entry) const noexcept {
    return {entry.col, follow(toward_, entry.coefficient)};
  }
  [[nodiscard]] bool can_move(const Entry& entry) const {
    return simplex_.sign_of_room(entry.col, follow(toward_, entry.coefficient)) > 0;
  }
  // Bland's rule.
  [[nodiscard]] std::optional<Ray> first_that_can_move(const Entries& entries) const {
    count(monitor_, &Counters::bland_pricings);
    monitor_.step(1 + entries.size() / 2);
    const Entry* const first =
        std::ranges::find_if(entries, [&](const Entry& entry) { return can_move(entry); });
    return first != entries.end() ? std::optional(ray_of(*first)) : std::nullopt;
  }
  [[nodiscard]] double merit(const Entry& entry, const Tableau::Definition& row) const {
    if (steps_ >= policy_.steps_before_steepest)
      return simplex_.steepness(entry, row.value.denominator, monitor_);
    if (cheap_ == Rule::largest) return std::abs(ratio(entry.coefficient, row.value.denominator));
    return -static_cast<double>(simplex_.tableau_.column(entry.col).size());
  }

  const Simplex& simplex_;
  const Policy& policy_;
  Monitor& monitor_;
  Col basic_;
  Side toward_;
  Rule cheap_;
  std::size_t steps_ = 0;
  std::size_t stalls_ = 0;
  std::size_t cursor_ = SIZE_MAX;  // The latest choice read down to this entry.
  bool was_flip_ = false;          // The latest step changed no row.
};

Decision Simplex::settle(Monitor& monitor, std::uint64_t work_limit) {
  drop_idle_rows();
  while (!displaced_.empty() || !unchecked_.empty()) {
    Cols& list = displaced_.empty() ? unchecked_ : displaced_;
    const Col col = list.back();
    const auto side = tableau_[col].is_ground() ? std::nullopt : violated_side(col);
    if (!side) {
      list.pop_back();
    } else if (monitor.work() > work_limit) {
      return Decision::unfinished;
    } else if (!tableau_[col].basic) {
      move_inside({col, *side}, monitor);
    } else if (&list == &displaced_) {
      unchecked_.push_back(col);
      displaced_.pop_back();
    } else if (const Decision end = repair({col, *side}, monitor, work_limit);
               end != Decision::consistent) {
      return end;
    }
  }
  return Decision::consistent;
}

// Moves a nonbasic variable inside the violated bound. If another bound is in the way, it enters
// the basis there instead.
void Simplex::move_inside(Violation violation, Monitor& monitor) {
  const Ray ray{violation.col, opposite(violation.side)};
  Value distance = -room(violation.col, violation.side);
  const auto block = first_block(ray, monitor);
  const bool is_blocked = block && compare(block->distance, distance) < 0;
  if (is_blocked && block->col != ray.col) return advance(ray, *block, monitor);
  advance(ray, {ray.col, violation.side, std::move(distance)}, monitor);
}

// Brings a basic variable inside the violated bound, or finds why it cannot be.
Decision Simplex::repair(Violation violation, Monitor& monitor, std::uint64_t work_limit) {
  const auto& [basic, violated] = violation;
  for (Pricing pricing(*this, basic, opposite(violated), Rule::sparsest, monitor);;) {
    const auto ray = pricing.choose();
    if (!ray)
      return resolve_conflict(violation, monitor) ? Decision::consistent : Decision::inconsistent;
    if (monitor.work() > work_limit) return Decision::unfinished;
    const Value goal = -reach(basic, violated, *find(tableau_[basic].entries, ray->col));
    const auto block = first_block(*ray, monitor);
    if (auto step = whole_step(goal, block ? &block->distance : nullptr, pricing.is_near_hub())) {
      advance(*ray, {ray->col, ray->toward, std::move(*step)}, monitor);
      return Decision::consistent;
    }
    if (compare(block->distance, goal) >= 0) {
      pivot(violation, ray->col, monitor);
      return Decision::consistent;
    }
    pricing.note(*ray, *block);
    advance(*ray, *block, monitor);
  }
}

// Every variable in the violated row is at the bound that stops it from helping.
bool Simplex::resolve_conflict(Violation violation, Monitor& monitor) {
  const auto [basic, violated] = violation;
  conflict_.clear();
  Cols stuck;
  for (const auto& [coefficient, col] : tableau_[basic].entries) {
    stuck.push_back(col);
    conflict_.push_back(bound(col, follow(opposite(violated), coefficient)).row);
  }
  conflict_.push_back(bound(basic, violated).row);
  if (!room(basic, violated).real.is_zero()) return false;
  // Only the infinitesimals are in the way: all these bounds hold with equality in every solution.
  // If one is strict, that is a conflict.
  const auto is_strict = [&](const Entry& entry) {
    return bound(entry.col, follow(opposite(violated), entry.coefficient)).strict;
  };
  if (bound(basic, violated).strict || std::ranges::any_of(tableau_[basic].entries, is_strict))
    return false;
  for (const RowId row : conflict_) equalities_.emplace_back(row, Equality::Kind::implied);
  equalities_.back().kind = Equality::Kind::closing;
  count(monitor, &Counters::implied_equalities, stuck.size());
  save_rows();
  tableau_.ground(stuck, monitor);
  return review_equality();
}

std::optional<Simplex::Minimum> Simplex::minimize(const Row& objective, Monitor& monitor,
                                                  std::uint64_t work_limit) {
  drop_idle_rows();
  const Col goal = unused_variable();
  // An owner keeps the row from being dropped. If this throws, abandoning the level takes it away.
  bounds_.edit(index(goal)).owner = goal;
  tableau_.define(goal, tableau_.express(objective, monitor));
  Minimum minimum;
  for (Pricing pricing(*this, goal, Side::lower, Rule::largest, monitor);;) {
    minimum.ray = pricing.choose();
    const auto block = minimum.ray ? first_block(*minimum.ray, monitor) : std::nullopt;
    if (!block) break;
    if (monitor.work() > work_limit) return std::nullopt;
    pricing.note(*minimum.ray, *block);
    advance(*minimum.ray, *block, monitor);
  }
  minimum.value = tableau_[goal].value.real_part();
  bounds_.edit(index(goal)).owner = none;
  note_idle(goal);
  drop_idle_rows();
  return minimum;
}

// At an optimum, a nonbasic variable that is not at a bound has a reduced cost of zero, so moving
// it leaves the objective alone.
bool Simplex::move_to_vertex(std::span<const Col> cols, Monitor& monitor,
                             std::uint64_t work_limit) {
  drop_idle_rows();
  const auto push = [&](Col col) {
    if (sign_of_room(col, Side::lower) == 0 || sign_of_room(col, Side::upper) == 0) return false;
    return std::ranges::any_of(std::array{Side::lower, Side::upper}, [&](Side toward) {
      const auto block = first_block({col, toward}, monitor);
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
    for (const Col col : cols) {
      if (monitor.work() > work_limit) return false;
      monitor.step(1 + tableau_[col].entries.size() / 2);
      moved = push_under(col) || moved;
    }
  }
  return true;
}

// Steepest-edge pricing: returns the square of the row's gain for each unit of length along this
// variable's edge. Rounding is harmless, as it only ranks pivots that are all valid.
double Simplex::steepness(const Entry& entry, const Integer& denominator, Monitor& monitor) const {
  monitor.step(tableau_.column(entry.col).size() * (Word::is_big(denominator) ? 4 : 2));
  double length = 1;
  tableau_.column(entry.col).for_each([&](Col basic) {
    const Tableau::Definition& row = tableau_[basic];
    const double slope = ratio(*find(row.entries, entry.col), row.value.denominator);
    length += slope * slope;
  });
  const double gain = ratio(entry.coefficient, denominator);
  return gain * gain / std::max(length - gain * gain, 1.0);
}

// The ratio test. A bound that is violated already does not block. Ties go to the lowest column, as
// Bland's rule requires.
std::optional<Simplex::Block> Simplex::first_block(Ray ray, Monitor& monitor) const {
  monitor.step(2 * tableau_.column(ray.col).size());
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

void Simplex::pivot(Violation leaving, Col entering, Monitor& monitor) {
  count(monitor, &Counters::tableau_pivots);
  tableau_.pivot(leaving.col, entering, innermost(leaving.col, leaving.side), monitor);
  tableau_.clear_changed();
  if (!is_idle(entering)) return;
  note_idle(entering);
  drop_idle_rows();
}

// No variable leaves its bounds or becomes ground, so the changes need no review.
void Simplex::advance(Ray ray, const Block& block, Monitor& monitor) {
  if (block.col != ray.col) return pivot({block.col, block.side}, ray.col, monitor);
  tableau_.shift(ray.col, ray.toward == Side::upper ? block.distance : -block.distance, monitor);
  tableau_.clear_changed();
}

}  // namespace clpq::detail
