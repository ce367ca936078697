// bb_inf on wide ranges: under strict rows and disequations, and under waiting constraints. The
// judge is enumeration, and the cost is counted in steps.
#include <functional>
#include <numeric>

#include "harness.hpp"
#include "support/library.hpp"

namespace integer_ranges {
namespace {

using clpq::Constraints;
using clpq::Expr;
using clpq::Integer;
using clpq::Optimum;
using clpq::Rational;
using clpq::Store;
using clpq::Var;
using clpq::Vars;
using clpq::detail::Policy;
using model::Random;
using Kind = Optimum::Kind;

// Far more than any search here needs, and far less than a walk through a range of 10^9.
constexpr std::uint64_t most_steps = 30'000'000;

struct TooManySteps : std::runtime_error {
  TooManySteps() : std::runtime_error("the search took too many steps") {}
};

Optimum solve(Store& store, const Vars& integers, const Expr& objective,
              std::uint64_t steps = most_steps) {
  store.control().progress = [steps](const clpq::Progress& now) {
    if (now.steps > steps) throw TooManySteps();
  };
  Optimum found = store.bb_inf(integers, objective);
  store.control().progress = {};
  return found;
}

std::string describe(const Optimum& optimum) {
  const std::array<std::string, 4> kinds{"attained", "approached", "unbounded", "infeasible"};
  return kinds.at(static_cast<std::size_t>(optimum.kind)) +
         (optimum.has_value() ? ' ' + to_string(optimum.value) : "");
}

std::string describe(const Constraints& constraints) {
  std::string text;
  for (const auto& each : constraints) text += to_string(each) + ", ";
  return text;
}

void keep_better(Optimum& best, const Optimum& found) {
  if (found.has_value() &&
      (!best.has_value() || std::pair(found.value, found.kind) < std::pair(best.value, best.kind)))
    best = found;
}

// Calls visit(point) for each whole point with `count` coordinates from -reach to reach.
void for_each_point(std::size_t count, int reach,
                    const std::function<void(const std::vector<Rational>&)>& visit) {
  std::vector<Rational> point(count, -reach);
  for (std::size_t i = 0; i < count;) {
    visit(point);
    for (i = 0; i < count && point[i] == reach; ++i) point[i] = -reach;
    if (i < count) point[i] += 1;
  }
}

Expr small_form(Random& random, const std::vector<Expr>& parts, int most) {
  Expr form = random.between(-most, most);
  for (const Expr& part : parts) form += part * random.between(-most, most);
  return form;
}

// A problem on two small integers and two continuous variables, whose closure has many whole points
// that its strict rows and disequations spoil. The same seed gives the same problem on any `small`.
std::pair<Constraints, Expr> spoilt_problem(Random random, const std::vector<Expr>& small, Var y,
                                            Var z) {
  Constraints rows{y >= 0, y <= 3, z >= 0, z <= 3};
  for (const Expr& each : small) rows.insert(rows.end(), {each >= -2, each <= 2});
  const Expr gap = random.one_in(2) ? Expr(y) : y - z;
  const Expr room = small_form(random, small, 1);
  const bool is_strict = random.one_in(2);
  rows.push_back(is_strict ? gap > 0 : gap != 0);
  rows.push_back(gap <= room);
  rows.push_back(gap <= (random.one_in(2) ? 1 - room : small_form(random, small, 1)));
  if (!is_strict) rows.push_back(gap >= small_form(random, small, 1) * random.between(0, 1));
  if (random.one_in(2)) rows.push_back(small_form(random, {small[0], small[1], y, z}, 1) < 1);
  return {rows, random.one_in(3) ? gap : small_form(random, {small[0], small[1], y, z}, 1)};
}

// A polynomial, or now and then another nonlinear term.
Expr random_curve(Random& random, const std::vector<Expr>& xs) {
  const auto factor = [&] {
    return random.one_in(4) ? small_form(random, xs, 2)
                            : xs[random.below(xs.size())] - random.between(-4, 4);
  };
  Expr total = small_form(random, xs, 5);
  for (int terms = random.between(1, 2); terms > 0; --terms) {
    Expr term = factor();
    for (int degree = random.between(1, 2); degree > 0; --degree) term *= factor();
    const Expr other = factor();
    switch (random.below(14)) {
      case 0: term = abs(other); break;
      case 1: term = min(other, factor()); break;
      case 2: term = max(other, random.one_in(2) ? term : factor()); break;
      case 3: term /= 2 * xs[0] + 1; break;
      case 4: term = pow(Rational(random.between(1, 5), 2), xs[0]); break;
      default: break;
    }
    total += term * random.between(-3, 3);
  }
  return total;
}

// Evaluates an expression whose variables are the first of the store, without the store.
Rational value_at(const Expr& expr, const std::vector<Rational>& point) {
  Rational total = expr.constant();
  for (const auto& [coefficient, var] : expr.terms()) total += coefficient * point.at(var.index());
  for (const auto& term : expr.nonlinear_terms()) {
    const Rational a = value_at(term.arguments().front(), point);
    const Rational b = value_at(term.arguments().back(), point);
    Rational value = 1;
    switch (term.op()) {
      case clpq::Operator::multiply: value = a * b; break;
      case clpq::Operator::divide: value = a / b; break;
      case clpq::Operator::min: value = std::min(a, b); break;
      case clpq::Operator::max: value = std::max(a, b); break;
      case clpq::Operator::abs: value = abs(a); break;
      default:
        for (int i = 0; i < abs(b); ++i) value *= b.sign() > 0 ? a : 1 / a;
    }
    total += term.coefficient() * value;
  }
  return total;
}

// Minimises a random curve where another is at most, below or equal to zero. `confine` returns the
// constraints that keep an integer within `reach` of zero.
void check_against_enumeration(std::uint64_t count,
                               const std::function<Constraints(Var, int reach)>& confine) {
  for_each_seed(count, [&](Random& random) {
    Store store(test_control());
    if (random.one_in(4)) store.control().limits.search_bytes = 0;
    const Vars xs = store.new_vars(1 + random.below(2));
    const Var y = store.new_var();
    const int reach = xs.size() == 1 ? 40 : 7;
    const Expr cost = random_curve(random, {xs.begin(), xs.end()});
    const Expr slope = small_form(random, {xs.begin(), xs.end()}, 9);
    Expr side = random_curve(random, {xs.begin(), xs.end()});
    const std::size_t sense = random.below(3);
    if (sense == 0) side -= value_at(side, {random.between(-3, 3), random.between(-3, 3)});
    Constraints rows{y == cost, sense == 0 ? side == 0 : sense == 1 ? side < 0 : side <= 0};
    for (const Var x : xs) std::ranges::copy(confine(x, reach), std::back_inserter(rows));
    INFO(describe(rows), "minimise ", to_string(y + slope));

    const auto outcome_at = [&](const std::vector<Rational>& point) {
      const int sign = value_at(side, point).sign();
      if (sense == 0 ? sign != 0 : sense == 1 ? sign >= 0 : sign > 0) return Optimum();
      return Optimum{Kind::attained, value_at(cost + slope, point)};
    };
    Optimum best;
    for_each_point(xs.size(), reach, [&](const auto& at) { keep_better(best, outcome_at(at)); });
    const Optimum found = store.tell(rows) ? solve(store, xs, y + slope) : Optimum();
    CHECK(describe(found) == describe(best));
    if (found.has_value()) CHECK(describe(outcome_at(found.vertex)) == describe(best));
  });
}

struct Fixture {
  // The answer, with x and y as the integers.
  std::string answer(const Constraints& constraints, const Expr& objective) {
    Store copy = store;
    REQUIRE(copy.tell(constraints));
    return describe(solve(copy, {x, y}, objective));
  }

  Store store;
  Var x = store.new_var();
  Var y = store.new_var();
  Var u = store.new_var();
  Var v = store.new_var();
  Integer wide = 1'000'000'000;
};

}  // namespace

TEST_SUITE("integers") {
  // Each small integer is the difference of two wide ones, or stands beside a wide one.
  TEST_CASE("the width of a range does not matter to strict rows and disequations [shuffles]") {
    std::map<Kind, int> kinds;
    for_each_seed(120, [&](Random& random) {
      const Random shape(random.below(1'000'000));
      Store store(test_control());
      Vars vars = store.new_vars(6);
      random.shuffle(vars);
      Optimum best;
      for_each_point(2, 2, [&](const std::vector<Rational>& point) {
        const auto [rows, objective] =
            spoilt_problem(shape, {point[0], point[1]}, vars[4], vars[5]);
        if (Store copy = store; copy.tell(rows)) keep_better(best, copy.inf(objective));
      });
      ++kinds[best.kind];

      const Integer width = random.one_in(4) ? Integer("100000000000000000000") : 1'000'000'000;
      const int slant = random.between(0, 1);
      const std::vector<Expr> small{vars[0] - vars[2] * slant,
                                    vars[1] - vars[3] * slant * random.between(0, 1)};
      auto [rows, objective] = spoilt_problem(shape, small, vars[4], vars[5]);
      for (const Var each : {vars[2], vars[3]})
        rows.insert(rows.end(), {each >= small[random.below(2)], each <= width});
      INFO(describe(rows), "minimise ", to_string(objective));
      Vars integers(vars.begin(), vars.begin() + 4);
      // Fractional points along a slanted strip need the thin search, also in a closed problem.
      const std::pair thin(&Policy::thin_columns, std::size_t{slant != 0 ? 24U : 0U});
      std::vector<Policy> policies{
          {},
          policy_with({thin}),
          policy_with({thin, {&Policy::float_search_bits, 0}}),
          policy_with({thin, {&Policy::presolve_passes, 0}, {&Policy::exclusion_by_column, 0}})};
      if (shuffle().policy) policies = {*shuffle().policy};
      const std::uint64_t steps = slant != 0 || shuffle().policy ? most_steps : 200'000;
      for (const Policy& policy : policies) {
        random.shuffle(integers);
        Store copy = store;
        const bool is_consistent = copy.tell(rows);
        copy.control().policy = &policy;
        CHECK(describe(is_consistent ? solve(copy, integers, objective, steps) : Optimum()) ==
              describe(best));
      }
    });
    if (runs_usual_seeds()) CHECK(kinds.size() == 3);
  }

  TEST_CASE("waiting constraints between linear bounds [shuffles]") {
    check_against_enumeration(
        150, [](Var x, int reach) { return Constraints{x >= -reach, x <= reach}; });
  }
  TEST_CASE("waiting constraints that are the only bounds [shuffles]") {
    check_against_enumeration(100,
                              [](Var x, int reach) { return Constraints{x * x <= reach * reach}; });
  }

  TEST_CASE("a polynomial in one free integer, far from zero [shuffles]") {
    for_each_seed(30, [](Random& random) {
      Store store(test_control());
      const Var x = store.new_var();
      const Var y = store.new_var();
      const int degree = random.between(2, 6);
      const int lead = random.one_in(4) ? -1 : 1;
      Expr near = lead;
      for (int i = 0; i < degree; ++i) near *= x - Rational(random.between(-30, 30), 3);
      const Integer offset = Integer(random.between(-1000, 1000)) * 1'000'003;
      const bool has_floor = random.one_in(2);
      REQUIRE(store.tell(y == substitute(near, [&](Var) { return x - offset; })));
      if (has_floor) REQUIRE(store.tell(x >= offset - 11));
      INFO(to_string(near), " around ", to_string(offset));
      // Beyond its roots the polynomial is monotone.
      Optimum best;
      for_each_point(
          1, 11, [&](const auto& at) { keep_better(best, {Kind::attained, value_at(near, at)}); });
      if (lead < 0 || (degree % 2 == 1 && !has_floor)) best = {Kind::unbounded};
      CHECK(describe(solve(store, {x}, y)) == describe(best));
    });
  }

  TEST_CASE_FIXTURE(Fixture, "unbounded problems end") {
    CHECK(answer({u == x * x}, -u) == "unbounded");
    CHECK(answer({y == x * (x + 1) / 2}, -y) == "unbounded");
    CHECK(answer({u == x * x, v == u * u}, -v) == "unbounded");
    CHECK(answer({u == x * y, x >= 3 * y, x <= 4 * y}, -u) == "unbounded");
    CHECK(answer({y * y <= x}, -y) == "unbounded");
    CHECK(answer({x * x >= wide * wide}, x) == "unbounded");
    CHECK(answer({x * x == 49 * y * y}, x) == "unbounded");
    CHECK(answer({x >= 1, y >= 1, u >= 0, x * x + y * y == u * u, 4 * x == 3 * y}, -u) ==
          "unbounded");
    CHECK(answer({pow(x, Rational(1, 2)) >= 3}, -x) == "unbounded");
    CHECK(answer({x * u == 1}, x) == "unbounded");
    CHECK(answer({u == x * x / (x + 1)}, -u) == "unbounded");
    CHECK(answer({u == pow(2, x)}, -u) == "unbounded");
    CHECK(answer({u == abs(x) + max(x, y)}, -u) == "unbounded");
    CHECK(answer({u == v * v + x, x >= 0, x <= 1}, -u) == "unbounded");
    CHECK(answer({u == 1 / v + x, v > 0, v <= 1, x >= 0, x <= 1}, -u) == "unbounded");
    CHECK(answer({u <= x + sin(x)}, -u) == "unbounded");
    CHECK(answer({x * x <= 9, x <= y}, -y) == "unbounded");
  }

  TEST_CASE_FIXTURE(Fixture, "problems that only look unbounded have their infimum") {
    CHECK(answer({u == x * x}, u - 2 * wide * x) == "attained " + to_string(-wide * wide));
    CHECK(answer({x * x <= wide * wide}, -x) == "attained " + to_string(-wide));
    CHECK(answer({x * x + y * y <= 1'000'000}, -x - y) == "attained -1414");
    CHECK(answer({u == x * y, x + y == 2 * wide, x >= 0, y >= 0}, -u) ==
          "attained " + to_string(-wide * wide));
    CHECK(answer({u == pow(x - y - 5, 2) + pow(y - 1000, 2)}, u) == "attained 0");
    CHECK(answer({u == x * x, v == pow(u - 50, 2)}, v) == "attained 1");
    CHECK(answer({u == abs(x - wide)}, 2 * u - x) == "attained " + to_string(-wide));
    CHECK(answer({pow(2, x) <= 1000, x <= wide}, -x) == "attained -9");
    CHECK(answer({u == pow(v - 3, 2), 2 * v == x}, u) == "attained 0");
    CHECK(answer({u == pow(v - x, 2), x >= 0, x <= 3}, u) == "attained 0");
    CHECK(answer({u == y * y, x * x <= 2000, x <= y}, -x) == "attained -44");
    CHECK(answer({u == x * x + x * y + y * y}, u - 30 * x) == "attained -300");
    CHECK(answer({pow(x, Rational(1, 2)) <= 100}, -x) == "attained -10000");
    CHECK(answer({pow(x, Rational(3, 2)) >= 1000}, x) == "attained 100");
    CHECK(answer({u > x * x - 5 * x}, u) == "approached -6");
  }

  TEST_CASE_FIXTURE(Fixture, "a search that cannot decide runs until it is stopped") {
    REQUIRE(store.tell(x * x == 2 * y * y + 3));  // It has no solution modulo 8.
    CHECK_THROWS_AS(solve(store, {x, y}, x, 200'000), TooManySteps);
  }
}

}  // namespace integer_ranges
