// Hulls, projections and the Polyhedron value on random input, against PPL.
#include "harness.hpp"

#if CLPQ_HAVE_PPL

#include "support/answer_check.hpp"
#include "support/library.hpp"
#include "support/ppl_peer.hpp"

namespace {

using model::Random;
using model::System;

model::Flavour some_flavour(Random& random) {
  return {.strict = random.one_in(3), .huge = random.one_in(4)};
}

System some_operand(Random& random, std::size_t variables, const model::Flavour& flavour) {
  return random_system(random, variables, random.below(2 * variables + 4), flavour);
}

std::optional<System> ppl_answer(std::size_t dimension, const std::vector<System>& operands) {
  return ppl_peer::Call({"", dimension, operands, {}}).answer();
}

// A closed answer must also be the same, term for term, whatever the order of the input.
void check_call(Random& random, model::PolyhedronCase input) {
  INFO("dimension ", input.dimension, ": ", to_string(input.operands.front()),
       input.is_hull() ? " and " + to_string(input.operands.back()) : "");
  const auto found = model::LibraryCall(input).answer();
  REQUIRE(answer_fault(found, ppl_answer(input.dimension, input.operands)) == "");
  if (!found || !is_closed(*found)) return;
  for (System& operand : input.operands) random.shuffle(operand);
  random.shuffle(input.operands);
  REQUIRE(to_string(model::LibraryCall(input).answer().value()) == to_string(*found));
}

clpq::Polyhedron polyhedron(const System& system, std::size_t dimension) {
  return {model::names(dimension), to_library(system, model::names(dimension))};
}

std::string fault(const clpq::Polyhedron& found, const std::optional<System>& expected) {
  if (found.is_empty()) return model::answer_fault(std::nullopt, expected);
  return answer_fault(model::from_library(found.constraints(), model::names(found.dimension())),
                      expected);
}

// Two polyhedra that often share faces, or lie one within the other.
struct Neighbours {
  Neighbours(Random& random, const model::Flavour& flavour)
      : dimension(1 + random.below(4)), first(some_operand(random, dimension, flavour)) {
    for (model::Row row : first) {
      if (random.one_in(4)) row.form.constant += random.between(-2, 1);
      if (!random.one_in(5)) second.push_back(row);
    }
    if (random.one_in(3)) second.push_back(random_row(random, dimension, flavour, first));
    if (random.one_in(5)) second = some_operand(random, dimension, flavour);
  }

  std::size_t dimension;
  System first;
  System second;
};

}  // namespace

TEST_SUITE("ppl") {
  TEST_CASE("projections") {
    for_each_seed(1000, [](Random& random) {
      const std::size_t dimension = random.below(5);
      const model::Flavour flavour = some_flavour(random);
      const System operand = some_operand(random, dimension + 1 + random.below(4), flavour);
      check_call(random, {"", dimension, {operand}, {}});
    });
  }

  TEST_CASE("hulls") {
    for_each_seed(1000, [](Random& random) {
      model::PolyhedronCase input{"", 1 + random.below(5), {}, {}};
      const model::Flavour flavour = some_flavour(random);
      while (!input.is_hull()) {
        const std::size_t hidden = random.one_in(4) ? 2 : 0;
        input.operands.push_back(some_operand(random, input.dimension + hidden, flavour));
      }
      check_call(random, input);
    });
  }

  TEST_CASE("inclusion, equality, meet and join") {
    for_each_seed(500, [](Random& random) {
      const auto [dimension, first, second] = Neighbours(random, some_flavour(random));
      const std::string operands = to_string(first) + " and " + to_string(second);
      INFO(operands);
      const clpq::Polyhedron a = polyhedron(first, dimension);
      const clpq::Polyhedron b = polyhedron(second, dimension);
      const bool within = ppl_peer::includes(second, first, dimension);
      const bool around = ppl_peer::includes(first, second, dimension);
      REQUIRE(b.includes(a) == within);
      REQUIRE(a.includes(b) == around);
      REQUIRE((a == b) == (within && around));
      REQUIRE(fault(a, ppl_answer(dimension, {first})) == "");
      REQUIRE(fault(a.meet(b), ppl_answer(dimension, {first + second})) == "");
      REQUIRE(fault(a.join(b), ppl_answer(dimension, {first, second})) == "");
    });
  }

  TEST_CASE("widening") {
    for_each_seed(500, [](Random& random) {
      const auto [dimension, first, second] = Neighbours(random, {.huge = random.one_in(4)});
      const std::string operands = to_string(first) + " and " + to_string(second);
      INFO(operands);
      auto expected = ppl_answer(dimension, {first, second});
      if (expected) expected = ppl_peer::widen(first, *expected, dimension);
      REQUIRE(fault(polyhedron(first, dimension).widen(polyhedron(second, dimension)), expected) ==
              "");
    });
  }

  TEST_CASE("projecting and renaming a polyhedron") {
    for_each_seed(300, [](Random& random) {
      const std::size_t dimension = 1 + random.below(5);
      const System system = some_operand(random, dimension, some_flavour(random));
      INFO(to_string(system));
      const clpq::Polyhedron original = polyhedron(system, dimension);
      clpq::Vars chosen = model::names(dimension + 2);
      random.shuffle(chosen);
      const clpq::Vars images(chosen.begin(), chosen.end() - 2);
      const System moved =
          model::from_library(to_library(system, images), model::names(dimension + 2));
      const clpq::Polyhedron renamed = original.rename(images, dimension + 2);
      REQUIRE(fault(renamed, ppl_answer(dimension + 2, {moved})) == "");
      const clpq::Vars kept(images.begin(), images.end() - random.between(0, 1));
      REQUIRE(fault(renamed.project(kept), ppl_answer(kept.size(), {system})) == "");
    });
  }
}

#else

TEST_SUITE("ppl") {
  TEST_CASE("against PPL") { skip("PPL is absent"); }
}

#endif
