// The oracles and the answer check are themselves tested, or a fault in one could hide others.
#include "harness.hpp"
#include "support/answer_check.hpp"
#include "support/families.hpp"
#include "support/oracle.hpp"
#include "support/ppl_peer.hpp"
#include "support/z3_peer.hpp"

using model::Sign;
using model::System;

TEST_SUITE("judges") {
  TEST_CASE("the answer check takes any minimal description of the set, and nothing else") {
    const model::Form x = model::variable(0);
    const model::Form y = model::variable(1);
    for (const Sign sign : {Sign::nonpositive, Sign::negative}) {
      const System segment{{x - y, Sign::zero}, {-x}, {x - 1, sign}};
      CHECK(answer_fault(System{{2 * y - 2, sign}, {y - x, Sign::zero}, {-y}}, segment) == "");
      CHECK(answer_fault(without(segment, 1), segment) != "");
      CHECK(answer_fault(segment + System{{x - 2}}, segment) != "");
      CHECK(answer_fault(segment + System{{-y}}, segment) != "");
      CHECK(answer_fault(without(segment, 1) + System{{-x, Sign::negative}}, segment) != "");
      CHECK(model::answer_fault(std::nullopt, segment) != "");
      CHECK(model::answer_fault(segment, std::nullopt) != "");
    }
  }

  TEST_CASE("brute force agrees with Z3") {
#if CLPQ_HAVE_Z3
    const auto z3 = z3_peer::make_oracle();
    const model::BruteForce ours;
    for_each_seed(100, [&](model::Random& random) {
      const model::Flavour flavour{.strict = true, .disequations = true};
      const System system = random_system(random, 3, 5, flavour);
      const System narrower = system + System{random_row(random, 3, flavour, system)};
      INFO(to_string(narrower));
      REQUIRE(ours.satisfiable(narrower) == z3->satisfiable(narrower));
      REQUIRE(ours.same_shadow(system, narrower, 2) == z3->same_shadow(system, narrower, 2));
    });
#else
    skip("Z3 is absent");
#endif
  }

  TEST_CASE("the closed forms of the generated hulls agree with PPL") {
#if CLPQ_HAVE_PPL
    for (std::size_t dimension = 2; dimension <= 7; ++dimension) {
      for (const auto& input :
           {model::cross_polytope(dimension), model::differing_boxes(dimension)}) {
        CHECK(answer_fault(ppl_peer::Call(input).answer(), input.expected) == "");
      }
    }
#else
    skip("PPL is absent");
#endif
  }
}
