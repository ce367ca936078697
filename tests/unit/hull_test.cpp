// convex_hull beyond the paper's preconditions, and the Polyhedron value.
#include "text.hpp"

using namespace clpq;

namespace {

constexpr Var u(3);

std::string hull(const Constraints& cxs, const Constraints& cys) {
  return text(convex_hull({x}, cxs, {y}, cys, {z}), {z});
}

}  // namespace

TEST_SUITE("hull") {
  TEST_CASE("operands are renamed apart") {
    CHECK(text(convex_hull({x}, {x == 0}, {x}, {x == 5}, {x}), {x}) == "A>=0, A=<5");
    CHECK(hull({x == u, u == 0}, {y == u, u == 5}) == "A>=0, A=<5");
  }

  TEST_CASE("strict operands give the closure") {
    CHECK(hull({0 < x, x < 1}, {y == 5}) == "A>=0, A=<5");
  }

  TEST_CASE("an empty operand adds nothing") {
    CHECK(hull({x >= 0, u >= 1, u <= 0}, {y < 5}) == "A=<5");
    CHECK(hull({x == 5}, {y > 1, y < 1}) == "A=5");
    CHECK(hull({x > x}, {y > 1, y < 1}) == "false");
  }

  TEST_CASE("any linear expression works") {
    CHECK(hull({2 * (x + 1) <= 4, (x + 1) * (x + 1) >= x * x + 1}, {y / 3 == clpq::pow(2, 2)}) ==
          "A>=0, A=<12");
  }

  TEST_CASE("errors name the cause") {
    CHECK_THROWS_WITH_AS(hull({x >= 0}, {y >= 0, y * y <= 1}),
                         "constraint 2 of the second operand is not linear", NotLinear);
    CHECK_THROWS_WITH_AS(hull({x != 0}, {}), "constraint 1 of the first operand is a disequation",
                         NotLinear);
    CHECK_THROWS_WITH_AS(std::ignore = convex_hull({x, u}, {}, {y}, {}, {z}),
                         "the lists of variables differ in length: 2, 1 and 1", DimensionMismatch);
    CHECK_THROWS_AS(std::ignore = convex_hull({x, x}, {}, {y, u}, {}, {z, u}), RepeatedTarget);
    CHECK_THROWS_AS(std::ignore = project({x, x}, {x == 1}), RepeatedTarget);
  }

  TEST_CASE("widening finds a loop's invariant") {
    const Polyhedron start({x, y}, {x == 0, y == 0});
    const Polyhedron once = start.join(Polyhedron({x, y}, {x == 1, y == 2}));
    CHECK(to_string(once) == "{X1=2*X0, X0>=0, X0=<1}");
    CHECK(to_string(start.widen(once)) == "{X1=2*X0, X0>=0}");
    CHECK(Polyhedron::empty(2).widen(once) == once);
  }

  TEST_CASE("polyhedra check their dimensions") {
    const Polyhedron plane = Polyhedron::universe(2);
    CHECK(plane != Polyhedron::universe(3));
    CHECK_THROWS_AS(std::ignore = plane.meet(Polyhedron::empty(3)), DimensionMismatch);
    CHECK_THROWS_AS(std::ignore = plane.project({z}), UnknownVariable);
    CHECK_THROWS_AS(Polyhedron({x}, {x != 0}), NotLinear);
  }
}
