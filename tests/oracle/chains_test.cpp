// Long chains of differences, against shortest paths.
#include <clpq/clpq.hpp>

#include "harness.hpp"

namespace {

using model::Random;

// The greatest value of x[j] - x[i], where x[0] is zero. It is kept doubled, less one if strict.
class Distances {
 public:
  explicit Distances(std::size_t count) : table_(count, std::vector<long>(count, far)) {
    for (std::size_t i = 0; i < count; ++i) table_[i][i] = 0;
  }

  bool tell(std::size_t i, std::size_t j, int most, bool strict) {
    const long step = 2 * most - (strict ? 1 : 0);
    if (plus(table_[j][i], step) < 0) return false;
    for (std::vector<long>& row : table_) {
      for (std::size_t k = 0; k < row.size(); ++k) {
        row[k] = std::min(row[k], plus(plus(row[i], step), table_[j][k]));
      }
    }
    return true;
  }
  [[nodiscard]] std::optional<int> most(std::size_t i, std::size_t j) const {
    if (table_[i][j] == far) return std::nullopt;
    return static_cast<int>((table_[i][j] + 1) >> 1);
  }

 private:
  static constexpr long far = 1L << 40;

  static long plus(long a, long b) { return a == far || b == far ? far : a + b + (a & b & 1); }

  std::vector<std::vector<long>> table_;
};

class Chain {
 public:
  // Variable i stands for scales_[i] * x[i], so that the rows have other coefficients than 1.
  Chain(Random& random, std::size_t count) : distances_(count), vars_(store_.new_vars(count)) {
    force(store_, random.one_in(2) ? EngineChoice::sparse : EngineChoice::tableau);
    const bool scaled = random.one_in(3);
    while (scales_.size() < count) scales_.emplace_back(scaled ? random.between(1, 3) : 1);
  }

  void tell(std::size_t i, std::size_t j, int most, bool strict) {
    INFO("x", j, " - x", i, strict ? " < " : " =< ", most);
    count_case();
    const clpq::Expr difference = x(j) - x(i);
    REQUIRE(store_.tell(strict ? difference < most : difference <= most) ==
            distances_.tell(i, j, most, strict));
    for (std::size_t k = 1; k < vars_.size(); ++k) {
      const auto high = distances_.most(0, k);
      const auto low = distances_.most(k, 0);
      const bool is_ground = high && low && *high == -*low;
      REQUIRE(store_.value(vars_[k]) ==
              (is_ground ? std::optional(scales_[k] * *high) : std::nullopt));
    }
  }

  // Mostly at or near the point where it closes a cycle.
  void tell_shortcut(Random& random) {
    const auto end = [&] { return random.one_in(3) ? 0 : random.below(vars_.size()); };
    const std::size_t i = end();
    const std::size_t j = end();
    tell(i, j, -distances_.most(j, i).value_or(0) + random.between(-1, 2), random.one_in(8));
    const clpq::Optimum optimum = store_.sup(x(i) - x(j));
    REQUIRE((optimum.has_value() ? std::optional(optimum.value) : std::nullopt) ==
            distances_.most(j, i));
  }

 private:
  [[nodiscard]] clpq::Expr x(std::size_t i) const { return i == 0 ? 0 : vars_[i] / scales_[i]; }

  Distances distances_;
  clpq::Store store_{test_control()};
  clpq::Vars vars_;
  std::vector<clpq::Rational> scales_;
};

}  // namespace

TEST_SUITE("chains") {
  TEST_CASE("chains that are anchored, joined and closed [shuffles]") {
    for_each_seed(150, [](Random& random) {
      const std::size_t count = 12 + random.below(25);
      Chain chain(random, count);
      if (random.one_in(3)) {
        for (std::size_t i = 1; i < count; ++i) {
          chain.tell(i, 0, 0, false);
          chain.tell(0, i, 2 * static_cast<int>(count), false);
        }
      }
      std::vector<std::size_t> links;
      for (std::size_t i = 1; i < count; ++i) links.push_back(i);
      if (random.one_in(2)) random.shuffle(links);
      for (const std::size_t i : links) {
        chain.tell(i, i - 1, random.between(-2, 1), random.one_in(40));
        if (random.one_in(20)) chain.tell_shortcut(random);
      }
      for (int i = 0; i < 5; ++i) chain.tell_shortcut(random);
    });
  }

  TEST_CASE("a long sum is grounded one variable at a time") {
    for_each_seed(4, [](Random& random) {
      clpq::Store store;
      clpq::Vars xs = store.new_vars(3000);
      const clpq::Var total = store.new_var();
      const auto weight = [](clpq::Var x) { return clpq::Rational(1 + x.index() % 3, 2); };
      std::vector<clpq::Expr> addends;
      clpq::Rational greatest;
      for (const clpq::Var x : xs) {
        REQUIRE(store.tell({x >= 0, 3 * x <= 1}));
        addends.push_back(weight(x) * x);
        greatest += weight(x) / 3;
      }
      REQUIRE(store.tell(total == sum(addends)));
      random.shuffle(xs);
      for (const clpq::Var x : std::span(xs).subspan(random.one_in(2) ? 1500 : 3)) {
        REQUIRE(store.tell(x == 0));
        greatest -= weight(x) / 3;
      }
      CHECK_FALSE(store.tell(total > greatest));
      REQUIRE(store.tell(total >= greatest));
      CHECK(store.value(xs[0]) == clpq::Rational(1, 3));
    });
  }

  TEST_CASE("closing a chain of 20,000 implies every link") {
    clpq::Store store;
    const clpq::Vars xs = store.new_vars(20'001);
    for (std::size_t i = 1; i < xs.size(); ++i) std::ignore = store.tell(xs[i - 1] + 1 <= xs[i]);
    CHECK(store.dump({xs.front(), xs.back()}) ==
          clpq::Constraints{xs.front() - xs.back() <= -20'000});
    CHECK(store.entailed(xs.front() < xs.back()));
    CHECK(store.inf(2 * xs.back() - 2 * xs[10]).value == 39'980);
    CHECK(store.inf(xs.back()).kind == clpq::Optimum::Kind::unbounded);
    REQUIRE(store.tell({xs.back() <= xs.front() + 20'000, xs.front() == 7}));
    CHECK(store.newly_ground().size() == xs.size());
    CHECK(store.value(xs[5000]) == clpq::Rational(5007));
  }
}
