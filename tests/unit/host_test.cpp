// Ordinary C++ that a host may write, and calls that must heed a deadline.
#include <algorithm>

#include "text.hpp"

using namespace clpq;

namespace {

// Counts the chances that a call has to stop.
struct Chances {
  std::uint64_t count = 0;
  Control control{.progress = [this](const Progress&) { ++count; }, .progress_interval = 1};
};

const Control expired{.deadline = std::chrono::steady_clock::time_point()};

}  // namespace

TEST_SUITE("host") {
  // AddressSanitizer sees a read of freed memory. The numbers are too long for a word.
  TEST_CASE("accessors are safe on temporaries") {
    const Rational big("100000000000000000000000000001/7");
    const Constraint c = big * x + 2 * y + 3 * z + 4 * Var(3) + abs(x - big) <= big;
    Rational total;
    for (const Term& term : c.lhs().terms()) total += term.coefficient;
    for (const Term& term : c.lhs().terms().subspan(1)) total += term.coefficient;
    for (const NonlinearTerm& term : c.lhs().nonlinear_terms()) total += term.coefficient();
    for (const Expr& argument : abs(x + 5).nonlinear_terms()[0].arguments())
      total += argument.constant();
    for (const Term& term : (x <= y).expr().terms()) total += term.coefficient;
    CHECK(total == big + 9 + 9 + 1 + 5);
    const Rational& constant = c.rhs().constant();
    const Integer& numerator = c.rhs().constant().numerator();
    const Rational& coefficient = (big * abs(x)).nonlinear_terms().front().coefficient();
    CHECK((constant == big && coefficient == big && numerator == big.numerator()));

    std::string hull;
    const Polyhedron p({x}, {x == 0});
    for (const auto& each : p.join(Polyhedron({x}, {x == 2})).constraints())
      hull += to_string(each);
    CHECK(hull == "X0>=0X0=<2");
    const auto told = [] {
      Store store;
      REQUIRE(store.tell(store.new_var() == 1));
      return store;
    };
    const auto ground = told().newly_ground();
    const Limits& limits = told().control().limits;
    CHECK((ground[0].index() == 0 && limits.number_bits == Limits().number_bits));
  }

  TEST_CASE("a temporary's terms still serve as a span") {
    const auto length = []<class T>(std::span<const T> items) { return items.size(); };
    CHECK(length((x + y).terms()) == 2);
    CHECK((x + y).terms().first<1>().size_bytes() == sizeof(Term));
    CHECK(std::ranges::find((x + 3 * y).terms(), 3, &Term::coefficient)->var.index() == 1);
  }

  TEST_CASE("shared parts are walked once") {
    const auto squared = [](Expr e) {
      for (int round = 0; round < 200; ++round) e = e * e;
      return e;
    };
    CHECK(identical(substitute(squared(x), [](Var) { return y; }), squared(y)));
    CHECK(variables(squared(x + y)).size() == 2);
    Store store;
    Renaming copy(store);
    REQUIRE(store.tell({copy(squared(x) == 1), copy(x <= 0), copy(y == 1 / squared(x))}));
    CHECK(store.value(copy(x)) == -1);
  }

  TEST_CASE("long numbers count as work") {
    Chances chances;
    Store store(chances.control);
    std::vector<Term> terms;
    terms.reserve(3000);
    for (int i = 0; i < 3000; ++i) terms.push_back({Rational(1, 100000 + i), store.new_var()});
    REQUIRE(store.tell(Expr(terms, 0) >= 1));
    CHECK(chances.count > 2 * terms.size());
  }

  TEST_CASE("ordering costs what the new list reaches") {
    Chances chances;
    Store store(chances.control);
    const Vars xs = store.new_vars(2000);
    for (std::size_t i = 1000; i < 2000; ++i) store.ordering({xs[i - 1], xs[i]});
    for (std::size_t i = 999; i > 0; --i) store.ordering({xs[i - 1], xs[i]});
    CHECK(chances.count < 50 * xs.size());
    CHECK_THROWS_AS(store.ordering({xs.back(), xs.front()}), CyclicOrdering);
    store.control() = expired;
    CHECK_THROWS_AS(store.ordering(xs), DeadlineExceeded);
  }

  TEST_CASE("a Control bounds the conversion that a polyhedron has put off") {
    static_assert(noexcept(std::declval<const Polyhedron&>().constraints()));
    // Points of a parabola, which are all vertices.
    Generators corners;
    for (int i = 0; i < 300; ++i) corners.vertices.push_back({i, i * i});
    const auto fresh = [&] { return Polyhedron::from_generators(2, corners); };

    const Polyhedron polygon = fresh();
    CHECK_THROWS_AS(polygon.prepare(expired), DeadlineExceeded);
    CHECK_THROWS_AS(polygon.prepare({.limits = {.projection_size = 10}}), LimitExceeded);
    Chances conversion;
    Polyhedron(polygon).prepare(conversion.control);
    CHECK(conversion.count >= 300);
    CHECK_NOTHROW(polygon.prepare(expired));
    CHECK(polygon.constraints().size() == 300);

    // No call that takes a Control converts outside it: once stopped, it has left the work undone.
    using Call = std::function<void(const Polyhedron&, const Control&)>;
    const std::vector<Call> calls{
        [&](auto& p, auto& control) { std::ignore = p.equals(polygon, control); },
        [&](auto& p, auto& control) { std::ignore = polygon.equals(p, control); },
        [](auto& p, auto& control) { std::ignore = p.contains({0, 0}, control); },
        [](auto& p, auto& control) { std::ignore = p.inf(x, control); },
        [](auto& p, auto& control) { std::ignore = p.is_bounded(control); },
        [](auto& p, auto& control) { std::ignore = p.affine_dimension(control); },
        [](auto& p, auto& control) { std::ignore = p.minkowski_sum(p, control); },
        [](auto& p, auto& control) { std::ignore = p.assign(x, y, control); },
        [](auto& p, auto& control) { std::ignore = p.preimage(x, y, control); },
        [](auto& p, auto& control) { std::ignore = p.forget({x}, control); },
        [](auto& p, auto& control) { std::ignore = p.project({x}, control); },
        [](auto& p, auto& control) { std::ignore = p.rename({y, x}, 2, control); },
        [](auto& p, auto& control) { std::ignore = p.product(p, control); }};
    for (const Call& call : calls) {
      const Polyhedron p = fresh();
      CHECK_THROWS_AS(call(p, expired), DeadlineExceeded);
      CHECK_THROWS_AS(p.prepare(expired), DeadlineExceeded);
    }
  }

  TEST_CASE("equals takes a Control") {
    const Polyhedron a({x, y}, {x >= 0, y >= 0, x + y > 0});
    const Polyhedron b({x, y}, {x >= 0, y >= 0, x + 2 * y > 0});
    CHECK(a.equals(b));
    CHECK_THROWS_AS(std::ignore = a.equals(Polyhedron({x, y}, {x > 0, y >= 0}), expired),
                    DeadlineExceeded);
  }
}

// A host's first mistakes stay errors, for which the compiler names what to write.
template <class Number>
concept Compares = requires(clpq::Var x, Number number) { 2 * x <= number; };
template <class Name>
concept Labels =
    requires(clpq::Store store, clpq::Var x, Name name) { store.tell_labelled(name, x <= 1); };
static_assert(Compares<int> && !Compares<double> && Labels<clpq::Label> && !Labels<int>);
static_assert(!std::is_convertible_v<clpq::Constraint, bool>);
