#include <clpq/clpq.hpp>
#include <memory>

#include "suites.hpp"

namespace bench {
namespace {

using Work = std::function<bool()>;

struct Growth {
  std::string name;
  std::size_t small;
  std::size_t large;
  Work (*prepare)(std::size_t size);
};

// Tells the links one at a time, then fixes the first variable and finds the last one's value.
Work equation_chain(std::size_t links) {
  return [links] {
    clpq::Store store;
    const clpq::Vars xs = store.new_vars(links + 1);
    for (std::size_t i = 0; i < links; ++i) {
      if (!store.tell(xs[i + 1] == xs[i] + 1)) return false;
    }
    return store.tell(xs.front() == 0) && store.value(xs.back()) == clpq::Rational(links);
  };
}

// Tells the links one at a time, then fixes both ends so that every link is implied to be tight.
Work inequality_chain(std::size_t links) {
  return [links] {
    clpq::Store store;
    const clpq::Vars xs = store.new_vars(links + 1);
    for (std::size_t i = 0; i < links; ++i) {
      if (!store.tell(xs[i] + 1 <= xs[i + 1])) return false;
    }
    return store.tell(xs.front() == 0) && store.tell(xs.back() <= links) &&
           store.value(xs[links / 2]) == clpq::Rational(links / 2);
  };
}

// A small problem over x, y and z, in a store that holds `crowd` constraints on other variables.
struct Corner {
  explicit Corner(std::size_t crowd) {
    // A store with a mark keeps a tableau, so that an empty one does the same work as a full one.
    std::ignore = store.mark();
    const clpq::Vars others = store.new_vars(crowd + 1);
    for (std::size_t i = 0; i < crowd; ++i) {
      consistent &= store.tell(others[i] + 2 * others[i + 1] <= i % 7);
    }
    consistent &= store.tell({x + y <= 10, x >= 4, z <= x - y, z >= -5});
  }

  bool tell_and_undo() {
    const clpq::Mark choice = store.mark();
    const bool right = store.tell(tight) && store.value(x) == clpq::Rational(4);
    store.undo(choice);
    return consistent && right && !store.value(x);
  }

  clpq::Store store;
  clpq::Var x = store.new_var();
  clpq::Var y = store.new_var();
  clpq::Var z = store.new_var();
  clpq::Constraint tight = x + 2 * y >= 16;
  bool consistent = true;
};

Work tell_and_undo_beside(std::size_t crowd) {
  return [corner = std::make_shared<Corner>(crowd)] { return corner->tell_and_undo(); };
}

Work dump_beside(std::size_t crowd) {
  return [corner = std::make_shared<Corner>(crowd)] {
    const clpq::Var x = corner->x;
    return corner->store.dump({x}) == clpq::Constraints{x >= 4};
  };
}

Work project_beside(std::size_t crowd) {
  return [corner = std::make_shared<Corner>(crowd)] {
    const clpq::Var x = corner->x;
    return clpq::project({x}, {x <= corner->y, corner->y <= 3}) == clpq::Constraints{x <= 3};
  };
}

Work rounds_of_tell_and_undo(std::size_t rounds) {
  return [rounds] {
    Corner corner(0);
    for (std::size_t round = 0; round < rounds; ++round) {
      if (!corner.tell_and_undo()) return false;
    }
    return true;
  };
}

}  // namespace

void race_growth(const Settings& settings) {
  const auto contenders = [](const Growth& growth) {
    return std::vector{self_checking(std::to_string(growth.small), growth.prepare(growth.small)),
                       self_checking(std::to_string(growth.large), growth.prepare(growth.large))};
  };
  // The allocator keeps a small run's pages for the next, and returns a large run's. So each chain
  // is timed once, in a fresh process, where both sizes pay for their pages.
  const std::vector<Growth> chains{
      {"equation-chain", 10'000, 100'000, equation_chain},
      {"inequality-chain", 10'000, 100'000, inequality_chain},
  };
  Settings once = settings;
  once.rounds = 0;
  race("growth", chains, once, contenders);

  const std::vector<Growth> cases{
      {"tell-undo-beside", 0, 100'000, tell_and_undo_beside},
      {"dump-beside", 0, 100'000, dump_beside},
      {"project-beside", 0, 100'000, project_beside},
      {"mark-tell-undo-rounds", 10'000, 1'000'000, rounds_of_tell_and_undo},
  };
  race("growth", cases, settings, contenders);
}

}  // namespace bench
