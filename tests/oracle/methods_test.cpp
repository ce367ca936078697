// Every method of projection, forced in turn, must give the same canonical answer.
#include "harness.hpp"
#include "store/src/state/store_state.hpp"
#include "support/library.hpp"

namespace {

using clpq::detail::Method;
using model::Random;

void check_methods(const clpq::Constraints& constraints, std::size_t dimension,
                   std::initializer_list<Method> methods) {
  clpq::Store store;
  clpq::Renaming copy(store);
  clpq::Vars targets = copy(model::names(dimension));
  if (!store.tell(copy(constraints))) return;
  std::erase_if(targets, [&](clpq::Var x) { return store.value(x).has_value(); });
  const clpq::Constraints expected = store.dump(targets);
  for (const Method method : methods) {
    INFO("method ", static_cast<int>(method));
    REQUIRE(clpq::detail::StoreState::of(store).dump(targets, targets, method) == expected);
  }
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
      check_methods(model::to_library(system, model::names(variables)), dimension,
                    {Method::fourier_motzkin, Method::double_description, Method::generators,
                     Method::vertex_growth, Method::automatic});
    });
  }

  TEST_CASE("polytopes with hundreds of vertices") {
    for_each_seed(40, [](Random& random) {
      const std::size_t variables = 5 + random.below(3);
      const int largest = random.one_in(2) ? 1 : random.between(2, 9);
      check_methods(polytope(random, variables, 3 * variables, variables, largest),
                    2 + random.below(2),
                    {Method::double_description, Method::generators, Method::vertex_growth});
    });
  }

  TEST_CASE("long sums of bounded variables") {
    for_each_seed(30, [](Random& random) {
      const clpq::Vars xs = model::names(40);
      clpq::Expr total = xs[0] - xs[1];
      clpq::Constraints constraints{xs[1] <= xs[2] + xs[3]};
      for (const clpq::Var x : std::span(xs).subspan(2)) {
        total += random.between(-3, 3) * x;
        for (int i = 0; i < 2 && !random.one_in(100); ++i) {
          constraints.push_back(2 * x >= random.between(-5, -1));
          constraints.push_back(3 * x <= random.between(0, 5));
        }
      }
      constraints.push_back(random.one_in(2) ? total == 1 : total <= 1);
      check_methods(constraints, 2, {Method::vertex_growth});
    });
  }

  TEST_CASE("sparse polytopes") {
    for_each_seed(40, [](Random& random) {
      const std::size_t variables = 6 + random.below(3);
      check_methods(polytope(random, variables, 5 * variables, 2, 2), 3 + random.below(3),
                    {Method::fourier_motzkin, Method::double_description, Method::generators});
    });
  }
}
