// A backtracking search of its own around a store: the shortest schedule for three jobs that share
// two machines. The store knows the times, and the search decides which task goes first.

#include <clpq/clpq.hpp>
#include <iostream>

namespace {

struct Task {
  char machine;
  clpq::Rational length;
  clpq::Var start;
};

class Search {
 public:
  explicit Search(const std::vector<std::vector<std::pair<char, clpq::Rational>>>& jobs) {
    clpq::Constraints order;
    for (const auto& job : jobs) {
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

 private:
  void decide(std::size_t depth) {
    if (depth == rivals_.size()) {
      shortest_ = store_.inf(end_).value;
      return;
    }
    const auto& [one, other] = rivals_[depth];
    const clpq::Mark choice = store_.mark();
    for (const clpq::Constraint& apart :
         {one.start + one.length <= other.start, other.start + other.length <= one.start}) {
      if (store_.tell(apart) && (!shortest_ || store_.tell(end_ < *shortest_))) decide(depth + 1);
      store_.undo(choice);
    }
  }

  clpq::Store store_;
  clpq::Var end_ = store_.new_var();
  std::vector<Task> tasks_;
  std::vector<std::pair<Task, Task>> rivals_;
  std::optional<clpq::Rational> shortest_;
};

}  // namespace

int main() {
  const Search search({{{'a', 3}, {'b', {5, 2}}}, {{'a', {1, 3}}, {'b', 4}}, {{'a', 2}, {'b', 1}}});
  std::cout << "The shortest schedule takes " << search.shortest().value() << ".\n";
  // Johnson's rule gives the same for this shop.
  return search.shortest() == clpq::Rational(47, 6) ? 0 : 1;
}
