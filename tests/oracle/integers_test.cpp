// bb_inf beside Z3, and beside itself with each technique off.
#include <array>
#include <filesystem>

#include "harness.hpp"
#include "support/integer_problems.hpp"
#include "support/library.hpp"
#include "support/z3_peer.hpp"

namespace integers {
namespace {

using clpq::Optimum;
using clpq::detail::Policy;
using model::MipCase;
using model::Sign;
using model::System;
using Kind = Optimum::Kind;

struct Setting {
  std::string name;
  Policy policy = shuffle().policy.value_or(Policy());
  std::size_t search_bytes = clpq::Limits().search_bytes;
};

// Small problems reach cuts and thin directions only if those start at once.
std::vector<Setting> all_settings() {
  if (shuffle().policy) return {{"defaults", {}}, {"shuffled"}};
  const std::pair at_once(&Policy::nodes_without_cuts, std::size_t{0});
  return {{"defaults"},
          {"no lattice", policy_with({{&Policy::lattice_columns, 0}})},
          {"no presolve", policy_with({{&Policy::presolve_passes, 0}, at_once})},
          {"no floats", policy_with({{&Policy::float_search_bits, 0}})},
          {"no cuts", policy_with({{&Policy::cut_rounds, 0}, at_once})},
          {"no strong branching",
           policy_with({{&Policy::strong_branching_columns, 0}, {&Policy::nodes_without_cuts, 3}})},
          {"branches on rows", policy_with({{&Policy::exclusion_by_column, 0}})},
          {"cuts at once", policy_with({at_once})},
          {"thin search at once", policy_with({{&Policy::thin_delay, 0}})},
          {"no memory", {}, 0},
          {"little memory", policy_with({at_once}), 1000}};
}

// With long numbers, branching on columns alone can take too many nodes.
std::vector<Setting> settings_for_short_numbers() {
  std::vector<Setting> settings = all_settings();
  if (!shuffle().policy)
    settings.push_back({"no thin search", policy_with({{&Policy::thin_columns, 0}})});
  return settings;
}

// A store that holds a problem. A search that does not end fails the test at a deadline.
struct Posed {
  explicit Posed(const MipCase& problem, const Setting& setting = {})
      : policy(setting.policy),
        vars(store.new_vars(problem.width())),
        integers(vars.begin(), vars.begin() + static_cast<long>(problem.integers)),
        objective(to_library(problem.objective, vars)),
        is_consistent(store.tell(to_library(problem.constraints, vars))) {
    store.control().policy = &policy;
    store.control().limits.search_bytes = setting.search_bytes;
    store.control().deadline = std::chrono::steady_clock::now() +
                               std::chrono::seconds(clpq::detail::checks_are_on ? 120 : 20);
  }

  Optimum solve() const { return is_consistent ? store.bb_inf(integers, objective) : Optimum(); }

  Policy policy;
  clpq::Store store{test_control()};
  clpq::Vars vars;
  clpq::Vars integers;
  clpq::Expr objective;
  bool is_consistent;
};

std::string describe(const MipCase& problem) {
  return std::to_string(problem.integers) + " integers, " + to_string(problem.objective) + ", " +
         to_string(problem.constraints);
}

std::string describe(const Optimum& optimum) {
  const std::array<std::string, 4> kinds{"attained", "approached", "unbounded", "infeasible"};
  return kinds.at(static_cast<std::size_t>(optimum.kind)) +
         (optimum.has_value() ? ' ' + to_string(optimum.value) : "");
}

// The constraints, and then the objective's distance from the value, with the vertex put in.
System at_vertex(const MipCase& problem, const Optimum& optimum) {
  REQUIRE(optimum.vertex.size() == problem.integers);
  System rows = problem.constraints;
  rows.push_back({problem.objective - model::from_library(optimum.value), Sign::zero});
  for (std::size_t i = 0; i < problem.integers; ++i) {
    REQUIRE(optimum.vertex[i].is_integer());
    const model::Form offset = model::variable(i) - model::from_library(optimum.vertex[i]);
    for (model::Row& row : rows) row.form.add(offset, -row.form.coefficient(i));
  }
  return rows;
}

void check_vertex(const MipCase& problem, const Optimum& optimum) {
  const model::BruteForce oracle;
  const System rows = at_vertex(problem, optimum);
  if (optimum.kind == Kind::attained) {
    CHECK(oracle.satisfiable(rows));
  } else {
    CHECK(oracle.satisfiable(without(rows, rows.size() - 1)));
    CHECK(oracle.satisfiable(closure(rows)));
    CHECK(!oracle.satisfiable(rows));
  }
}

void check_falling_ray(const MipCase& problem) {
  System cone = closure(problem.constraints);
  cone.push_back({problem.objective, Sign::negative});
  for (model::Row& row : cone) row.form.constant = 0;
  CHECK(model::BruteForce().satisfiable(cone));
}

// Returns the answer, on which all settings must agree. Their reports of progress must enclose it.
Optimum agreed_answer(const MipCase& problem, const std::vector<Setting>& settings) {
  std::optional<Optimum> first;
  for (const Setting& setting : settings) {
    INFO(setting.name);
    Posed posed(problem, setting);
    std::optional<clpq::Rational> lowest_best;
    std::optional<clpq::Rational> highest_bound;
    posed.store.control().progress_interval = 16;
    posed.store.control().progress = [&](const clpq::Progress& now) {
      if (now.best && (!lowest_best || now.best < lowest_best)) lowest_best = now.best;
      if (now.bound > highest_bound) highest_bound = now.bound;
    };
    Optimum found;
    REQUIRE_NOTHROW(found = posed.solve());
    if (found.has_value()) {
      if (!first || found.vertex != first->vertex) check_vertex(problem, found);
      CHECK(lowest_best.value_or(found.value) >= found.value);
      CHECK(highest_bound.value_or(found.value) <= found.value);
    } else {
      CHECK(!lowest_best);
    }
    if (!first) first = found;
    CHECK(describe(found) == describe(*first));
  }
  if (first->kind == Kind::unbounded) check_falling_ray(problem);
  return *first;
}

// Z3 checks what a vertex or a ray cannot show. Returns false if it gives no verdict.
bool is_judged([[maybe_unused]] const MipCase& problem, [[maybe_unused]] const Optimum& optimum) {
#if CLPQ_HAVE_Z3
  System better = problem.constraints;
  if (optimum.has_value()) {
    better.push_back({problem.objective - model::from_library(optimum.value),
                      optimum.kind == Kind::attained ? Sign::negative : Sign::nonpositive});
  }
  if (const auto exists = z3_peer::has_whole_solution(better, problem.integers)) {
    CHECK(*exists == (optimum.kind == Kind::unbounded));
    return true;
  }
#endif
  return false;
}

void check_small_problems(std::uint64_t count, const model::Flavour& flavour) {
  std::map<Kind, std::size_t> judged;
  for_each_seed(count, [&](model::Random& random) {
    const MipCase problem = small_mixed_problem(random, flavour);
    INFO(describe(problem));
    const Optimum optimum =
        agreed_answer(problem, flavour.huge ? all_settings() : settings_for_short_numbers());
    if (is_judged(problem, optimum)) ++judged[optimum.kind];
  });
  if (!CLPQ_HAVE_Z3) return skip("Z3 is absent, so the settings only judge each other");
  if (!runs_usual_seeds()) return;
  CHECK(judged.size() == (flavour.strict ? 4 : 3));
  CHECK(judged[Kind::attained] >= count / 5);
}

void check_medium_problems(MipCase (*generate)(model::Random&)) {
  for_each_seed(clpq::detail::checks_are_on || !runs_usual_seeds() ? 3 : 15,
                [&](model::Random& random) {
                  const MipCase problem = generate(random);
                  INFO(describe(problem));
                  CHECK(agreed_answer(problem, settings_for_short_numbers()).has_value());
                });
}

void check_stated_minima(const std::string& path, std::size_t most_cases = SIZE_MAX) {
  std::vector<MipCase> problems = model::read_case_file(path).integer_programs;
  REQUIRE(!problems.empty());
  problems.resize(std::min(problems.size(), most_cases));
  for (const MipCase& problem : problems) {
    INFO(problem.name);
    Posed posed(problem);
    const Optimum found = posed.solve();
    REQUIRE(describe(found) ==
            (problem.minimum ? "attained " + problem.minimum->get_str() : "infeasible"));
    if (!found.has_value()) continue;
    for (std::size_t i = 0; i < problem.integers; ++i) {
      CHECK(found.vertex.at(i).is_integer());
      REQUIRE(posed.store.tell(posed.integers[i] == found.vertex[i]));
    }
    CHECK(posed.store.inf(posed.objective).value == found.value);
  }
}

// Minimises x >= 0 where a*x - b*y is a continuous z, and low < z <= high.
MipCase strip(const mpz_class& a, const mpz_class& b, const mpz_class& low, const mpz_class& high) {
  const model::Form x = model::variable(0);
  const model::Form z = model::variable(2);
  const System rows{{-x},
                    {a * x - b * model::variable(1) - z, Sign::zero},
                    {-(z - low), Sign::negative},
                    {z - high}};
  return {"strip", 2, x, rows, {}};
}

}  // namespace

TEST_SUITE("integers") {
  TEST_CASE("small closed problems [shuffles]") { check_small_problems(150, {}); }
  TEST_CASE("small problems with strict bounds and disequations [shuffles]") {
    check_small_problems(300, {.strict = true, .disequations = true});
  }
  TEST_CASE("small problems with long numbers [shuffles]") {
    check_small_problems(100, {.strict = true, .disequations = true, .huge = true});
  }

  TEST_CASE("knapsacks [shuffles]") { check_medium_problems(model::knapsack_problem); }
  TEST_CASE("fixed charges [shuffles]") { check_medium_problems(model::fixed_charge_problem); }
  TEST_CASE("coverings [shuffles]") { check_medium_problems(model::covering_problem); }
  TEST_CASE("dense mixed problems [shuffles]") {
    check_medium_problems(model::dense_mixed_problem);
  }

  TEST_CASE("a thin strip's first point is found by a modular inverse too") {
    for_each_seed(10, [](model::Random& random) {
      const mpz_class a = (mpz_class(random.between(1000, 9999)) << 28) + random.between(0, 9999);
      mpz_class b = a / 1000 * random.between(100, 900);
      mpz_class inverse;
      while (mpz_invert(inverse.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t()) == 0) ++b;
      const int high = random.between(1, 9);
      mpz_class least = b;
      for (int z = 1; z <= high; ++z) least = std::min<mpz_class>(least, z * inverse % b);
      CHECK(describe(Posed(strip(a, b, 0, high)).solve()) == "attained " + least.get_str());
    });
  }

  TEST_CASE("a long open strip between two lines of whole points is empty") {
    MipCase problem = strip(1, 1, 0, 1);
    problem.constraints.back().sign = Sign::negative;
    problem.constraints.push_back({model::variable(0) - 1'000'000'000});
    CHECK(Posed(problem).solve().kind == Kind::infeasible);
  }

  TEST_CASE("progress comes to carry a best value and a bound") {
    model::Random random(1);
    Posed posed(model::knapsack_problem(random));
    std::size_t complete_reports = 0;
    posed.store.control().progress_interval = 1;
    posed.store.control().progress = [&](const clpq::Progress& now) {
      if (!now.best || !now.bound) return;
      ++complete_reports;
      CHECK(*now.bound <= *now.best);
    };
    CHECK(posed.solve().has_value());
    CHECK(complete_reports > 0);
  }

  TEST_CASE("a deadline in mid-search leaves the store as it was") {
    for_each_seed(8, [](model::Random& random) {
      Posed posed(model::dense_mixed_problem(random),
                  {"", policy_with({{&Policy::thin_delay, 500}})});
      clpq::Control& control = posed.store.control();
      const Optimum relaxed = posed.store.inf(posed.objective);
      std::uint64_t steps = 0;
      std::uint64_t last_step = UINT64_MAX;
      control.progress_interval = 1;
      control.progress = [&](const clpq::Progress&) {
        if (++steps == last_step) control.deadline = std::chrono::steady_clock::time_point();
      };
      const Optimum expected = posed.solve();
      last_step = steps + 1 + random.below(steps / 2);
      CHECK_THROWS_AS(posed.solve(), clpq::DeadlineExceeded);
      control = {};
      CHECK(describe(posed.store.inf(posed.objective)) == describe(relaxed));
      CHECK(describe(posed.solve()) == describe(expected));
    });
  }

  TEST_CASE("mip-small") { check_stated_minima(CLPQ_SOURCE_DIR "/cases/mip-small.pl"); }
  TEST_CASE("MIPLIB") {
    const std::string path = CLPQ_SOURCE_DIR "/../shared/public/mip-miplib.pl";
    if (!std::filesystem::exists(path)) return skip("../shared/public/mip-miplib.pl is absent");
    check_stated_minima(path, clpq::detail::checks_are_on ? 2 : SIZE_MAX);
  }
}

}  // namespace integers
