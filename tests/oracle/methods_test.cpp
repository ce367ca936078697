// Every method of projection, forced in turn or chosen by a random policy, must give the same
// canonical answer.
#include "solver/src/projection/methods.hpp"
#include "harness.hpp"
#include "support/library.hpp"
#include "support/random_policy.hpp"

namespace {

using clpq::detail::Method;
using model::Random;

const std::initializer_list<Method> every_method{
    Method::local_elimination,    Method::fourier_motzkin, Method::incidence_elimination,
    Method::generator_conversion, Method::vertex_growth,   Method::cone_product};

// Each of `methods` runs under the default policy, and one of them or the race under a random one.
void check_methods(Random& random, const clpq::Constraints& constraints, std::size_t dimension,
                   std::initializer_list<Method> methods) {
  clpq::Store store;
  clpq::Renaming copy(store);
  clpq::Vars targets = copy(model::names(dimension));
  const bool is_consistent = store.tell(copy(constraints));
  const auto drafted = clpq::project(targets, copy(constraints));
  REQUIRE(drafted.has_value() == is_consistent);
  if (!is_consistent) return;
  const auto ground =
      std::erase_if(targets, [&](clpq::Var x) { return store.value(x).has_value(); });
  const clpq::Constraints expected = store.dump(targets);
  REQUIRE(clpq::Constraints(drafted->begin() + static_cast<std::ptrdiff_t>(ground),
                            drafted->end()) == expected);
  const auto check = [&](clpq::detail::Policy policy, Method method) {
    policy.projection_method.value = static_cast<std::size_t>(method);
    INFO(model::to_string(policy));
    store.control().policy = &policy;
    REQUIRE(store.dump(targets) == expected);
    store.control().policy = nullptr;
  };
  std::ignore =
      store.mark();  // The rows now leave the draft, which would do the cheap eliminations itself.
  for (const Method method : methods) check({}, method);
  check(model::random_policy(random),
        random.one_in(2) ? Method::race : methods.begin()[random.below(methods.size())]);
}

// Rows of `terms` variables each, around a point inside. Small coefficients make them degenerate.
clpq::Constraints polytope(Random& random, std::size_t variables, std::size_t rows,
                           std::size_t terms, int largest) {
  clpq::Constraints constraints;
  clpq::Vars xs = model::names(variables);
  while (constraints.size() < rows) {
    random.shuffle(xs);
    clpq::Expr form;
    for (std::size_t i = 0; i < terms; ++i) form += random.between(-largest, largest) * xs[i];
    constraints.push_back(form <= random.between(largest, 2 * largest));
  }
  return constraints;
}

}  // namespace

TEST_SUITE("methods") {
  TEST_CASE("small systems with equalities and huge numbers") {
    for_each_seed(600, [](Random& random) {
      const std::size_t dimension = 1 + random.below(4);
      const std::size_t variables = dimension + random.below(4);
      const model::System system =
          random_system(random, variables, random.below(3 * variables), {.huge = random.one_in(4)});
      INFO(to_string(system));
      check_methods(random, model::to_library(system, model::names(variables)), dimension,
                    every_method);
    });
  }

  TEST_CASE("polytopes with hundreds of vertices") {
    for_each_seed(40, [](Random& random) {
      const std::size_t variables = 5 + random.below(3);
      const int largest = random.one_in(2) ? 1 : random.between(2, 9);
      check_methods(
          random, polytope(random, variables, 3 * variables, variables, largest),
          2 + random.below(2),
          {Method::incidence_elimination, Method::generator_conversion, Method::vertex_growth});
    });
  }

  TEST_CASE("long sums of bounded variables") {
    for_each_seed(30, [](Random& random) {
      const clpq::Vars xs = model::names(40);
      clpq::Expr total = -xs[0];
      clpq::Constraints constraints;
      clpq::Rational least;
      clpq::Rational most;
      for (const clpq::Var x : std::span(xs).subspan(1)) {
        const int factor = random.between(-3, 3);
        const clpq::Rational low(random.between(-5, -1), 2);
        const clpq::Rational high(random.between(0, 5), 3);
        total += factor * x;
        constraints.insert(constraints.end(), {x >= low - 1, x >= low, x <= high});
        least += factor * (factor > 0 ? low : high);
        most += factor * (factor > 0 ? high : low);
      }
      constraints.push_back(total == 0);
      REQUIRE(clpq::project({xs[0]}, constraints) ==
              clpq::Constraints{xs[0] >= least, xs[0] <= most});
    });
  }

  TEST_CASE("many rows in few dimensions") {
    for_each_seed(60, [](Random& random) {
      const std::size_t variables = 2 + random.below(4);
      const int largest = random.one_in(2) ? random.between(1, 3) : 1000;
      clpq::Constraints rows =
          polytope(random, variables, 45 + random.below(30), variables, largest);
      // Shearing leaves the set as it is but for its shape, which doubles cannot follow.
      const clpq::Expr shear = clpq::Rational(random.one_in(3) ? "1e60" : "0") * clpq::Var(1);
      const bool is_open = random.one_in(3);
      if (random.one_in(4))
        std::erase_if(rows,
                      [](const auto& row) { return row.expr().coefficient(clpq::Var(0)) > 0; });
      for (clpq::Constraint& row : rows) {
        row = substitute(row,
                         [&](clpq::Var x) { return x.index() == 0 ? x + shear : clpq::Expr(x); });
        if (is_open && random.one_in(2)) row = {row.expr(), clpq::Relation::less};
      }
      check_methods(random, rows, variables - (is_open ? 0 : random.below(2)), every_method);
    });
  }

  TEST_CASE("sets of points, rays and lines") {
    for_each_seed(150, [](Random& random) {
      const std::size_t dimension = 1 + random.below(4);
      const bool is_large = dimension <= 3 && random.one_in(8);
      const clpq::Vars weights = model::names(is_large ? 50 : 2 + random.below(9), dimension);
      const int largest = random.between(1, 4);
      const clpq::Rational unit(random.one_in(4) ? "1e60" : "1");
      clpq::Constraints rows;
      clpq::Expr total;
      for (const clpq::Var weight : weights) {
        if (!random.one_in(40)) rows.push_back((random.one_in(15) ? -1 : 1) * weight >= 0);
        if (random.one_in(20)) rows.push_back(random.between(-2, 2) * weight >= 0);
        if (random.one_in(30)) rows.push_back(random.between(1, 2) * weight <= 1);
        if (!random.one_in(10)) total += (random.one_in(40) ? -1 : 1) * weight;
      }
      if (!random.one_in(5)) rows.push_back(total == 1);
      for (const clpq::Var x : model::names(dimension)) {
        clpq::Expr sum = random.between(-1, 1);
        for (const clpq::Var weight : weights)
          sum += (random.between(0, largest) * unit + random.below(2)) * weight;
        rows.push_back(x == sum);
        if (random.one_in(10)) rows.push_back(x >= 1);
      }
      check_methods(random, rows, dimension,
                    {Method::cone_product, Method::generator_conversion, Method::vertex_growth});
    });
  }

  TEST_CASE("bounded chains") {
    for_each_seed(60, [](Random& random) {
      const clpq::Vars xs = model::names(9);
      const clpq::Rational tiny(random.one_in(3) ? "1e-100" : "0");
      clpq::Constraints rows;
      for (std::size_t i = 0; i < xs.size(); ++i) {
        rows.push_back(xs[i] >= random.between(0, 3) + random.between(0, 1) * tiny);
        rows.push_back(xs[i] <= random.between(9, 12) + random.between(0, 1) * tiny);
        if (i > 0)
          rows.push_back(xs[i] >=
                         xs[i - 1 - random.below(std::min<std::size_t>(i, 2))] + random.below(2));
      }
      check_methods(random, rows, xs.size(),
                    {Method::fourier_motzkin, Method::incidence_elimination});
    });
  }

  TEST_CASE("a bound of many digits beside a row that gives a weaker one") {
    const clpq::Vars xs = model::names(30);
    const clpq::Rational tiny("1e-100");
    clpq::Constraints rows{xs[0] <= tiny, xs[0] >= -5};
    for (std::size_t i = 1; i < xs.size(); ++i)
      rows.insert(rows.end(), {xs[i] >= 0, xs[i] <= 2, xs[i - 1] + xs[i] <= (i > 1 ? 3 : 2)});
    const clpq::Constraints answer = clpq::project(xs, rows).value();
    REQUIRE(std::ranges::count(answer, xs[0] <= tiny) == 1);
  }

  TEST_CASE("bands, with a variable that ties distant rows together") {
    for_each_seed(60, [](Random& random) {
      clpq::Vars xs = model::names(16 + random.below(10));
      random.shuffle(xs);
      const clpq::Rational unit(random.one_in(5) ? "1e60" : "1");
      const bool is_open = random.one_in(4);
      clpq::Constraints rows;
      for (std::size_t i = 1; i < xs.size(); ++i) {
        if (!random.one_in(8)) rows.push_back(xs[i] >= -random.between(0, 3));
        if (!random.one_in(8)) rows.push_back(xs[i] <= random.between(1, 3));
        for (std::size_t count = 1 + random.below(4); count-- > 0;) {
          clpq::Expr form = (random.between(-2, 2) * unit + random.below(2)) * xs[i] +
                            random.between(-2, 2) * unit * xs[i - 1];
          if (random.one_in(6)) form += unit * xs[random.one_in(2) || i < 2 ? 0 : i - 2];
          const clpq::Rational limit = random.between(1, 3) * unit;
          rows.push_back(random.one_in(30)             ? form == 0
                         : is_open && random.one_in(4) ? form < limit + 1
                                                       : form <= limit);
        }
      }
      check_methods(random, rows, 1 + random.below(5),
                    {Method::local_elimination, Method::fourier_motzkin});
    });
  }

  // Only project's own store keeps a draft this wide.
  TEST_CASE("wide chains with equations, tight cycles and long sums") {
    for_each_seed(80, [](Random& random) {
      clpq::Vars xs = model::names(130 + random.below(60));
      random.shuffle(xs);
      clpq::Constraints rows;
      clpq::Expr total;
      for (std::size_t i = 1; i < xs.size(); ++i) {
        const clpq::Expr step = xs[i] - random.between(1, random.one_in(20) ? 2 : 1) * xs[i - 1];
        rows.push_back(random.one_in(6) ? step == 0 : random.one_in(200) ? step > 0 : step >= 0);
        if (random.one_in(3)) rows.push_back(xs[i] >= -random.between(0, 3));
        if (random.one_in(25)) rows.push_back(xs[i] <= xs[i - std::min(i, 1 + random.below(4))]);
        if (random.one_in(150)) rows.push_back(xs[i] <= random.between(-1, 2));
        total += xs[i];
      }
      if (random.one_in(3)) rows.push_back(total <= random.between(-1, 5));
      random.shuffle(rows);
      check_methods(random, rows, 1 + random.below(3), {Method::vertex_growth});
    });
  }

  TEST_CASE("one long sum of weights with lower bounds") {
    for_each_seed(40, [](Random& random) {
      const clpq::Vars xs = model::names(140);
      clpq::Constraints rows;
      clpq::Expr sum;
      for (const clpq::Var x : xs) {
        const int factor = random.between(1, 3);
        const int least = random.between(-2, 2);
        rows.push_back(random.between(1, random.one_in(20) ? 2 : 1) * (x - least) >= 0);
        sum += factor * (x - least);
      }
      rows.emplace_back(sum - random.between(-1, 1),
                        random.one_in(2) ? clpq::Relation::equal : clpq::Relation::less_equal);
      check_methods(random, rows, 2, {Method::vertex_growth});
    });
  }

  TEST_CASE("sparse polytopes") {
    for_each_seed(40, [](Random& random) {
      const std::size_t variables = 6 + random.below(3);
      check_methods(
          random, polytope(random, variables, 5 * variables, 2, 2), 3 + random.below(3),
          {Method::fourier_motzkin, Method::incidence_elimination, Method::generator_conversion});
    });
  }
}
