// The scheduling example on random shops: backjumping on conflicts, beside plain backtracking.
#include <numeric>

#include "examples/shop_search.hpp"
#include "suites.hpp"
#include "support/random.hpp"

namespace bench {
namespace {

struct Shop {
  std::string name;
  std::vector<shop::Job> jobs;
};

Shop random_shop(std::size_t jobs, std::size_t machines) {
  model::Random random(jobs * machines);
  Shop result{"shop" + std::to_string(jobs) + "x" + std::to_string(machines),
              std::vector<shop::Job>(jobs)};
  std::vector<int> route(machines);
  std::iota(route.begin(), route.end(), 0);
  for (shop::Job& job : result.jobs) {
    random.shuffle(route);
    for (const int machine : route) job.push_back({machine, random.between(1, 9)});
  }
  return result;
}

}  // namespace

// Both searches are complete, so each checks the other's optimum.
void race_backjumping(const Settings& settings) {
  const std::vector<Shop> shops{random_shop(3, 3), random_shop(4, 4), random_shop(4, 8),
                                random_shop(5, 5), random_shop(5, 8), random_shop(6, 6)};
  race("backjumping", shops, settings, [](const Shop& input) {
    const auto optimum = shop::Search(input.jobs, shop::Retreat::backjump).shortest();
    const auto finds_it = [&](shop::Retreat retreat) {
      return [jobs = input.jobs, optimum, retreat] {
        return shop::Search(jobs, retreat).shortest() == optimum;
      };
    };
    return std::vector{self_checking("clpq", finds_it(shop::Retreat::backjump)),
                       self_checking("backtracking", finds_it(shop::Retreat::backtrack))};
  });
}

}  // namespace bench
