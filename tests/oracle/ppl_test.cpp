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

// Dense rows that hold at the origin. Small coefficients make them degenerate.
System around_origin(Random& random, std::size_t variables, std::size_t rows, int largest) {
  System system(rows);
  for (model::Row& row : system) {
    for (std::size_t i = 0; i < variables; ++i)
      row.form.add_term(i, random.between(-largest, largest));
    row.form.constant = -random.between(largest, largest + 1);
  }
  return system;
}

// Adds a random number of about this length to each coefficient, scaled to change it by under 1/8.
void lengthen(Random& random, System& system, unsigned bits) {
  for (model::Row& row : system) {
    row.form = mpq_class(mpz_class(8) << bits) * row.form;
    for (auto& [variable, coefficient] : row.form.terms) {
      mpz_class noise = 0;
      for (unsigned i = 0; i < bits; ++i) noise = 2 * noise + random.between(0, 1);
      coefficient += noise;
    }
  }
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

  TEST_CASE("hulls of operands with many rows") {
    for_each_seed(60, [](Random& random) {
      model::PolyhedronCase input{"", 2 + random.below(3), {}, {}};
      while (!input.is_hull()) {
        const int largest = random.one_in(2) ? random.between(1, 3) : 50;
        System operand = around_origin(random, input.dimension, 25 + random.below(40), largest);
        if (!input.operands.empty() && random.one_in(3)) operand = input.operands.front();
        const int shift = random.between(0, 3);
        for (model::Row& row : operand) row.form.constant += shift * row.form.coefficient(1);
        if (random.one_in(5))
          std::erase_if(operand, [](const model::Row& row) { return row.form.coefficient(0) > 0; });
        if (random.one_in(10))
          std::erase_if(operand,
                        [](const model::Row& row) { return row.form.coefficient(0) != 0; });
        if (random.one_in(8)) operand.push_back({model::variable(0), model::Sign::zero});
        if (input.dimension < 4 && random.one_in(4)) lengthen(random, operand, 40);
        input.operands.push_back(operand);
      }
      check_call(random, input);
    });
  }

  TEST_CASE("hulls of sparse operands that share most rows") {
    for_each_seed(80, [](Random& random) {
      model::PolyhedronCase input{"", 7 + random.below(2), {{}, {}}, {}};
      const mpq_class unit(random.one_in(4) ? mpz_class(1) << 40 : mpz_class(1));
      const auto add = [&](model::Row row) {
        for (System& operand : input.operands) {
          row.form.constant -= unit * random.between(0, random.one_in(12) ? 3 : 0);
          if (!random.one_in(30)) operand.push_back(row);
        }
      };
      for (std::size_t i = 0; i < input.dimension; ++i) {
        for (const int sign : {-1, 1}) {
          model::Row row;
          row.form.add_term(i, sign);
          row.form.constant = -unit * random.between(0, 3);
          if (!random.one_in(6)) add(row);
          if (i == 0 || random.one_in(2)) continue;
          row.form.add_term(random.one_in(4) ? 0 : i - 1, random.between(-2, 2));
          add(row);
        }
      }
      check_call(random, input);
    });
  }

  TEST_CASE("numbers of every length up to the longest buffer") {
    for_each_seed(120, [](Random& random) {
      const std::size_t dimension = 2 + random.below(2);
      const auto bits = static_cast<unsigned>(random.below(random.one_in(6) ? 250 : 70) *
                                              (random.one_in(8) ? 5 : 1));
      model::PolyhedronCase input{"", dimension, {}, {}};
      for (std::size_t operands = 1 + random.below(2), i = 0; i < operands; ++i) {
        const std::size_t variables = dimension + (operands == 1 ? 2 : 0);
        lengthen(
            random,
            input.operands.emplace_back(around_origin(random, variables, 2 * variables + 1, 3)),
            bits);
      }
      check_call(random, input);
    });
  }

  // The last row opposes a positive sum of others, so it leaves nothing, a face, or a thin slice.
  TEST_CASE("dense systems at the edge of being empty") {
    for_each_seed(200, [](Random& random) {
      const std::size_t variables = 4 + random.below(3);
      System system = around_origin(random, variables, 14 + random.below(10), 5);
      const int thinness = random.one_in(2) ? 1 : 1000 * random.between(1, 200);
      model::Row last;
      for (std::size_t i = 1 + random.below(3); i-- > 0;) {
        if (random.one_in(2)) system[i].form.constant = 0;
        if (random.one_in(12)) system[i].sign = model::Sign::negative;
        last.form.add(system[i].form, -thinness * random.between(1, 3));
      }
      last.form.constant += random.between(-1, 1);
      system.push_back(last);
      check_call(random, {"", 2, {system}, {}});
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
