// Schedules three jobs on two machines, by the search of shop_search.hpp, which backjumps on the
// store's conflicts.

#include <iostream>

#include "shop_search.hpp"

int main() {
  const std::vector<shop::Job> jobs{{{1, 3}, {2, {5, 2}}}, {{1, {1, 3}}, {2, 4}}, {{1, 2}, {2, 1}}};
  const shop::Search jumping(jobs, shop::Retreat::backjump);
  const shop::Search plain(jobs, shop::Retreat::backtrack);
  std::cout << "The shortest schedule takes " << jumping.shortest().value_or(0) << ".\n"
            << "Backjumping made " << jumping.choices() << " choices, and backtracking "
            << plain.choices() << ".\n";
  // Johnson's rule gives the same for this shop.
  const clpq::Rational johnson(47, 6);
  return jumping.shortest() == johnson && plain.shortest() == johnson ? 0 : 1;
}
