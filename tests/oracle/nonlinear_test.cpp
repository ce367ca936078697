// Waiting constraints against plain evaluation: once every variable has a value, the store must
// have failed just when some constraint is false there, in whatever order it learnt things.
#include <algorithm>
#include <array>
#include <set>

#include "harness.hpp"
#include "support/library.hpp"

namespace {

using model::Random;
using Point = std::vector<mpq_class>;
// Nothing after a division by zero.
using Value = std::optional<mpq_class>;

constexpr std::size_t variable_count = 3;

// An expression, and its values at two points.
struct Sample {
  clpq::Expr expr;
  std::array<Value, 2> values;
};

template <class Evaluate>
Sample combine(clpq::Expr expr, const Sample& a, const Sample& b, Evaluate evaluate) {
  Sample result{std::move(expr), {}};
  for (std::size_t i = 0; i < 2; ++i) {
    if (a.values[i] && b.values[i]) result.values[i] = evaluate(*a.values[i], *b.values[i]);
  }
  return result;
}

class Problem {
 public:
  explicit Problem(Random& random, EngineChoice engine = EngineChoice::automatic)
      : store(store_on(engine)), random_(random) {
    for (Point& point : points_) {
      while (point.size() < variable_count) point.push_back(model::random_number(random, {}));
    }
    if (random.one_in(2)) points_[0][1] = points_[0][0];
    for (int count = random.between(1, 3); count > 0; --count) add_constraint();
  }

  // x = value for each variable.
  clpq::Constraints bindings(std::size_t point) const {
    clpq::Constraints result;
    for (std::size_t i = 0; i < variable_count; ++i) {
      result.push_back(vars[i] == model::to_library(points_[point][i]));
    }
    return result;
  }

  // Some bindings, aliases and bounds that hold at the first point.
  clpq::Constraints hints() const {
    clpq::Constraints result;
    if (points_[0][0] == points_[0][1]) result = {vars[0] <= vars[1], vars[0] >= vars[1]};
    for (std::size_t i = 0; i < variable_count; ++i) {
      const clpq::Rational value = model::to_library(points_[0][i]);
      if (random_.one_in(2)) result.push_back(vars[i] >= value - random_.below(2));
      if (random_.one_in(2)) result.push_back(vars[i] <= value + random_.below(2));
    }
    return result;
  }

  std::string text() const {
    std::string result;
    for (const auto& list : {constraints, bindings(0), bindings(1)}) {
      for (const clpq::Constraint& constraint : list) result += to_string(constraint) + ", ";
      result += "| ";
    }
    return result;
  }

  clpq::Store store;
  clpq::Vars vars = store.new_vars(variable_count);
  clpq::Constraints constraints;
  std::array<bool, 2> holds{true, true};

 private:
  // Tends to hold at the first point.
  void add_constraint() {
    const Sample left = sample(3);
    const auto sign = static_cast<model::Sign>(random_.one_in(2) ? 0 : random_.below(4));
    mpq_class right = left.values[0].value_or(0);
    if (sign != model::Sign::zero || random_.one_in(6)) right += random_.between(0, 2);
    const model::Row row{model::variable(0) - right, sign};
    constraints.push_back(
        substitute(to_library(row, {vars[0]}), [&](clpq::Var) { return left.expr; }));
    for (std::size_t i = 0; i < 2; ++i) {
      holds[i] = holds[i] && left.values[i] && row.holds_at({*left.values[i]});
    }
  }

  Sample leaf() {
    if (random_.one_in(4)) {
      const mpq_class number = model::random_number(random_, {});
      return {model::to_library(number), {number, number}};
    }
    const std::size_t i = random_.below(variable_count);
    return {vars[i], {points_[0][i], points_[1][i]}};
  }

  Sample sample(int depth) {
    if (depth == 0 || random_.one_in(4)) return leaf();
    using Q = const mpq_class&;
    const Sample a = sample(depth - 1);
    const Sample b = sample(depth - 1);
    const clpq::Expr& x = a.expr;
    const clpq::Expr& y = b.expr;
    switch (random_.below(11)) {
      case 0: return combine(x + y, a, b, [](Q p, Q q) -> Value { return p + q; });
      case 1: return combine(x - y, a, b, [](Q p, Q q) -> Value { return p - q; });
      case 2: return combine(x / y, a, b, [](Q p, Q q) { return q == 0 ? Value() : Value(p / q); });
      case 3: return combine(min(x, y), a, b, [](Q p, Q q) -> Value { return std::min(p, q); });
      case 4: return combine(max(x, y), a, b, [](Q p, Q q) -> Value { return std::max(p, q); });
      case 5: return combine(abs(x), a, a, [](Q p, Q) -> Value { return abs(p); });
      case 6: return combine(pow(x, 2), a, a, [](Q p, Q) -> Value { return p * p; });
      case 7: return combine(pow(x, 3), a, a, [](Q p, Q) -> Value { return p * p * p; });
      case 8:
        return combine(pow(x, -1), a, a, [](Q p, Q) { return p == 0 ? Value() : Value(1 / p); });
      default: return combine(x * y, a, b, [](Q p, Q q) -> Value { return p * q; });
    }
  }

  Random& random_;
  std::array<Point, 2> points_;
};

bool tell_in_any_order(clpq::Store& store, clpq::Constraints constraints, Random& random) {
  random.shuffle(constraints);
  return std::ranges::all_of(constraints, [&](const auto& each) { return store.tell(each); });
}

// Tells each point in turn, with `more` mixed in, and backtracks.
void check_points(Problem& problem, const clpq::Constraints& more, Random& random) {
  const clpq::Mark start = problem.store.mark();
  for (std::size_t point = 0; point < 2; ++point) {
    clpq::Constraints constraints = problem.bindings(point);
    constraints.insert(constraints.end(), more.begin(), more.end());
    REQUIRE(tell_in_any_order(problem.store, constraints, random) == problem.holds[point]);
    if (problem.holds[point]) REQUIRE(!problem.store.has_waiting());
    problem.store.undo(start);
  }
}

// `extract` gives constraints that must say all that the store says of its free variables.
template <class Extract>
void check_round_trip(Extract extract) {
  for_each_seed(1000, [&](Random& random) {
    Problem problem(random);
    INFO(problem.text());
    const clpq::Mark start = problem.store.mark();
    if (!problem.store.tell(problem.constraints)) {
      REQUIRE((!problem.holds[0] && !problem.holds[1]));
      return;
    }
    clpq::Vars free;
    clpq::Constraints said;
    for (const clpq::Var x : problem.vars) {
      if (const auto value = problem.store.value(x)) {
        said.push_back(x == *value);
      } else {
        free.push_back(x);
      }
    }
    for (const clpq::Constraint& each : extract(problem.store, free, start)) said.push_back(each);
    problem.store.undo(start);
    check_points(problem, said, random);
  });
}

}  // namespace

TEST_SUITE("nonlinear") {
  TEST_CASE("constraints and values in any order [shuffles]") {
    for_each_seed(2000, [](Random& random) {
      Problem problem(random);
      INFO(problem.text());
      check_points(problem, problem.constraints, random);
    });
  }

  TEST_CASE("the tells of a conflict fail by themselves [shuffles]") {
    for_each_seed(1500, [](Random& random) {
      Problem problem(random);
      INFO(problem.text());
      const clpq::Store blank = problem.store;
      clpq::Constraints all = problem.hints();
      for (const auto& more : {problem.constraints, problem.bindings(1)})
        all.insert(all.end(), more.begin(), more.end());
      random.shuffle(all);
      std::size_t told = 0;
      while (told < all.size() && problem.store.tell_labelled(clpq::Label{told}, all[told])) ++told;
      if (told == all.size()) return;
      for (const auto& labels : {problem.store.conflict(), problem.store.minimal_conflict()}) {
        clpq::Constraints blamed;
        for (const clpq::Label label : labels)
          blamed.push_back(all[static_cast<std::size_t>(label)]);
        REQUIRE(!clpq::Store(blank).tell(blamed));
      }
    });
  }

  TEST_CASE("every order ends the same, and keeps a planted solution [shuffles]") {
    for_each_seed(1500, [](Random& random) {
      Problem problem(random, random.one_in(2) ? EngineChoice::tableau : EngineChoice::sparse);
      clpq::Store& store = problem.store;
      clpq::Constraints all = problem.hints();
      all.insert(all.end(), problem.constraints.begin(), problem.constraints.end());
      INFO(problem.text());
      const clpq::Mark start = store.mark();
      std::set<std::string> endings;
      for (int order = 0; order < 4; ++order, store.undo(start)) {
        if (!(order == 0 ? store.tell(all) : tell_in_any_order(store, all, random))) {
          REQUIRE(!problem.holds[0]);
          endings.insert("false");
          continue;
        }
        std::string ending;
        const clpq::Vars copies = store.copy(problem.vars);
        for (std::size_t i = 0; i < variable_count; ++i) {
          const auto value = store.value(problem.vars[i]);
          REQUIRE(store.value(copies[i]) == value);
          ending += value ? to_string(*value) + ' ' : "_ ";
        }
        endings.insert(ending);
        REQUIRE(store.tell(problem.bindings(0)) == problem.holds[0]);
      }
      REQUIRE_MESSAGE(endings.size() == 1, *endings.begin(), "or ", *endings.rbegin());
    });
  }

  TEST_CASE("dump keeps the meaning [shuffles]") {
    check_round_trip(
        [](clpq::Store& store, const clpq::Vars& free, clpq::Mark) { return store.dump(free); });
  }

  TEST_CASE("constraints_on keeps the meaning [shuffles]") {
    check_round_trip([](clpq::Store& store, const clpq::Vars& free, clpq::Mark) {
      return store.constraints_on(free);
    });
  }

  TEST_CASE("residuate keeps the meaning [shuffles]") {
    check_round_trip([](clpq::Store& store, const clpq::Vars&, clpq::Mark start) {
      return store.residuate(start);
    });
  }
}
