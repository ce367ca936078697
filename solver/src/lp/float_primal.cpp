// FloatLp: the primal simplex method, from a feasible basis.

#include <algorithm>

#include "float_lp.hpp"

namespace clpq::detail {

// Harris's ratio test: of the basic variables that reach a bound within the tolerance of the first,
// the one with the largest pivot leaves. On entry, `step` is the entering variable's own range.
std::optional<std::uint32_t> FloatLp::primal_ratio_test(double direction, double& step) const {
  const auto room = [&](std::uint32_t slot, double rate) {
    const std::uint32_t v = basics_[slot];
    return std::max(direction * rate > 0 ? values_[v] - lower_[v] : upper_[v] - values_[v], 0.0);
  };
  double limit = infinity;
  column_.for_each([&](std::uint32_t slot, double rate) {
    if (std::abs(rate) > smallest_pivot)
      limit = std::min(limit, (room(slot, rate) + tolerance / 2) / std::abs(rate));
  });
  if (step <= limit) return std::nullopt;
  std::optional<std::uint32_t> leaving;
  double largest = smallest_pivot;
  column_.for_each([&](std::uint32_t slot, double rate) {
    if (std::abs(rate) <= largest || room(slot, rate) > limit * std::abs(rate)) return;
    largest = std::abs(rate);
    leaving = slot;
    step = room(slot, rate) / largest;
  });
  return leaving;
}

// May widen bounds, to break ties.
FloatLp::Outcome FloatLp::pivot_primal(Monitor& monitor, const Stop& stop) {
  std::vector<double> weights(status_.size(),
                              1);  // Devex's estimates of the edges' squared lengths.
  Vector candidates;               // At least the variables that could enter.
  candidates.reset(status_.size());
  const auto recompute = [&] {
    compute_reduced_costs();
    for (std::uint32_t v = 0; v < status_.size(); ++v) {
      if (dual_violation(v) > tolerance) candidates.at(v);
    }
  };
  const auto start_afresh = [&] {
    refactor(monitor);
    compute_values();
    recompute();
  };
  recompute();
  for (std::size_t stalls = 0;;) {
    count_work(monitor);
    if (factors_.is_worn(policy_of(monitor))) start_afresh();
    std::optional<std::uint32_t> entering;
    double best_merit = 0;
    candidates.for_each([&](std::uint32_t v, double) {
      const double gain = dual_violation(v);
      operations_ += 4;  // With the passes of a pivot over its row, which made the candidates.
      if (!(gain > tolerance)) return candidates.erase(v);
      if (entering && gain * gain <= best_merit * weights[v]) return;
      best_merit = gain * gain / weights[v];
      entering = v;
    });
    if (!entering) return Outcome::optimal;
    if (pivots_ >= stop.pivots) return Outcome::out_of_pivots;

    const std::uint32_t in = *entering;
    const double direction = reduced_costs_[in] < 0 ? 1 : -1;
    compute_column(in);
    double step = upper_[in] - lower_[in];
    const std::optional<std::uint32_t> slot = primal_ratio_test(direction, step);
    if (!(step < infinity)) {
      unbounded_ = in;
      if (factors_.is_fresh()) return Outcome::unbounded;
      start_afresh();
      continue;
    }
    if (!slot) {
      move_basics(column_, direction * step);
      status_[in] = direction > 0 ? Status::at_upper : Status::at_lower;
      place(in);
      continue;
    }
    compute_row(*slot);
    if (!pivot_is_accurate(*slot, in)) {
      if (factors_.is_fresh()) return Outcome::failed;
      start_afresh();
      continue;
    }
    move_basics(column_, direction * step);
    values_[in] += direction * step;
    double length = 1;
    column_.for_each([&](std::uint32_t, double rate) { length += rate * rate; });
    const double weight = length / (row_[in] * row_[in]);
    row_.for_each([&](std::uint32_t v, double rate) {
      weights[v] = std::max(weights[v], rate * rate * weight);
      candidates.at(v);
    });
    weights[basics_[*slot]] = std::max(weight, 1.0);
    dual_weights_[in] = 1;
    exchange(*slot, in, direction * column_[*slot] > 0 ? Status::at_lower : Status::at_upper);
    count(monitor, &Counters::float_pivots);

    stalls = step > tolerance ? 0 : stalls + 1;
    if (stalls > policy_of(monitor).float_stall_pivots) {
      for (const std::uint32_t v : basics_) {
        lower_[v] -= perturbation * jitter();
        upper_[v] += perturbation * jitter();
      }
      count(monitor, &Counters::perturbations);
      stalls = 0;
    }
  }
}

FloatLp::Outcome FloatLp::run_primal(Monitor& monitor, const Stop& stop) {
  working_costs_ = costs_;
  // Puts the true bounds back, also if the monitor throws.
  struct Restore {
    FloatLp& lp;
    std::vector<double> lower = lp.lower_;
    std::vector<double> upper = lp.upper_;
    ~Restore() {
      lp.lower_ = std::move(lower);
      lp.upper_ = std::move(upper);
    }
  };
  const Outcome outcome = [&] {
    const Restore restore{*this};
    return pivot_primal(monitor, stop);
  }();
  compute_values();
  return outcome;
}

}  // namespace clpq::detail
