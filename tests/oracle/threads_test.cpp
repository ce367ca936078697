// Separate stores on separate threads. CI also runs this under ThreadSanitizer.
#include <array>
#include <thread>

#include "harness.hpp"
#include "support/answer_check.hpp"
#include "support/families.hpp"
#include "support/library.hpp"
#include "support/session.hpp"

namespace {

// Runs work(0) and work(1) at once. Each returns its complaint, if it has one.
template <class Work>
void check_on_two_threads(Work work) {
  std::array<std::string, 2> complaints;
  const auto guarded = [&](std::size_t side) {
    try {
      complaints[side] = work(side);
    } catch (const std::exception& error) {
      complaints[side] = error.what();
    }
  };
  std::thread other(guarded, 1);
  guarded(0);
  other.join();
  for (const std::string& complaint : complaints) CHECK(complaint == "");
}

}  // namespace

TEST_SUITE("threads") {
  TEST_CASE("two stores run random sessions with large numbers") {
    check_on_two_threads([](std::size_t side) {
      const model::BruteForce oracle;
      model::Random random(side);
      for (int round = 0; round < 10; ++round) {
        model::Session session(random, {.strict = true, .disequations = true, .huge = true},
                               oracle);
        for (int step = 0; step < 40; ++step) session.step();
      }
      return "";
    });
  }

  TEST_CASE("two stores compare irrational numbers") {
    check_on_two_threads([](std::size_t side) {
      const clpq::Expr tiny = clpq::Rational(1) / clpq::Rational(side == 0 ? "1e100" : "1e900");
      const clpq::Expr root = clpq::pow(2, clpq::Rational(1, 17));
      return clpq::Store().entailed(sin(100 * root + tiny) != sin(100 * root)) ? "" : "not shown";
    });
  }

  TEST_CASE("two hulls read the same operands") {
    const model::PolyhedronCase input = model::differing_boxes(6);
    const model::LibraryCall call(input);
    check_on_two_threads([&](std::size_t) { return answer_fault(call.answer(), input.expected); });
  }

  TEST_CASE("two threads read a polyhedron that has worked nothing out yet") {
    const clpq::Var x(0);
    const clpq::Var y(1);
    const clpq::Generators corners{.vertices = {{0, 0}, {0, 4}, {4, 0}}};
    const clpq::Polyhedron triangle({x, y}, {x >= 0, y >= 0, x + y <= 4});
    const clpq::Polyhedron tip({x, y}, {x >= 3, y >= 0, x + y <= 4});
    std::vector<clpq::Polyhedron> fresh;
    for (int round = 0; round < 100; ++round) {
      fresh.push_back(clpq::Polyhedron::from_generators(2, corners));
      fresh.emplace_back(clpq::Vars{x, y}, triangle.constraints());
    }
    std::atomic<std::size_t> arrivals = 0;
    check_on_two_threads([&](std::size_t) {
      bool is_right = true;
      for (std::size_t i = 0; i < fresh.size(); ++i) {
        for (++arrivals; arrivals < 2 * (i + 1);) std::this_thread::yield();
        const clpq::Polyhedron& shared = fresh[i];
        is_right = shared.includes(triangle) && triangle.includes(shared) &&
                   shared.join(tip) == triangle && shared.constrain({x >= 3}) == tip &&
                   shared.generators() == corners && shared == triangle && is_right;
      }
      return is_right ? "" : "a wrong answer";
    });
  }

  TEST_CASE("a store and its copy go separate ways, and outlive their threads") {
    const clpq::Rational large("1e40");
    clpq::Store original;
    const clpq::Var x = original.new_var();
    const clpq::Var y = original.new_var();
    const clpq::Var z = original.new_var();
    REQUIRE(original.tell({x * y == z, x + y == large}));
    std::array stores{original, original};
    check_on_two_threads(
        [&](std::size_t side) { return stores[side].tell(x == side) ? "" : "no"; });
    CHECK(stores[0].value(z) == clpq::Rational(0));
    CHECK(stores[1].value(z) == large - 1);
  }

  TEST_CASE("one thread cancels the hull that another computes") {
    const model::LibraryCall call(model::cross_polytope(8));
    std::atomic<bool> started = false;
    std::atomic<bool> cancel = false;
    std::thread canceller([&] {
      while (!started) std::this_thread::yield();
      cancel = true;
    });
    const auto wait_for_cancel = [&](const clpq::Progress&) {
      started = true;
      while (!cancel) std::this_thread::yield();
    };
    CHECK_THROWS_AS(
        call.run({.cancel = &cancel, .progress = wait_for_cancel, .progress_interval = 1}),
        clpq::Cancelled);
    started = true;
    canceller.join();
  }
}
