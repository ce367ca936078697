// Polyhedron as an analyser's domain, where the answers are known without a peer.
#include <filesystem>

#include "harness.hpp"
#include "support/horn_analysis.hpp"

using clpq::Polyhedron;

TEST_CASE("the analyses of Horn clauses give the stated invariants") {
  const std::string path = CLPQ_SOURCE_DIR "/../shared/public/horn-programs.pl";
  if (!std::filesystem::exists(path)) return skip("../shared/public/horn-programs.pl is absent");
  const std::vector<model::HornCase> programs = model::read_horn_file(path);
  REQUIRE(!programs.empty());
  for (const model::HornCase& program : programs) {
    INFO(program.name);
    CHECK(model::HornAnalysis<model::LibraryRule>(program).fault() == "");
  }
}

TEST_CASE("a box of 40 dimensions is answered without its vertices") {
  const clpq::Vars xs = model::names(40);
  const clpq::Control soon{.deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30)};
  clpq::Constraints sides;
  clpq::Expr total;
  for (const clpq::Var x : xs) {
    sides.insert(sides.end(), {x >= 0, x <= 1});
    total += x;
  }
  const Polyhedron box(xs, sides, soon);
  const Polyhedron part = box.constrain({total <= 20}, soon);
  const Polyhedron moved = box.assign(xs[0], xs[0] + 1, soon);
  CHECK(box.includes(part, soon));
  CHECK(!part.includes(box, soon));
  CHECK(box.is_bounded(soon));
  CHECK(box.entails(total <= 40, soon));
  CHECK(box.sup(total, soon).value == 40);
  CHECK(box.meet(moved, soon).affine_dimension(soon) == 39);
  CHECK(box.join(moved, soon).constraints().size() == 80);
  CHECK(box.widen(moved, soon).constraints().size() == 79);
  CHECK(box.minkowski_sum(box, soon).sup(total, soon).value == 80);
  CHECK(Polyhedron::join_all(40, {box, moved}, soon) == box.join(moved, soon));
}

TEST_CASE("values that are joined with each other again and again stay small") {
  constexpr std::size_t dimension = 20;
  const clpq::Control soon{.deadline = std::chrono::steady_clock::now() + std::chrono::seconds(3)};
  const clpq::Generators ends{
      .vertices = {clpq::Coordinates(dimension, 0), clpq::Coordinates(dimension, 1)}};
  Polyhedron a = Polyhedron::from_generators(dimension, {.vertices = {ends.vertices[0]}});
  Polyhedron b = Polyhedron::from_generators(dimension, {.vertices = {ends.vertices[1]}});
  for (int round = 0; round < 40; ++round) {
    a = a.join(b, soon);
    b = b.join(a, soon);
  }
  CHECK((b.generators() == ends));
}

TEST_CASE("the space of no dimensions has one point") {
  const Polyhedron point = Polyhedron::universe(0);
  const Polyhedron none = Polyhedron::empty(0);
  CHECK(point.generators().vertices.size() == 1);
  CHECK(Polyhedron::from_generators(0, point.generators()) == point);
  CHECK(point.join(point) == point);
  CHECK(point.constrain({clpq::Expr(0) >= 1}) == none);
  CHECK(point.is_bounded());
  CHECK(point.contains({}));
  CHECK(!none.contains({}));
}

TEST_CASE("two dimensions may take one name") {
  const clpq::Vars xs = model::names(2);
  const Polyhedron half(xs, {xs[0] + xs[1] <= 4, xs[0] - xs[1] <= 1});
  CHECK(Polyhedron({xs[0]}, half.constraints({xs[0], xs[0]})) == Polyhedron({xs[0]}, {xs[0] <= 2}));
}

TEST_CASE("misuse throws, also on the empty polyhedron") {
  const clpq::Var x(0);
  const clpq::Var outside(1);
  for (const Polyhedron& p : {Polyhedron::universe(1), Polyhedron::empty(1)}) {
    CHECK_THROWS_AS((void)p.constrain({outside >= 0}), clpq::UnknownVariable);
    CHECK_THROWS_AS((void)p.constrain({x != 0}), clpq::NotLinear);
    CHECK_THROWS_AS((void)p.assign(x, outside), clpq::UnknownVariable);
    CHECK_THROWS_AS((void)p.assign(x, x * x), clpq::NotLinear);
    CHECK_THROWS_AS((void)p.sup(x * x), clpq::NotLinear);
    CHECK_THROWS_AS((void)p.forget({x, x}), clpq::RepeatedTarget);
    CHECK_THROWS_AS((void)p.contains({1, 2}), clpq::DimensionMismatch);
    CHECK_THROWS_AS((void)p.minkowski_sum(Polyhedron::universe(2)), clpq::DimensionMismatch);
  }
}
