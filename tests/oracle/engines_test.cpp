// The sparse engine on input that misleads doubles or its prime, and on stores of a few dozen
// variables, where the exact tableau is its judge.
#include <clpq/clpq.hpp>

#include "harness.hpp"
#include "solver/src/lp/factor/fields.hpp"

namespace {

using clpq::Expr;
using clpq::Rational;
using clpq::Vars;
using Kind = clpq::Optimum::Kind;

// The same calls on both engines.
class Twins {
 public:
  explicit Twins(std::size_t variables) : vars_(tableau_.new_vars(variables)), sparse_(tableau_) {
    force(sparse_, EngineChoice::sparse);
  }

  [[nodiscard]] const Vars& vars() const { return vars_; }

  void tell(const clpq::Constraints& constraints) {
    REQUIRE(sparse_.tell(constraints) == tableau_.tell(constraints));
    REQUIRE_NOTHROW(solver_of(sparse_).check());
    for (const clpq::Var x : vars_) REQUIRE(sparse_.value(x) == tableau_.value(x));
  }
  void optimise(const Expr& objective) {
    const clpq::Optimum expected = tableau_.inf(objective);
    const clpq::Optimum found = sparse_.inf(objective, vars_);
    REQUIRE(found.kind == expected.kind);
    REQUIRE(found.value == expected.value);
    if (found.kind != Kind::attained) return;
    clpq::Constraints at_vertex{objective == found.value};
    for (std::size_t i = 0; i < vars_.size(); ++i) at_vertex.push_back(vars_[i] == found.vertex[i]);
    REQUIRE(clpq::Store(tableau_).tell(at_vertex));
  }
  // Tells that the objective is within `gap` of its infimum.
  void squeeze(const Expr& objective, const Rational& gap) {
    const clpq::Optimum least = tableau_.inf(objective);
    if (least.has_value()) tell({objective <= least.value + gap});
  }
  void mark() { marks_.emplace_back(tableau_.mark(), sparse_.mark()); }
  void undo() {
    if (marks_.empty()) return;
    tableau_.undo(marks_.back().first);
    sparse_.undo(marks_.back().second);
    marks_.pop_back();
  }

 private:
  clpq::Store tableau_ = store_on(EngineChoice::tableau);
  Vars vars_;
  clpq::Store sparse_;
  std::vector<std::pair<clpq::Mark, clpq::Mark>> marks_;
};

// Rows on variables that lie near each other, so that neighbourhoods have an outside.
template <class Coefficient>
void run_twins(model::Random& random, std::size_t variables, Coefficient coefficient) {
  Twins twins(variables);
  const auto form = [&] {
    Expr sum;
    const std::size_t first = random.below(variables);
    for (int terms = random.between(1, 4); terms > 0; --terms)
      sum += coefficient() * twins.vars()[(first + random.below(5)) % variables];
    return sum;
  };
  const auto constraint = [&] {
    constexpr std::array relations{clpq::Relation::equal,      clpq::Relation::less_equal,
                                   clpq::Relation::less_equal, clpq::Relation::less_equal,
                                   clpq::Relation::less,       clpq::Relation::not_equal};
    return clpq::Constraint(form() - random.between(-2, 6),
                            relations[random.below(relations.size())]);
  };
  for (const clpq::Var x : twins.vars()) {
    if (!random.one_in(4)) twins.tell({x >= -random.between(0, 3), x <= random.between(1, 9)});
  }
  const std::array gaps{Rational(0), Rational(0), Rational("1e-30"), Rational("-1e-30"),
                        Rational("1e-6")};
  for (std::size_t step = 0; step < 3 * variables; ++step) {
    switch (random.below(12)) {
      case 0: twins.mark(); break;
      case 1: twins.undo(); break;
      case 2: twins.optimise(form() + form()); break;
      case 3: twins.squeeze(form() + form(), gaps[random.below(gaps.size())]); break;
      case 4: twins.tell({constraint(), constraint(), constraint()}); break;
      default: twins.tell({constraint()});
    }
  }
}

EngineChoice each_engine() {
  EngineChoice engine = EngineChoice::sparse;
  SUBCASE("sparse") {}
  SUBCASE("tableau") { engine = EngineChoice::tableau; }
  return engine;
}

}  // namespace

TEST_SUITE("engines") {
  TEST_CASE("random sparse stores [shuffles]") {
    for_each_seed(60, [](model::Random& random) {
      const int largest = random.one_in(2) ? 1 : 30;
      run_twins(random, 10 + random.below(50), [&] { return random.between(-largest, largest); });
    });
  }

  TEST_CASE("coefficients that overflow doubles, or differ in their thirtieth digit [shuffles]") {
    const std::array sizes{Rational(1),        Rational(1),           Rational("1e400"),
                           Rational("1e-400"), 1 + Rational("1e-30"), Rational("1e12")};
    for_each_seed(25, [&](model::Random& random) {
      run_twins(random, 5 + random.below(6),
                [&] { return random.between(-2, 2) * sizes[random.below(sizes.size())]; });
    });
  }

  TEST_CASE("coefficients that agree modulo the first primes [shuffles]") {
    const clpq::Integer first = clpq::detail::PrimeField(0).prime();
    const std::array<clpq::Integer, 4> offsets{0, 0, first,
                                               first * clpq::detail::PrimeField(1).prime()};
    for_each_seed(60, [&](model::Random& random) {
      run_twins(random, 4 + random.below(6),
                [&] { return random.between(-1, 1) + offsets[random.below(offsets.size())]; });
    });
  }

  TEST_CASE("a Hilbert system, as pairs of inequalities") {
    constexpr int order = 16;  // The solution of H*x = 1 then has the sum order^2.
    clpq::Store store = store_on(each_engine());
    const Vars xs = store.new_vars(order);
    std::vector<Expr> rows(order);
    Expr total;
    for (std::size_t i = 0; i < order; ++i) {
      for (std::size_t j = 0; j < order; ++j) rows[i] += xs[j] / Rational(i + j + 1);
      total += xs[i];
      REQUIRE(store.tell(rows[i] <= 1));
    }
    CHECK(store.sup(sum(rows)).value == order);
    CHECK_FALSE(store.tell(sum(rows) > order));
    CHECK_FALSE(store.value(xs[0]));
    REQUIRE(store.tell(sum(rows) >= order));
    CHECK(store.newly_ground().size() == order);
    CHECK(store.simplify(total).constant() == order * order);
  }

  TEST_CASE("bounds 10^-30 apart are no equation") {
    const Rational gap("1e-30");
    clpq::Store store = store_on(each_engine());
    const Vars xs = store.new_vars(3);
    REQUIRE(store.tell({xs[0] + xs[1] >= 2, xs[0] + xs[2] <= 2 + gap, xs[1] <= 1, xs[2] >= 1}));
    CHECK(store.newly_ground().empty());
    CHECK(store.sup(xs[0]).value == 1 + gap);
    CHECK_FALSE(store.tell(xs[1] < 1 - gap));
    REQUIRE(store.tell(xs[1] <= 1 - gap));
    CHECK(store.value(xs[0]) == 1 + gap);
  }

  TEST_CASE("coefficients of 10^400 and 10^-400 cancel") {
    const Rational huge("1e400");
    clpq::Store store = store_on(each_engine());
    const Vars xs = store.new_vars(3);
    REQUIRE(store.tell({xs[0] >= 1, xs[1] >= huge * xs[0] + 1, xs[2] >= xs[1] / huge + xs[0]}));
    CHECK(store.inf(xs[2]).value == 2 + 1 / huge);
    CHECK_FALSE(store.tell(xs[2] <= 2));
    REQUIRE(store.tell(xs[2] <= 2 + 1 / huge));
    CHECK(store.value(xs[1]) == huge + 1);
  }

  TEST_CASE("nearly parallel rows meet far away") {
    const Rational far("1e25");
    clpq::Store store = store_on(each_engine());
    const Vars xs = store.new_vars(2);
    REQUIRE(store.tell({xs[1] >= xs[0] + 1, xs[1] <= (1 + 1 / far) * xs[0]}));
    CHECK(store.inf(xs[0]).value == far);
    CHECK(store.sup(xs[1] - xs[0]).kind == Kind::unbounded);
    CHECK_FALSE(store.tell(xs[0] < far));
  }

  TEST_CASE("only the part whose tableau fills in switches, and an undo takes that back") {
    using clpq::detail::EngineKind;
    clpq::Store store;
    const auto engine_of = [&](clpq::Var x) {
      return solver_of(store).engine_of(clpq::detail::col_of(x));
    };
    const Vars others = store.new_vars(2);
    REQUIRE(store.tell(others[0] <= others[1]));
    const clpq::Mark start = store.mark();
    clpq::Var total = store.new_var();
    for (int i = 0; i < 2000; ++i) {
      const Vars next = store.new_vars(2);
      REQUIRE(store.tell({next[0] >= 0, next[0] <= 1, next[1] == total + next[0], next[1] <= 9}));
      total = next[1];
    }
    CHECK(engine_of(total) == EngineKind::sparse);
    CHECK(engine_of(others[0]) == EngineKind::tableau);
    CHECK(store.sup(total).value == 9);
    store.undo(start);
    CHECK(engine_of(store.new_var()) == EngineKind::tableau);
  }
}
