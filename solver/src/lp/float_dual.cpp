// FloatLp: the dual simplex method.

#include <algorithm>

#include "float_lp.hpp"

namespace clpq::detail {

// Flips a variable to its other bound where that gives its reduced cost the right sign, and
// otherwise shifts its cost.
void FloatLp::make_dual_feasible() noexcept {
  for (std::uint32_t v = 0; v < status_.size(); ++v) {
    if (status_[v] == Status::basic) continue;
    place(v);
    if (dual_violation(v) <= tolerance) continue;
    if (upper_[v] - lower_[v] < infinity) {
      status_[v] = status_[v] == Status::at_lower ? Status::at_upper : Status::at_lower;
      continue;
    }
    const double wanted = status_[v] == Status::at_zero
                              ? 0
                              : -std::copysign(perturbation * jitter(), reduced_costs_[v]);
    working_costs_[v] += wanted - reduced_costs_[v];
    reduced_costs_[v] = wanted;
    costs_shifted_ = true;
  }
}

void FloatLp::perturb_costs() noexcept {
  for (std::uint32_t v = 0; v < status_.size(); ++v) {
    if (status_[v] != Status::at_lower && status_[v] != Status::at_upper) continue;
    const double size = perturbation * jitter() * (1 + std::abs(costs_[v]));
    const double change = status_[v] == Status::at_lower ? size : -size;
    working_costs_[v] += change;
    reduced_costs_[v] += change;
  }
  costs_perturbed_ = true;
}

// Steepest-edge pricing (Forrest and Goldfarb, 1992).
std::optional<std::uint32_t> FloatLp::choose_leaving() noexcept {
  std::optional<std::uint32_t> best;
  double best_merit = 0;
  violated_.for_each([&](std::uint32_t slot, double) {
    const double amount = violation(basics_[slot]);
    ++operations_;
    if (!(amount > tolerance)) return violated_.erase(slot);
    const double weight = dual_weights_[basics_[slot]];
    if (best && amount * amount <= best_merit * weight) return;
    best_merit = amount * amount / weight;
    best = slot;
  });
  return best;
}

// The leaving variable must move by `shortfall`, upward if `sign` is 1. This takes the breakpoints
// in groups that tie within the tolerance (Harris, 1973). A group whose whole ranges cannot make up
// the shortfall goes to passed_, to be flipped. Of the first group that can, the largest pivot
// enters.
std::optional<std::uint32_t> FloatLp::dual_ratio_test(double sign, double shortfall) {
  breakpoints_.clear();
  passed_.clear();
  double reach = infinity;  // No step beyond this can pass a variable that has no other bound.
  row_.for_each([&](std::uint32_t v, double rate) {
    operations_ += 3;  // With the other passes of a pivot over its row.
    const Status status = status_[v];
    const double slope = status == Status::at_zero    ? std::abs(rate)
                         : status == Status::at_lower ? -sign * rate
                                                      : sign * rate;
    if (!(slope > smallest_pivot) || status == Status::basic || lower_[v] == upper_[v]) return;
    const double room = std::max(-dual_violation(v), 0.0);
    if (!(room <= reach * slope)) return;
    if (!(slope * (upper_[v] - lower_[v]) < shortfall))
      reach = std::min(reach, (room + tolerance) / slope);
    breakpoints_.push_back({room / slope, slope, v});
  });
  std::erase_if(breakpoints_, [&](const Breakpoint& each) { return each.ratio > reach; });
  const auto is_later = [](const Breakpoint& a, const Breakpoint& b) { return a.ratio > b.ratio; };
  std::ranges::make_heap(breakpoints_, is_later);

  for (auto end = breakpoints_.end(); end != breakpoints_.begin();) {
    const auto group_end = end;
    double limit = infinity;
    double gain = 0;
    do {
      std::pop_heap(breakpoints_.begin(), end--, is_later);
      limit = std::min(limit, end->ratio + tolerance / end->slope);
      gain += end->slope * (upper_[end->variable] - lower_[end->variable]);
    } while (end != breakpoints_.begin() && breakpoints_.front().ratio <= limit);

    const std::span group(end, group_end);
    if (gain >= shortfall - tolerance) {
      std::ranges::sort(group, {}, &Breakpoint::slope);
      // The members of a group tie, so any of them may be flipped at no cost. The largest pivot
      // enters; others are flipped for as long as its own range would not suffice.
      const Breakpoint& entering = group.back();
      shortfall -= entering.slope * (upper_[entering.variable] - lower_[entering.variable]);
      for (std::size_t i = group.size() - 1; i-- > 0 && shortfall > 0;) {
        const double own = group[i].slope * (upper_[group[i].variable] - lower_[group[i].variable]);
        if (own > shortfall) continue;
        shortfall -= own;
        passed_.push_back(group[i].variable);
      }
      return entering.variable;
    }
    shortfall -= gain;
    for (const Breakpoint& each : group) passed_.push_back(each.variable);
  }
  return std::nullopt;
}

void FloatLp::flip_passed_bounds() {
  if (passed_.empty()) return;
  scratch_.clear();
  for (const std::uint32_t v : passed_) {
    const double before = values_[v];
    status_[v] = status_[v] == Status::at_lower ? Status::at_upper : Status::at_lower;
    place(v);
    add_multiple_of_column(v, values_[v] - before, scratch_);
  }
  operations_ += factors_.solve(scratch_);
  move_basics(scratch_, 1);
}

// Leaves the entering variable's weight with the leaving variable.
void FloatLp::update_dual_weights(std::uint32_t slot) {
  constexpr double least_weight = 1e-4;  // Rounding could otherwise make a weight negative.
  double own = 0;
  inverse_row_.for_each([&](std::uint32_t, double value) { own += value * value; });
  operations_ += factors_.solve(inverse_row_);
  const double inverse = 1 / column_[slot];
  column_.for_each([&](std::uint32_t other, double rate) {
    const double ratio = rate * inverse;
    double& weight = dual_weights_[basics_[other]];
    weight = std::max(least_weight, weight + ratio * (ratio * own - 2 * inverse_row_[other]));
  });
  dual_weights_[basics_[slot]] = std::max(least_weight, own * inverse * inverse);
}

// The reduced costs do not depend on the bounds, so only the values change.
void FloatLp::follow_moved_bounds() {
  scratch_.clear();
  for (const std::uint32_t v : moved_bounds_) {
    if (status_[v] == Status::basic) continue;
    const double before = values_[v];
    place(v);
    if (values_[v] != before) add_multiple_of_column(v, values_[v] - before, scratch_);
  }
  operations_ += factors_.solve(scratch_) + 4 * moved_bounds_.size() + rows() / 2;
  move_basics(scratch_, 1);
  moved_bounds_.clear();
  for (std::uint32_t slot = 0; slot < rows(); ++slot) {
    if (violation(basics_[slot]) > tolerance) violated_.at(slot);
  }
}

FloatLp::Outcome FloatLp::run_dual(Monitor& monitor, const Stop& stop) {
  double bound = 0;  // The objective, which only rises.
  const auto recompute = [&] {
    compute_reduced_costs();
    make_dual_feasible();
    compute_values();
    bound = objective();
  };
  const auto start_afresh = [&] {
    refactor(monitor);
    recompute();
  };
  if (can_resume_) {
    follow_moved_bounds();
  } else {
    working_costs_ = costs_;
    costs_shifted_ = costs_perturbed_ = false;
    recompute();
  }
  for (std::size_t stalls = 0;;) {
    count_work(monitor);
    if (factors_.is_worn(policy_of(monitor))) start_afresh();
    if (!std::isfinite(bound)) return Outcome::failed;
    if (bound > stop.cutoff && !costs_shifted_) {
      bound = objective();
      if (bound > stop.cutoff) return Outcome::cut_off;
    }
    const std::optional<std::uint32_t> slot = choose_leaving();
    if (!slot) return Outcome::optimal;
    if (pivots_ >= stop.pivots) return Outcome::out_of_pivots;

    const std::uint32_t leaving = basics_[*slot];
    const bool is_below = values_[leaving] < lower_[leaving];
    const double shortfall = violation(leaving);
    compute_row(*slot);
    const std::optional<std::uint32_t> entering = dual_ratio_test(is_below ? 1 : -1, shortfall);
    if (!entering) {
      constexpr double beyond_doubt = 1e-6;  // A smaller violation may be accumulated rounding.
      conflict_slot_ = *slot;
      if (factors_.is_fresh() || shortfall > beyond_doubt) return Outcome::infeasible;
      start_afresh();
      continue;
    }
    compute_column(*entering);
    if (!pivot_is_accurate(*slot, *entering)) {
      if (factors_.is_fresh()) return Outcome::failed;
      start_afresh();
      continue;
    }

    // A reduced cost that is wrong within the tolerance would send the objective backward.
    if (dual_violation(*entering) > 0)
      working_costs_[*entering] -= std::exchange(reduced_costs_[*entering], 0);
    const double gain = std::abs(reduced_costs_[*entering] / row_[*entering]);
    bound += gain * shortfall / cost_scale_;  // An overestimate if bounds flip.
    flip_passed_bounds();
    const double step = (values_[leaving] - (is_below ? lower_ : upper_)[leaving]) / column_[*slot];
    move_basics(column_, step);
    values_[*entering] += step;
    update_dual_weights(*slot);
    dual_weights_[*entering] = dual_weights_[leaving];
    exchange(*slot, *entering, is_below ? Status::at_lower : Status::at_upper);
    count(monitor, &Counters::float_pivots);

    stalls = gain > tolerance ? 0 : stalls + 1;
    if (stalls > policy_of(monitor).float_stall_pivots + (costs_perturbed_ ? rows() : 0)) {
      perturb_costs();
      count(monitor, &Counters::perturbations);
      stalls = 0;
    }
  }
}

}  // namespace clpq::detail
