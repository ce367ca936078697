// StoreState: releasing variables and marks, and choosing when to collect.

#include "collector.hpp"
#include "store_state.hpp"

namespace clpq::detail {

void StoreState::release(Var var) {
  constraints_.release(var);
  garbage_.is_watched = true;
  ++garbage_.released_variables;
}

void StoreState::release(Mark mark) {
  history_.release({mark.slot_, mark.stamp_});
  garbage_.is_watched = true;
}

void StoreState::collect() {
  collect_below(100);
  garbage_.is_watched = true;
}

// A collection costs about the size of the store, so it waits for garbage in proportion to that.
// Rows count as garbage where they far outnumber the new variables, as replaced bounds do.
void StoreState::weigh_garbage() {
  constexpr std::size_t rows_per_variable = 4;
  constexpr std::size_t size_per_garbage = 8;
  const auto excess = [](std::size_t a, std::size_t b) { return std::max(a, b) - b; };
  const std::size_t new_rows = excess(constraints_.solver().rows(), garbage_.first_row);
  const std::size_t new_variables = excess(variable_count(), garbage_.first_variables);
  const std::size_t garbage = garbage_.released_variables +
                              excess(history_.released(), garbage_.first_released_marks) +
                              excess(new_rows, rows_per_variable * new_variables);
  const Policy& policy = policy_of(control_);
  if (garbage <= std::max<std::size_t>(policy.least_garbage, garbage_.backoff) ||
      garbage * size_per_garbage < constraints_.size() + history_.size()) {
    return;
  }
  try {
    collect_below(policy.kept_percent);
  } catch (const LimitExceeded&) {
    garbage_.backoff = 2 * garbage;  // The host's own call has passed no limit.
  }
}

void StoreState::collect_below(std::size_t percent) {
  constexpr std::size_t steps_per_garbage = 256;
  Monitor monitor(control_, Phase::solving);
  if (history_.frozen(constraints_.last_derivation()) > history_.size()) {
    const Mark boundary = mark();
    history_.release({boundary.slot_, boundary.stamp_});
  }
  if (auto fresh = collect_garbage(constraints_, history_, ordering_.cols(), percent, monitor)) {
    choose(monitor, &Counters::collections, constraints_.solver().rows(), " rows became ",
           fresh->constraints.solver().rows());
    constraints_ = std::move(fresh->constraints);
    history_ = std::move(fresh->history);
    if (equal_pairs_) equal_pairs_->forget(constraints_.variables(), fresh->kept_marks);
  }
  const std::size_t kept = constraints_.solver().rows() + variable_count() + history_.size();
  garbage_ = {.is_watched = garbage_.is_watched,
              .first_released_marks = history_.released(),
              .first_row = constraints_.solver().rows(),
              .first_variables = variable_count(),
              .backoff = (kept / 2 + monitor.work() / steps_per_garbage) *
                         policy_of(monitor).garbage_backoff / 100};
}

}  // namespace clpq::detail
