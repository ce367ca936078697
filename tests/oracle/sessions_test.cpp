// Random sequences of every operation on a store; support/session.hpp does the checking.
#include "harness.hpp"
#include "support/session.hpp"
#include "support/z3_peer.hpp"

namespace {

// A quarter of the sessions run as a host's would, and a quarter on the sparse engine alone. The
// rest switch to it at random steps, so that undo and residuate cross the switch.
void run_sessions(std::uint64_t count, const model::Flavour& flavour, const model::Oracle& oracle) {
  for_each_seed(count, [&](model::Random& random) {
    const std::size_t kind = random.below(4);
    model::Session session(random, flavour, oracle);
    session.store().control() = test_control();
    for (int step = 0; step < 40; ++step) {
      if (kind != 0) {
        const bool is_sparse = kind == 1 || random.one_in(6);
        force(session.store(), is_sparse ? EngineChoice::sparse : EngineChoice::tableau);
      }
      REQUIRE_NOTHROW(session.step());
      REQUIRE_NOTHROW(solver_of(session.store()).check());
      count_case();
    }
  });
}

void run_sessions_against_z3([[maybe_unused]] std::uint64_t count,
                             [[maybe_unused]] const model::Flavour& flavour) {
#if CLPQ_HAVE_Z3
  run_sessions(count, flavour, *z3_peer::make_oracle());
#else
  skip("Z3 is absent");
#endif
}

}  // namespace

TEST_SUITE("sessions") {
  TEST_CASE("closed constraints [shuffles]") { run_sessions(150, {}, model::BruteForce()); }

  TEST_CASE("strict bounds [shuffles]") {
    run_sessions(150, {.strict = true}, model::BruteForce());
  }

  TEST_CASE("disequations [shuffles]") {
    run_sessions(150, {.strict = true, .disequations = true}, model::BruteForce());
  }

  TEST_CASE("numbers around the machine word [shuffles]") {
    run_sessions(150, {.strict = true, .disequations = true, .huge = true}, model::BruteForce());
  }
}

TEST_SUITE("z3") {
  TEST_CASE("small numbers against Z3") {
    run_sessions_against_z3(60, {.strict = true, .disequations = true});
  }

  TEST_CASE("numbers around the machine word against Z3") {
    run_sessions_against_z3(30, {.strict = true, .disequations = true, .huge = true});
  }
}
