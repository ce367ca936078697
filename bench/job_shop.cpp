#include "job_shop.hpp"

#include <numeric>

#include "support/random.hpp"

namespace bench {
namespace {

// Records a depth-first search for the ways to order a random shop's tasks within a deadline.
// Longest paths decide each tell, so the outcomes owe nothing to either contender.
class ShopRecorder {
 public:
  ShopRecorder(std::size_t jobs, std::size_t machines) : length_(jobs * machines) {
    model::Random random(length_.size());
    std::vector<std::size_t> machine;
    std::vector<std::size_t> route(machines);
    std::iota(route.begin(), route.end(), std::size_t{0});
    for (std::size_t job = 0; job < jobs; ++job) {
      random.shuffle(route);
      machine.insert(machine.end(), route.begin(), route.end());
    }
    for (int& length : length_) length = random.between(1, 9);
    // Tight enough that many tells fail.
    deadline_ = 5 * static_cast<int>(jobs + machines);

    for (std::size_t task = 0; task < length_.size(); ++task) {
      const model::Form start = model::variable(task);
      if (task % machines == 0) {
        trace_.tell({-start}, true);
      } else {
        order(task - 1, task);
      }
      if ((task + 1) % machines == 0) trace_.tell({start - (deadline_ - length_[task])}, true);
      for (std::size_t other = 0; other < task; ++other) {
        if (machine[other] == machine[task]) rivals_.emplace_back(other, task);
      }
    }
    search(0);
  }

  const model::Trace& trace() const { return trace_; }

 private:
  using Pair = std::pair<std::size_t, std::size_t>;
  static constexpr std::size_t max_steps = 10'000;

  void search(std::size_t depth) {
    if (depth == rivals_.size()) return;
    const auto [one, other] = rivals_[depth];
    for (const auto& [first, second] : {Pair{one, other}, Pair{other, one}}) {
      if (trace_.steps.size() >= max_steps) return;
      if (order(first, second)) search(depth + 1);
      orders_.pop_back();
      trace_.undo();
    }
  }

  bool order(std::size_t first, std::size_t second) {
    orders_.emplace_back(first, second);
    const bool consistent = meets_deadline();
    trace_.tell({model::variable(first) - model::variable(second) - -length_[first]}, consistent);
    return consistent;
  }

  bool meets_deadline() const {
    std::vector<int> start(length_.size());
    for (bool moved = true; std::exchange(moved, false);) {
      for (const auto& [first, second] : orders_) {
        if (start[second] >= start[first] + length_[first]) continue;
        start[second] = start[first] + length_[first];
        if (start[second] + length_[second] > deadline_) return false;
        moved = true;
      }
    }
    return true;
  }

  std::vector<int> length_;
  int deadline_;
  std::vector<Pair> rivals_;  // tasks that need the same machine
  std::vector<Pair> orders_;  // the first ends before the second starts
  model::Trace trace_;
};

}  // namespace

model::Trace job_shop(std::size_t jobs, std::size_t machines) {
  return ShopRecorder(jobs, machines).trace();
}

}  // namespace bench
