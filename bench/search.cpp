#include <algorithm>
#include <numeric>

#include "suites.hpp"
#include "support/library.hpp"
#include "support/random.hpp"
#include "support/z3_peer.hpp"

namespace bench {
namespace {

struct Shop {
  std::string name;
  std::size_t jobs;
  std::size_t machines;
};

// Records a depth-first search for the ways to order a random shop's tasks within a deadline.
// Longest paths decide each tell, so the outcomes owe nothing to either contender.
class Recorder {
 public:
  explicit Recorder(const Shop& shop) : length_(shop.jobs * shop.machines) {
    model::Random random(length_.size());
    std::vector<std::size_t> machine;
    std::vector<std::size_t> route(shop.machines);
    std::iota(route.begin(), route.end(), std::size_t{0});
    for (std::size_t job = 0; job < shop.jobs; ++job) {
      random.shuffle(route);
      machine.insert(machine.end(), route.begin(), route.end());
    }
    for (int& length : length_) length = random.between(1, 9);
    // Tight enough that many tells fail.
    deadline_ = 5 * static_cast<int>(shop.jobs + shop.machines);

    for (std::size_t task = 0; task < length_.size(); ++task) {
      const model::Form start = model::variable(task);
      if (task % shop.machines == 0) {
        tell({-start}, true);
      } else {
        order(task - 1, task);
      }
      if ((task + 1) % shop.machines == 0) tell({start - (deadline_ - length_[task])}, true);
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
      trace_.steps.push_back({.undoes = true});
    }
  }

  bool order(std::size_t first, std::size_t second) {
    orders_.emplace_back(first, second);
    const bool consistent = meets_deadline();
    tell({model::variable(first) - model::variable(second) - -length_[first]}, consistent);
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

  void tell(const model::Row& row, bool consistent) {
    const auto index =
        static_cast<std::size_t>(std::ranges::find(trace_.rows, row) - trace_.rows.begin());
    if (index == trace_.rows.size()) trace_.rows.push_back(row);
    trace_.steps.push_back({false, index, consistent});
  }

  std::vector<int> length_;
  int deadline_;
  std::vector<Pair> rivals_;  // tasks that need the same machine
  std::vector<Pair> orders_;  // the first ends before the second starts
  model::Trace trace_;
};

model::Replay prepare_ours(const model::Trace& trace) {
  clpq::Store blank;
  const clpq::Vars vars = blank.new_vars(model::width(trace.rows));
  return [blank, rows = model::to_library(trace.rows, vars), steps = trace.steps] {
    clpq::Store store = blank;
    std::vector<clpq::Mark> marks;
    for (const model::Trace::Step& step : steps) {
      if (step.undoes) {
        store.undo(marks.back());
        marks.pop_back();
        continue;
      }
      marks.push_back(store.mark());
      if (store.tell(rows[step.row]) != step.consistent) return false;
    }
    return true;
  };
}

}  // namespace

void race_searches(const Settings& settings) {
  if (!CLPQ_HAVE_Z3) note_absent("Z3 (libz3-dev)");
  const std::vector<Shop> shops{
      {"jobshop4x3", 4, 3}, {"jobshop5x5", 5, 5}, {"jobshop6x6", 6, 6}, {"jobshop10x10", 10, 10}};
  race("search", shops, settings, [](const Shop& shop) {
    const Recorder recorder(shop);
    std::vector contenders{self_checking("clpq", prepare_ours(recorder.trace()))};
#if CLPQ_HAVE_Z3
    contenders.push_back(self_checking("Z3", z3_peer::prepare_replay(recorder.trace())));
#endif
    return contenders;
  });
}

}  // namespace bench
