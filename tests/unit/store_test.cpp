// The linear store: tell, undo, residuation, answers, copies and misuse.
#include "text.hpp"

using namespace clpq;

TEST_SUITE("store") {
  TEST_CASE_FIXTURE(Fixture, "an implied value is reported, and undone") {
    REQUIRE(store.tell({a + b <= 10, a >= 4}));
    const Mark choice = store.mark();
    REQUIRE(store.tell(b >= 6));
    CHECK(value(a) == "4");
    CHECK(store.newly_ground().size() == 2);
    store.undo(choice);
    CHECK(value(a) == "free");
    CHECK(store.newly_ground().empty());
  }

  TEST_CASE_FIXTURE(Fixture, "a batch is all or nothing") {
    CHECK_FALSE(store.tell({a == 1, b >= a, b < 1}));
    CHECK(dump({a, b}).empty());
    REQUIRE(store.tell({a + b >= 9, a <= 4, b <= 5}));
    CHECK(store.newly_ground().size() == 2);
    CHECK_FALSE(store.tell({c == 1, a != 4}));
    CHECK(value(b) + value(c) == "5free");
  }

  TEST_CASE_FIXTURE(Fixture, "misuse is a typed error, and changes nothing") {
    const Mark first = store.mark();
    const Var undone = store.new_var();
    const Mark later = store.mark();
    store.undo(first);
    const Var successor = store.new_var();
    REQUIRE(successor.index() == undone.index());
    CHECK_THROWS_AS(store.undo(later), StaleMark);
    CHECK_THROWS_AS(Store().undo(first), StaleMark);
    CHECK_THROWS_AS(std::ignore = store.tell({a >= 1, undone >= 0}), UnknownVariable);
    CHECK_THROWS_AS(std::ignore = store.tell(Var(0) * b >= 0), UnknownVariable);
    CHECK_THROWS_AS(std::ignore = Store().tell(a >= 0), UnknownVariable);
    CHECK_THROWS_WITH_AS(std::ignore = store.dump({a, b, a}),
                         "targets 1 and 3 are the same variable", RepeatedTarget);
    CHECK_THROWS_AS(std::ignore = store.dump({a, b}, {c}), DimensionMismatch);
    CHECK(dump({a, b}).empty());
  }

  TEST_CASE_FIXTURE(Fixture, "a copy of a store goes its own way") {
    REQUIRE(store.tell(a + b == 10));
    Store other = store;
    REQUIRE(other.tell(a == 1));
    CHECK(other.value(b) == Rational(9));
    CHECK(value(b) == "free");
    CHECK_FALSE(store.contains(other.new_var()));
  }

  TEST_CASE_FIXTURE(Fixture, "answers are canonical") {
    REQUIRE(store.tell({a + b == 1, 2 * a + c <= 6, c >= 0}));
    CHECK(dump({a, b, c}) == "B= -A+1, A+1r2*C=<3, C>=0");
    CHECK(dump({c, b, a}) == "C= -B+1, A>=0, A-2*B=<4");
  }

  TEST_CASE_FIXTURE(Fixture, "an ordering chooses what an equality defines") {
    REQUIRE(store.tell({a + b + c == 1, 2 * b + 4 * c <= 6}));
    const Mark start = store.mark();
    store.ordering({a});
    CHECK(dump({a, b, c}) == "A= -B-C+1, B+2*C=<3");
    store.ordering({b, a});
    CHECK(dump({a, b, c}) == "B= -A-C+1, A-C>= -2");
    CHECK_THROWS_AS(store.ordering({a, c, b}), CyclicOrdering);
    store.undo(start);
    CHECK(dump({a, b, c}) == "C= -A-B+1, A+1r2*B>= -1r2");
  }

  TEST_CASE_FIXTURE(Fixture, "disequations in answers") {
    SUBCASE("on a bound, it is a strict bound") {
      REQUIRE(store.tell({b >= 0, b <= a, b != 0}));
      CHECK(dump({a}) == "A>0");
    }
    SUBCASE("one that excludes nothing goes") {
      REQUIRE(store.tell({b >= 0, b <= a, b != 1}));
      CHECK(dump({a}) == "A>=0");
    }
    SUBCASE("one that excludes a face is strict") {
      REQUIRE(store.tell({-a <= b, b <= a, b != 0}));
      CHECK(dump({a}) == "A>0");
    }
    SUBCASE("one on the targets stays") {
      REQUIRE(store.tell({2 * c != 2, c == a - b, a != b + 1}));
      CHECK(dump({a, b}) == "A-B=\\=1");
    }
    SUBCASE("a hole in an edge keeps the hidden variable") {
      REQUIRE(store.tell({b <= c, c <= a + b, c != 1}));
      CHECK(dump({a, b}) == "A+B-C>=0, B-C=<0, C=\\=1");
    }
  }

  TEST_CASE_FIXTURE(Fixture, "residuation takes constraints out and leaves values") {
    REQUIRE(store.tell(a + b == 10));
    const Mark start = store.mark();
    REQUIRE(store.tell({a == 3, c >= a, c * d == 1}));
    const Mark before = store.mark();
    CHECK(show(store.residuate(start)) == "C>=3, C*D=1");
    CHECK(value(b) == "7");
    CHECK(dump({c, d}).empty());
    store.undo(before);
    CHECK(dump({c, d}) == "A>=3, A*B=1");
  }

  TEST_CASE_FIXTURE(Fixture, "entailment") {
    REQUIRE(store.tell({a + b >= 4, c != 0}));
    CHECK(store.entailed_any({a >= 2, b >= 2}));
    CHECK_FALSE(store.entailed(a >= 2));
    CHECK(store.entailed_all({a + b > 3, 2 * c != 0}));
    CHECK(store.entailed(c / c == 1));
    CHECK_FALSE(store.entailed(a / a == 1));
  }

  TEST_CASE("a minimal reason for failure") {
    using Core = std::vector<std::size_t>;
    CHECK(unsat_core({x >= 1, z >= 0, y >= x, z <= 5, y <= 0}) == Core{0, 2, 4});
    CHECK(unsat_core({x >= 1, Expr(0) == 1}) == Core{1});
    CHECK_FALSE(unsat_core({}));
    CHECK_THROWS_AS(std::ignore = unsat_core({x * y >= 0}), NotLinear);
  }
}

TEST_SUITE("optimisation") {
  using Kind = Optimum::Kind;

  TEST_CASE_FIXTURE(Fixture, "attained, approached and unbounded") {
    REQUIRE(store.tell({a > 4, b >= 1}));
    CHECK(store.inf(b).kind == Kind::attained);
    CHECK(store.inf(a / 2).kind == Kind::approached);
    CHECK(store.inf(a / 2).value == 2);
    CHECK(store.sup(a).kind == Kind::unbounded);
    CHECK_FALSE(store.minimize(a));
    CHECK_THROWS_AS(std::ignore = store.inf(a * b), NotLinear);
    REQUIRE(store.minimize(b));
    CHECK(store.inf(a * b).value == 4);
  }

  TEST_CASE_FIXTURE(Fixture, "the vertex, in rationals and in integers") {
    REQUIRE(store.tell({a >= 0, b >= 0, 6 * a + 4 * b <= 24, a + 2 * b <= 6}));
    CHECK(store.sup(5 * a + 4 * b, {a, b}).vertex == std::vector<Rational>{3, {3, 2}});
    CHECK(store.bb_inf({a, b}, -5 * a - 4 * b).vertex == std::vector<Rational>{4, 0});
  }

  TEST_CASE_FIXTURE(Fixture, "divisibility ends searches that branching would not") {
    SUBCASE("one equation") { REQUIRE(store.tell(2 * a - 2 * b == 1)); }
    SUBCASE("two equations") { REQUIRE(store.tell({a == 2 * b, a == 2 * c + 1})); }
    SUBCASE("through a real") { REQUIRE(store.tell({d == a - b, 2 * d + 4 * c == 1})); }
    SUBCASE("a strip") { REQUIRE(store.tell({3 * a - 3 * b >= 1, 3 * a - 3 * b <= 2})); }
    SUBCASE("an open strip") { REQUIRE(store.tell({a - b > 0, a - b < 1})); }
    CHECK(store.bb_inf({a, b, c}, a).kind == Kind::infeasible);
  }

  TEST_CASE_FIXTURE(Fixture, "integers respect all that the store knows") {
    REQUIRE(store.tell({a > 2, a != 3, b > 0, c >= 0, c * c >= 10}));
    CHECK(store.bb_inf({a}, a).value == 4);
    CHECK(store.bb_inf({a}, b).kind == Kind::approached);
    CHECK(store.bb_inf({a}, -a).kind == Kind::unbounded);
    CHECK(store.bb_inf({c}, c).value == 4);
  }

  TEST_CASE_FIXTURE(Fixture, "Beale's degenerate program does not cycle") {
    for (const Var each : {a, b, c, d}) REQUIRE(store.tell(each >= 0));
    REQUIRE(
        store.tell({a / 4 - 8 * b - c + 9 * d <= 0, a / 2 - 12 * b - c / 2 + 3 * d <= 0, c <= 1}));
    CHECK(store.inf(-3 * a / 4 + 20 * b - c / 2 + 6 * d).value == Rational(-5, 4));
  }
}
