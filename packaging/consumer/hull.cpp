// A program outside the project: prints the hull of the point (0, 1) and the ray x = y >= 0.
#include <clpq/clpq.hpp>
#include <clpq/interop.hpp>
#include <iostream>

int main() {
  const clpq::Var x(0);
  const clpq::Var y(1);
  std::clog << clpq::to_mpq(clpq::Rational(1, 3)) << '\n';  // This needs gmpxx to be linked.
  const auto hull = clpq::convex_hull({x, y}, {x == 0, y == 1}, {x, y}, {x == y, x >= 0}, {x, y});
  for (const clpq::Constraint& constraint : hull.value()) std::cout << constraint << '\n';
}
