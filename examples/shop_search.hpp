// A backtracking search of its own around a store: the shortest schedule for jobs that share
// machines. The store knows the times, and the search decides which task goes first.
#pragma once

#include <clpq/clpq.hpp>
#include <set>

namespace shop {

struct Step {
  int machine;
  clpq::Rational length;
};
using Job = std::vector<Step>;

// After a failure, the search goes back to the latest choice, or to the latest that caused it.
enum class Retreat : std::uint8_t { backtrack, backjump };

class Search {
 public:
  Search(const std::vector<Job>& jobs, Retreat retreat) : retreat_(retreat) {
    clpq::Constraints order;
    for (const Job& job : jobs) {
      clpq::Expr ready = 0;
      for (const auto& [machine, length] : job) {
        const Task task{machine, length, store_.new_var()};
        order.push_back(task.start >= ready);
        ready = task.start + length;
        for (const Task& other : tasks_) {
          if (other.machine == machine) rivals_.emplace_back(other, task);
        }
        tasks_.push_back(task);
      }
      order.push_back(ready <= end_);
    }
    if (store_.tell(order)) decide(0);
  }

  [[nodiscard]] const std::optional<clpq::Rational>& shortest() const { return shortest_; }
  [[nodiscard]] std::size_t choices() const { return choices_; }

 private:
  struct Task {
    int machine;
    clpq::Rational length;
    clpq::Var start;
  };
  // Each choice is labelled with its depth.
  using Culprits = std::set<clpq::Label>;

  // Searches below `depth`, and returns the earlier choices that leave no shorter schedule there.
  Culprits decide(std::size_t depth) {
    if (depth == rivals_.size()) shortest_ = store_.inf(end_).value;
    if (shortest_ && !store_.tell(end_ < *shortest_)) return culprits_of_failure();
    const auto& [one, other] = rivals_[depth];
    const clpq::Label label{depth};
    const clpq::Mark choice = store_.mark();
    Culprits all;
    for (const clpq::Constraint& apart :
         {one.start + one.length <= other.start, other.start + other.length <= one.start}) {
      Culprits culprits = choose(label, apart) ? decide(depth + 1) : culprits_of_failure();
      store_.undo(choice);
      // If this choice played no part in the failure, its alternative would fail too.
      if (retreat_ == Retreat::backjump && culprits.erase(label) == 0) return culprits;
      all.merge(culprits);
    }
    return all;
  }

  bool choose(clpq::Label label, const clpq::Constraint& apart) {
    ++choices_;
    return retreat_ == Retreat::backjump ? store_.tell_labelled(label, apart) : store_.tell(apart);
  }

  [[nodiscard]] Culprits culprits_of_failure() const {
    const std::vector<clpq::Label> labels = store_.conflict();
    return {labels.begin(), labels.end()};
  }

  Retreat retreat_;
  clpq::Store store_;
  clpq::Var end_ = store_.new_var();
  std::vector<Task> tasks_;
  std::vector<std::pair<Task, Task>> rivals_;
  std::optional<clpq::Rational> shortest_;
  std::size_t choices_ = 0;
};

}  // namespace shop
