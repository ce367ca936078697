// Projections with many disequations on hidden variables, judged point by point on a grid.
#include "harness.hpp"
#include "solver/src/policy/policy.hpp"
#include "support/library.hpp"
#include "support/oracle.hpp"

namespace {

// Each hidden variable lies between two forms of the targets. Where those meet, the variable is
// pinned, and a disequation can remove a point that is no vertex.
model::System pinching_system(model::Random& random, std::size_t targets, std::size_t hidden) {
  using model::Sign;
  const auto small_form = [&](std::size_t variables) {
    model::Form form{{}, random.between(-2, 2)};
    for (int terms = random.between(0, 2); terms > 0; --terms)
      form.add_term(random.below(variables), random.one_in(4) ? -1 : 1);
    return form;
  };
  const auto inequality = [&] { return random.one_in(8) ? Sign::negative : Sign::nonpositive; };
  model::System system;
  for (std::size_t z = targets; z < targets + hidden; ++z) {
    system.push_back({small_form(z) - model::variable(z), inequality()});
    system.push_back({model::variable(z) - small_form(z), inequality()});
  }
  for (std::size_t x = 0; x < targets; ++x) {
    if (random.one_in(2)) system.push_back({-model::variable(x) - 2, inequality()});
    if (random.one_in(2)) system.push_back({model::variable(x) - 2, inequality()});
  }
  for (int count = random.between(1, 7); count > 0; --count) {
    const model::Form other = small_form(random.one_in(2) ? targets + hidden : targets);
    system.push_back({model::variable(targets + random.below(hidden)) - other, Sign::nonzero});
  }
  return system;
}

void compare_on_grid(const model::System& system, const model::System& answer,
                     std::size_t targets) {
  constexpr int side = 7;
  const model::BruteForce oracle;
  for (int code = 0; code < (targets == 1 ? side : side * side); ++code) {
    model::System point{{model::variable(0) - (code % side - side / 2), model::Sign::zero}};
    if (targets > 1)
      point.push_back({model::variable(1) - (code / side - side / 2), model::Sign::zero});
    INFO("at ", to_string(point));
    REQUIRE(oracle.satisfiable(system + point) == oracle.satisfiable(answer + point));
  }
}

}  // namespace

TEST_SUITE("disequations") {
  TEST_CASE("a projection keeps each point that a hidden disequation removes [shuffles]") {
    clpq::Statistics& statistics = shuffle().statistics;
    clpq::detail::Policy policy;
    for_each_seed(120, [&](model::Random& random) {
      policy.fibre_test_disequations.value = random.one_in(2) ? 1 : 4;
      const std::size_t targets = random.one_in(4) ? 1 : 2;
      const std::size_t hidden = 1 + random.below(2);
      const model::System system = pinching_system(random, targets, hidden);
      INFO(to_string(system));
      const clpq::Vars names = model::names(targets);
      const auto answer = clpq::project(names, to_library(system, model::names(targets + hidden)),
                                        {.statistics = &statistics, .policy = &policy});
      REQUIRE(answer.has_value() == model::BruteForce().satisfiable(system));
      if (answer) compare_on_grid(system, model::from_library(*answer, names), targets);
    });
    CHECK(statistics.value("fibre_tests") > 0);
  }
}
