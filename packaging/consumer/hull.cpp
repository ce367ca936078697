// A program outside the project: prints the hull of the point (0, 1) and the ray x = y >= 0.
#include <clpq/clpq.hpp>
#include <iostream>

int main() {
  const clpq::Var x(0);
  const clpq::Var y(1);
  const auto hull = clpq::convex_hull({x, y}, {x == 0, y == 1}, {x, y}, {x == y, x >= 0}, {x, y});
  for (const clpq::Constraint& constraint : hull.value()) std::cout << constraint << '\n';
}
