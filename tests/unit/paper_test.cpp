// The examples and queries of Benoy, King and Mesnard, in the order of the paper.
#include "hull/src/paper.hpp"

#include <clpq/renaming.hpp>

#include "text.hpp"

using namespace clpq;
using namespace clpq::detail;

namespace {

constexpr Var x1(3), y1_(4), x2(5), y2(6), sigma1(7), sigma2(8);

// The lifted system for the point (0,1) and the half-line, as the paper writes it out.
Constraints lifted_example() {
  return {x == x1 + x2,  y == y1_ + y2,   sigma1 + sigma2 == 1, x1 <= 0,       -x1 <= 0,
          y1_ <= sigma1, -y1_ <= -sigma1, x2 - y2 <= 0,         -x2 + y2 <= 0, -x2 <= 0};
}

Constraints cross_polytope(std::uint32_t n, const Vars& xs) {
  Constraints negative;
  Constraints positive;
  Expr total;
  for (std::uint32_t i = 0; i < n; ++i) {
    negative.push_back(xs[i] <= 0);
    positive.push_back(0 <= xs[i]);
    total += xs[i];
  }
  negative.push_back(-1 <= total);
  positive.push_back(total <= 1);
  return convex_hull(xs, negative, xs, positive, xs).value();
}

}  // namespace

TEST_SUITE("paper") {
  TEST_CASE("the hull of a point and a half-line is closed") {
    const auto hull = convex_hull({x, y}, {x <= 0, -x <= 0, y <= 1, -y <= -1}, {x, y},
                                  {x - y <= 0, -x + y <= 0, -x <= 0}, {x, y});
    CHECK(text(hull, {x, y}) == "A>=0, A-B>= -1, A-B=<0");
    CHECK(Polyhedron({x, y}, *hull).includes(Polyhedron({x, y}, {x > 0, y == x + 1})));
  }

  TEST_CASE("eliminating the lifted variables gives the hull") {
    Constraints lifted = lifted_example();
    lifted.insert(lifted.end(), {0 <= sigma1, 0 <= sigma2});
    CHECK(text(project({x, y}, lifted), {x, y}) == "A>=0, A-B>= -1, A-B=<0");
  }

  TEST_CASE("without the bounds on the sigmas the answer is the wrong 0 =< X") {
    CHECK(text(project({x, y}, lifted_example()), {x, y}) == "A>=0");
  }

  TEST_CASE("two lists represent the same half-line") {
    CHECK(Polyhedron({x, y}, {x == y, x >= 0}) ==
          Polyhedron({x, y}, {y + z >= x, x >= y + 2 * z, y >= 0, z >= 0}));
  }

  TEST_CASE("project eliminates the middle of a strict chain") {
    CHECK(text(project({x, z}, {x < y, y < z}), {x, z}) == "A-B<0");
  }

  TEST_CASE_FIXTURE(Fixture, "tell_cs meets what is in the store, and project does not") {
    REQUIRE(store.tell(a == c + 1));
    CHECK_FALSE(tell_cs(store, {a < b, b < c}));
    CHECK(text(project({a, c}, {a < b, b < c}), {a, c}) == "A-B<0");
    CHECK(dump({a, b, c}) == "C=A-1");
  }

  TEST_CASE_FIXTURE(Fixture, "a copy brings the constraints along, unless they are residuated") {
    REQUIRE(store.tell(a == b));
    const Vars plain = store.copy({a, b});
    CHECK_FALSE(store.tell(plain[0] == plain[1] + 1));

    const Mark start = store.mark();
    const Vars bare = store.copy({a, b});
    CHECK(text(store.residuate(start), bare) == "B=A");
    CHECK(store.tell(bare[0] == bare[1] + 1));
  }

  TEST_CASE_FIXTURE(Fixture, "a ground target is an error to dump, and not to project") {
    REQUIRE(tell_cs(store, {a < b, b < c, c == 5}));
    CHECK_THROWS_AS(std::ignore = store.dump({a, c}), GroundTarget);
    CHECK(text(project({x, z}, {x < y, y < z, z == 5}), {x, z}) == "B=5, A<5");
  }

  TEST_CASE_FIXTURE(Fixture, "prepare_dump on [X1,1,X3,2]") {
    REQUIRE(store.tell({b == 1, d == 2}));
    const Vars names{x, y, z, x1};
    const PreparedDump prepared = prepare_dump(store, {a, b, c, d}, names);
    CHECK(text(prepared.bindings, names) == "B=1, D=2");
    CHECK(std::ranges::equal(prepared.targets, Vars{a, c}, std::equal_to<Var>()));
    CHECK(std::ranges::equal(prepared.names, Vars{x, z}, std::equal_to<Var>()));
  }

  TEST_CASE("project finds an implied equality") {
    const Constraints cs{y + z >= x, x >= y + 2 * z, y >= 0, z >= 0};
    CHECK(text(project({x, y}, cs), {x, y}) == "B=A, A>=0");
    CHECK(text(project({x, y, z}, cs), {x, y, z}) == "C=0, B=A, A>=0");
  }

  TEST_CASE("mul_exp scales constants and not coefficients") {
    Expr variable = x;
    mul_exp(variable, sigma1);
    CHECK(identical(variable, x));
    Expr sum = 3 * x - (y - 2);
    mul_exp(sum, sigma1);
    CHECK(identical(sum, 3 * x - y + 2 * sigma1));
  }

  TEST_CASE("scale on [X+2 >= 1+Y, Y = Z]") {
    Constraints scaled{x + 2 >= 1 + y, y == z};
    scale(scaled, sigma1);
    CHECK(scaled == Constraints{x + 2 * sigma1 >= 1 * sigma1 + y, y == z});
    CHECK(Polyhedron({x, y, sigma1}, {scaled[0]}) ==
          Polyhedron({x, y, sigma1}, {y - x <= 1 * sigma1}));
  }

  TEST_CASE("add_vect on [X1,Y1] and [X2,Y2]") {
    Constraints sums;
    add_vect({x1, y1_}, {x2, y2}, {x, y}, sums);
    CHECK(sums == Constraints{x1 + x2 == x, y1_ + y2 == y});
  }

  TEST_CASE("the convex_hull query") {
    CHECK(text(convex_hull({x1, y1_}, {x1 == 0, y1_ == 1}, {x2, y2}, {x2 >= 0, y2 == x2}, {x, y}),
               {x, y}) == "A>=0, A-B>= -1, A-B=<0");
  }

  TEST_CASE("two simplices give the cross polytope, with 2^n facets") {
    CHECK(text(cross_polytope(2, {x, y}), {x, y}) == "A+B>= -1, A-B>= -1, A-B=<1, A+B=<1");
    CHECK(cross_polytope(3, {x, y, z}).size() == 8);
    const Constraints facets = cross_polytope(4, {x, y, z, x1});
    CHECK(facets.size() == 16);
    for (int signs = 0; signs < 8; ++signs) {
      const auto sign = [&](int bit) { return (signs >> bit & 1) == 0 ? 1 : -1; };
      const Expr form = x + sign(0) * y + sign(1) * z + sign(2) * x1;
      CHECK(std::ranges::count(facets, form <= 1) == 1);
      CHECK(std::ranges::count(facets, form >= -1) == 1);
    }
  }
}
