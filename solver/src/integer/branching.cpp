#include "branching.hpp"

#include <algorithm>
#include <cmath>

namespace clpq::detail {
namespace {

constexpr double whole_tolerance = 1e-6;

double distance_of(Brancher::Choice choice, bool is_up) noexcept {
  return is_up ? std::ceil(choice.value) - choice.value : choice.value - std::floor(choice.value);
}

}  // namespace

void Brancher::learn(Choice from, bool is_up, double gain) noexcept {
  const double distance = distance_of(from, is_up);
  if (distance < whole_tolerance || !std::isfinite(gain)) return;
  for (Mean* const mean : {&gains_[index(from.col)][is_up ? 1 : 0], &overall_}) {
    mean->total += std::max(gain, 0.0) / distance;
    ++mean->count;
  }
}

double Brancher::expected_gain(Choice choice, bool is_up) const noexcept {
  const Mean& own = gains_[index(choice.col)][is_up ? 1 : 0];
  const Mean& mean = own.count > 0 ? own : overall_;
  return distance_of(choice, is_up) * (mean.count > 0 ? mean.total / mean.count : 1);
}

double Brancher::tried_gain(NodeLp& node, Choice choice, bool is_up, Monitor& monitor) {
  const auto [lower, upper] = node.interval(choice.col);
  count(monitor, &Counters::strong_branches);
  trial_ = node.lp();
  trial_.set_bounds(FloatLp::variable_at(index(choice.col)),
                    is_up ? std::ceil(choice.value) : lower,
                    is_up ? upper : std::floor(choice.value));
  const FloatLp::Outcome outcome =
      trial_.solve(monitor, {.pivots = policy_of(monitor).strong_branching_pivots});
  if (outcome == FloatLp::Outcome::infeasible) return FloatLp::infinity;
  const double gain = trial_.objective() - node.lp().objective();
  learn(choice, is_up, gain);
  return gain;
}

// A column's score is the product of the gains of its two branches. A gain of zero would hide the
// other one, so each gain counts as at least a little, in proportion to the distance moved.
std::optional<Brancher::Choice> Brancher::choose(NodeLp& node, bool may_try, Monitor& monitor) {
  const double least_gain = 1e-6 * (overall_.total > 0 ? overall_.total / overall_.count : 1);
  const auto score_of = [&](Choice choice, auto gain) {
    return std::max(least_gain * distance_of(choice, false), gain(false)) *
           std::max(least_gain * distance_of(choice, true), gain(true));
  };
  SmallVector<std::pair<double, Choice>, 32> candidates;
  for (const Col col : integers_) {
    const auto [lower, upper] = node.interval(col);
    const Choice choice{col, std::clamp(node.value(col), lower, upper)};
    if (!(std::abs(choice.value - std::round(choice.value)) > whole_tolerance)) continue;
    candidates.emplace_back(
        score_of(choice, [&](bool is_up) { return expected_gain(choice, is_up); }), choice);
  }
  if (candidates.empty()) return std::nullopt;
  std::ranges::stable_sort(candidates, std::greater(), &std::pair<double, Choice>::first);
  std::pair best(-1.0, candidates[0].second);
  const Policy& policy = policy_of(monitor);
  std::size_t fruitless = 0;
  for (const auto& candidate : candidates) {
    if (!may_try || candidates.size() == 1 || fruitless++ == policy.strong_branching_columns ||
        best.first == FloatLp::infinity)
      break;
    const Choice choice = candidate.second;
    const auto& [down, up] = gains_[index(choice.col)];
    const double score =
        std::min(down.count, up.count) >= static_cast<double>(policy.reliable_branchings)
            ? candidate.first
            : score_of(choice,
                       [&](bool is_up) { return tried_gain(node, choice, is_up, monitor); });
    if (score > best.first) best = {score, choice}, fruitless = 0;
  }
  return best.second;
}

}  // namespace clpq::detail
