// Every case file, answered exactly and without redundancy.
#include <algorithm>
#include <filesystem>

#include "harness.hpp"
#include "support/answer_check.hpp"
#include "support/families.hpp"
#include "support/library.hpp"

namespace {

void check_case(const model::PolyhedronCase& input) {
  INFO(input.name);
  CHECK(model::answer_fault(model::LibraryCall(input).answer(test_control()), input.expected) ==
        "");
}

void check_polyhedra(const std::string& path) {
  const model::CaseFile file = model::read_case_file(path);
  REQUIRE(!file.polyhedra.empty());
  for (const model::PolyhedronCase& input : file.polyhedra) check_case(input);
}

void check_family(const std::string& family) {
  check_polyhedra(CLPQ_SOURCE_DIR "/cases/" + family + ".pl");
}

void check_netlib(const std::string& path, std::size_t count, bool reversed) {
  const model::CaseFile file = model::read_case_file(path);
  CHECK(file.programs.size() == count);
  for (model::LpCase input : file.programs) {
    INFO(input.name);
    if (reversed) std::ranges::reverse(input.constraints);
    clpq::Store store;
    const clpq::Vars vars = store.new_vars(width(input.constraints));
    for (const model::Row& row : input.constraints) REQUIRE(store.tell(to_library(row, vars)));
    const clpq::Optimum optimum = store.inf(to_library(input.objective, vars));
    CHECK(optimum.kind == clpq::Optimum::Kind::attained);
    CHECK(to_string(optimum.value) == input.minimum.get_str());
  }
}

template <class Check>
void with_public_file(const std::string& name, Check check) {
  const std::string path = CLPQ_SOURCE_DIR "/../shared/public/" + name;
  if (!std::filesystem::exists(path)) return skip("../shared/public/" + name + " is absent");
  check(path);
}

}  // namespace

TEST_SUITE("cases") {
  TEST_CASE("hull-argsize") { check_family("hull-argsize"); }
  TEST_CASE("hull-boxes") { check_family("hull-boxes"); }
  TEST_CASE("hull-cross") { check_family("hull-cross"); }
  TEST_CASE("hull-degenerate") { check_family("hull-degenerate"); }
  TEST_CASE("hull-dense") { check_family("hull-dense"); }
  TEST_CASE("hull-invariants") { check_family("hull-invariants"); }
  TEST_CASE("hull-wide") { check_family("hull-wide"); }
  TEST_CASE("project-argsize") { check_family("project-argsize"); }
  TEST_CASE("project-dense") { check_family("project-dense"); }
  TEST_CASE("project-invariants") { check_family("project-invariants"); }
  TEST_CASE("project-sparse") { check_family("project-sparse"); }
  TEST_CASE("project-strict") { check_family("project-strict"); }
  TEST_CASE("project-cdd") { with_public_file("project-cdd.pl", check_polyhedra); }

  TEST_CASE("small cases, picked at random [shuffles]") {
    constexpr std::size_t most_rows = 16;
    std::vector<model::PolyhedronCase> small;
    for (const std::string family : {"hull-argsize", "hull-degenerate", "hull-invariants",
                                     "project-argsize", "project-invariants", "project-strict"}) {
      for (auto& input :
           model::read_case_file(CLPQ_SOURCE_DIR "/cases/" + family + ".pl").polyhedra) {
        std::size_t rows = 0;
        for (const auto& operand : input.operands) rows += operand.size();
        if (rows <= most_rows) small.push_back(std::move(input));
      }
    }
    for_each_seed(900,
                  [&](model::Random& random) { check_case(small.at(random.below(small.size()))); });
  }

  TEST_CASE("generated hulls") {
    check_case(model::cross_polytope(11));
    check_case(model::differing_boxes(16));
  }
}

TEST_SUITE("netlib") {
  TEST_CASE("Netlib in both orders") {
    for (const bool reversed : {false, true}) {
      with_public_file("lp-netlib.pl",
                       [&](const std::string& path) { check_netlib(path, 20, reversed); });
    }
  }

  TEST_CASE("larger Netlib programs in both orders") {
    if (clpq::detail::checks_are_on) return skip("the larger programs take minutes with checks on");
    for (const bool reversed : {false, true}) {
      with_public_file("lp-netlib-large.pl",
                       [&](const std::string& path) { check_netlib(path, 16, reversed); });
    }
  }
}
