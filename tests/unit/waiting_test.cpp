// Nonlinear constraints, and the limits on them.
#include "text.hpp"

using namespace clpq;

namespace {

Limit limit_met_by(Store& store, const Constraint& constraint) {
  try {
    std::ignore = store.tell(constraint);
  } catch (const LimitExceeded& error) {
    CHECK(std::string(error.what()).find(to_string(error.limit())) != std::string::npos);
    return error.limit();
  }
  throw std::logic_error("no limit was met");
}

}  // namespace

TEST_SUITE("waiting") {
  TEST_CASE_FIXTURE(Fixture, "the normal form cancels") {
    CHECK(solve(a == (b + 3) * (b + 3) - b * (b + 6)) == "9");
    CHECK(solve(a == pow(b + c, 2) - pow(b - c, 2) - 4 * c * b) == "0");
    CHECK(solve(a == max(b, c) - max(c, b) + min(b + 1, b) - b) == "0");
    CHECK(to_string(store.simplify(a * (1 / a))) == "0/X0+1");
  }

  TEST_CASE_FIXTURE(Fixture, "waking cascades, and undo puts back to sleep") {
    REQUIRE(store.tell({a * b == 20, b * c == 10, abs(c - 5) == d}));
    const Mark asleep = store.mark();
    REQUIRE(store.tell({a >= 4, a <= 4}));
    CHECK(value(d) == "3");
    CHECK(store.newly_ground().size() == 4);
    CHECK_FALSE(store.has_waiting());
    store.undo(asleep);
    CHECK(store.has_waiting());
    CHECK_FALSE(store.tell(a == 0));
  }

  TEST_CASE_FIXTURE(Fixture, "powers are isolated exactly") {
    CHECK(solve(pow(a, 3) == Rational(-8, 27)) == "-2/3");
    CHECK(solve(a * a == 0) == "0");
    CHECK(solve(a * a == 4) == "waits");
    CHECK(solve(a * a == 3) == "false");
    CHECK(solve(a * a == -4) == "false");
    CHECK(solve(7 / (a + 1) == 2) == "5/2");
    CHECK(solve(pow(a, Rational(1, 2)) == 3) == "9");
    CHECK(solve(pow(a, Rational(1, 2)) == -3) == "false");
  }

  TEST_CASE_FIXTURE(Fixture, "exponents are isolated exactly") {
    CHECK(solve(pow(3, a) == 243) == "5");
    CHECK(solve(pow(8, a) == Rational(1, 4)) == "-2/3");
    CHECK(solve(pow(Rational(4, 9), 2 * a) == Rational(27, 8)) == "-3/4");
    CHECK(solve(pow(-2, a) == -8) == "3");
    CHECK(solve(pow(-2, a) == 8) == "false");
    CHECK(solve(pow(2, a) == 3) == "false");
    CHECK(solve(pow(12, a) == 18) == "false");
    CHECK(solve(pow(1, a) == 1) == "free");
    CHECK(solve(pow(-1, a) == 1) == "waits");
    CHECK(solve(pow(pow(2, a), 2) == 2) == "waits");
  }

  TEST_CASE_FIXTURE(Fixture, "variables that others make equal are one") {
    REQUIRE(store.tell({a * b == 9, a >= c, c >= b, b >= 0}));
    const Mark apart = store.mark();
    REQUIRE(store.tell(b >= a));
    CHECK(value(c) == "3");
    store.undo(apart);
    CHECK(solve(b == 1) == "9");
  }

  TEST_CASE_FIXTURE(Fixture, "one unknown is solved piece by piece") {
    CHECK(solve((3 * a - 7) * (a * a - 2) * (a * a + a + 1) == 0) == "7/3");
    CHECK(solve(pow(a - Rational("12345678901234567890123/7"), 3) == 0) ==
          "12345678901234567890123/7");
    CHECK(solve(a + 1 / a == 2) == "1");
    CHECK(solve(abs(a - 1) + abs(a - 2) + abs(a - 6) == 5) == "2");
    CHECK(solve(abs(a - 1) + abs(a - 6) == 4) == "false");
    CHECK(solve(abs(a * a - 2) == 2 - a * a * a) == "waits");
    CHECK(solve(min(a, 2 * a) == -6) == "-3");
    CHECK(solve(cos(2 * a - 1) == 1) == "1/2");
    CHECK(solve(sin(a) == 1) == "false");
    CHECK(solve(sin(Expr(1)) == 0) == "false");
    CHECK(solve((a - 1) * sin(a) == 0) == "waits");
    REQUIRE(store.tell(max(a, 2) == 2));
    CHECK(dump({a}) == "A=<2");
  }

  TEST_CASE_FIXTURE(Fixture, "a long sum is woken in time") {
    const Vars xs = store.new_vars(200);
    Expr products;
    for (std::size_t i = 0; i < 100; ++i) products += xs[i] * xs[100 + i];
    REQUIRE(store.tell(products == a));
    for (std::size_t i = 0; i < 99; ++i) REQUIRE(store.tell({xs[i] == 1, xs[100 + i] == 2}));
    CHECK(dump({a, xs[99], xs[199]}) == "B*C-A= -198");
    REQUIRE(store.tell({xs[99] == xs[199], a == 198}));
    CHECK(value(xs[199]) == "0");
  }

  TEST_CASE_FIXTURE(Fixture, "an irrational solution can be an error") {
    store.control().irrational_is_error = true;
    for (const Constraint& each : {a * a == 2, pow(2, a) == 3, a * a * a - a == 1, 2 * sin(a) == 1})
      CHECK_THROWS_AS(solve(each), IrrationalSolution);
    CHECK(solve(a * a == -2) == "false");
    CHECK(solve(sin(a) == 2) == "false");
    CHECK(solve((a - 1) * (a * a - 2) == 0) == "waits");
  }

  TEST_CASE_FIXTURE(Fixture, "nothing is approximated") {
    CHECK(solve(a == pow(4, Rational(3, 2)) + clpq::cos(0) + clpq::sin(0) + clpq::tan(0)) == "9");
    CHECK(solve(a == clpq::sin(1)) == "waits");
    CHECK(solve(a == pow(2, Rational(1, 2))) == "waits");
  }

  TEST_CASE_FIXTURE(Fixture, "a comparison of numbers does not wait, and has a conflict") {
    REQUIRE(store.tell_labelled(Label{1}, pow(a, Rational(1, 2)) + sin(b) > 2));
    REQUIRE(store.tell_labelled(Label{2}, c >= 0));
    REQUIRE(store.tell_labelled(Label{3}, a == 2));
    CHECK_FALSE(store.tell_labelled(Label{4}, b == 4));
    CHECK(store.conflict() == std::vector{Label{1}, Label{3}, Label{4}});
    CHECK(store.minimal_conflict() == store.conflict());
    REQUIRE(store.tell(b == 1));
    CHECK_FALSE(store.has_waiting());
  }

  TEST_CASE_FIXTURE(Fixture, "bounds reach through a deep nest, and can be cancelled") {
    Expr nest = clpq::sin(1);
    for (int i = 0; i < 400; ++i) nest = pow(nest + 1, Rational(1, 2));
    // The square roots tend to the golden ratio, 1.618...
    CHECK(store.entailed_all({nest > Rational(1618, 1000), nest < Rational(1619, 1000)}));
    const Constraint inseparable = pow(clpq::sin(1), 2) + pow(clpq::cos(1), 2) == 1;
    store.control().progress_interval = 1000;  // Only the bounds take that many steps.
    store.control().progress = [](const Progress&) { throw Cancelled(); };
    CHECK_THROWS_AS(std::ignore = store.tell(inseparable), Cancelled);
    CHECK_FALSE(store.has_waiting());
    store.control().progress = nullptr;
    CHECK(solve(inseparable) == "waits");
  }

  TEST_CASE_FIXTURE(Fixture, "a quotient asserts its divisor") {
    CHECK(solve(a == Expr(1) / 0) == "false");
    REQUIRE(store.tell({b == a * (1 / a), pow(c, d) >= 0}));
    CHECK_FALSE(store.tell(a == 0));
    REQUIRE(store.tell(d == -1));
    CHECK_FALSE(store.tell(c == 0));
  }

  TEST_CASE_FIXTURE(Fixture, "answers keep only the hidden variables that they must") {
    SUBCASE("inside a term") {
      REQUIRE(store.tell({a == b * b, b >= 1}));
      CHECK(dump({a}) == "B>=1, B^2-A=0");
    }
    SUBCASE("defined by the targets") {
      REQUIRE(store.tell({a * c == 6, c == b + 1}));
      CHECK(dump({a, b}) == "A*(B+1)=6");
    }
    SUBCASE("outside the terms") {
      REQUIRE(store.tell({a * b <= c, c <= 3, d == a * a}));
      CHECK(dump({a, b}) == "A*B=<3");
    }
    SUBCASE("a divisor says itself that it is not zero") {
      REQUIRE(store.tell(b == 7 / a));
      CHECK(dump({a, b}) == "1/A-1r7*B=0");
    }
  }

  TEST_CASE_FIXTURE(Fixture, "a waiting constraint entails itself, and is copied") {
    REQUIRE(store.tell(a * b > 2));
    CHECK(store.entailed(-2 * b * a <= -4));
    CHECK_FALSE(store.entailed(a * b > 3));
    const Vars copies = store.copy({a, b});
    CHECK_FALSE(store.tell({copies[0] == 1, copies[1] == 2}));
    CHECK(store.tell({copies[0] == 1, copies[1] == 3}));
    CHECK(value(a) == "free");
  }
}

TEST_SUITE("limits") {
  TEST_CASE_FIXTURE(Fixture, "huge numbers and polynomials stop with the limit's name") {
    REQUIRE(store.tell(a >= 1));
    const Expr huge = clpq::pow(10, 14);
    CHECK(limit_met_by(store, a == pow(7, huge)) == Limit::number_bits);
    CHECK(limit_met_by(store, a == pow(b + 1, huge)) == Limit::polynomial_terms);
    const Vars eight = store.new_vars(8);
    const Expr total = sum(std::vector<Expr>(eight.begin(), eight.end()));
    CHECK(limit_met_by(store, a == pow(total, 4000)) == Limit::polynomial_terms);
    REQUIRE(store.tell(c == pow(b, huge)));
    CHECK(limit_met_by(store, b == 7) == Limit::number_bits);
    CHECK(store.tell(b == -1));
    CHECK(value(c) + dump({a}) == "1A>=1");
  }

  TEST_CASE_FIXTURE(Fixture, "numbers that grow in the tableau meet the limit too") {
    store.control().limits.number_bits = 100;
    const Integer large = Integer(1LL << 60);
    REQUIRE(store.tell(b == large * a));
    CHECK(limit_met_by(store, c == large * b) == Limit::number_bits);
  }

  TEST_CASE("nesting") {
    Expr nested = Var(0);
    for (std::size_t depth = 0; depth < Expr::max_nesting; ++depth) nested = abs(nested + 1);
    CHECK_THROWS_AS(std::ignore = abs(nested), LimitExceeded);
    Store store;
    Renaming copy(store);
    REQUIRE(store.tell(copy(nested >= 0)));
    CHECK(store.tell(copy(Var(0)) == 1));
    CHECK_FALSE(store.has_waiting());
  }

  TEST_CASE("the size of a projection") {
    Vars xs;
    Constraints negative;
    Constraints positive;
    for (std::uint32_t i = 0; i < 10; ++i) {
      negative.push_back(xs.emplace_back(i) <= 0);
      positive.push_back(xs.back() >= 0);
    }
    const Expr total = sum(std::vector<Expr>(xs.begin(), xs.end()));
    negative.push_back(total >= -1);
    positive.push_back(total <= 1);
    CHECK_THROWS_AS(std::ignore = convex_hull(xs, negative, xs, positive, xs,
                                              {.limits = {.projection_size = 100}}),
                    LimitExceeded);
  }

  TEST_CASE_FIXTURE(Fixture, "a deadline ends a search without end") {
    REQUIRE(store.tell({a >= 0, a * a == 2 * b * b + 3}));
    store.control().deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(5);
    CHECK_THROWS_AS(std::ignore = store.bb_inf({a, b}, a), DeadlineExceeded);
    store.control().deadline.reset();
    CHECK(store.inf(a).value == 0);
  }
}
