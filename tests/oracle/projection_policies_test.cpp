// Projections, hulls and polyhedra under random policies, against PPL. The counters show that every
// method and shortcut of cone/, redundancy/, projection/ and hull/ has run.
#include <thread>

#include "harness.hpp"
#include "support/answer_check.hpp"
#include "support/families.hpp"
#include "support/library.hpp"
#include "support/ppl_peer.hpp"
#include "support/random_policy.hpp"

namespace projection_policies {
namespace {

using model::PolyhedronCase;
using model::Random;
using model::System;

// Rows of `terms` neighbouring variables, which hold at the origin. They are often degenerate.
System band(Random& random, std::size_t variables, std::size_t rows, std::size_t terms) {
  const int largest = random.between(1, 3);
  const bool is_open = random.one_in(4);
  System system(rows);
  for (model::Row& row : system) {
    const std::size_t length = random.one_in(4) ? 1 : terms;
    const std::size_t first = random.below(variables + 1 - length);
    for (std::size_t i = first; i < first + length; ++i)
      row.form.add_term(i, random.between(-largest, largest));
    row.form.constant = -random.between(1, 2);
    if (is_open && random.one_in(2)) row.sign = model::Sign::negative;
  }
  return system;
}

System some_system(Random& random, std::size_t variables) {
  const std::size_t rows = random.below(3 * variables + 6);
  if (random.one_in(3)) {
    return random_system(random, variables, std::min(rows, 2 * variables + 3),
                         {.strict = random.one_in(3), .huge = random.one_in(4)});
  }
  return band(random, variables, rows,
              random.one_in(2) ? variables : std::min<std::size_t>(variables, 2));
}

PolyhedronCase some_case(Random& random) {
  const std::size_t dimension = 1 + random.below(4);
  if (random.one_in(3))
    return {"", dimension, {some_system(random, dimension), some_system(random, dimension)}, {}};
  return {"", dimension, {some_system(random, dimension + random.below(4))}, {}};
}

std::vector<std::uint64_t> counts_of(const model::LibraryCall& call, clpq::Control control) {
  clpq::Statistics statistics;
  control.statistics = &statistics;
  call.run(control);
  std::vector<std::uint64_t> counts;
  for (const auto& counter : statistics.counters()) counts.push_back(counter.value);
  return counts;
}

#if CLPQ_HAVE_PPL

std::optional<System> by_ppl(std::size_t dimension, const std::vector<System>& operands) {
  return ppl_peer::Call({"", dimension, operands, {}}).answer();
}

std::optional<System> system_of(const clpq::Polyhedron& polyhedron, const clpq::Control& control) {
  if (polyhedron.is_empty()) return std::nullopt;
  polyhedron.prepare(control);
  return model::from_library(polyhedron.constraints(), model::names(polyhedron.dimension()));
}

#endif

}  // namespace

TEST_SUITE("projection-policies") {
  TEST_CASE("a call does the same work however it is watched") {
    const auto watched = [](const clpq::detail::Policy* policy) {
      return clpq::Control{.deadline = std::chrono::steady_clock::now() + std::chrono::hours(1),
                           .progress = [](const clpq::Progress&) { std::this_thread::yield(); },
                           .progress_interval = 97,
                           .policy = policy};
    };
    for_each_seed(60, [&](Random& random) {
      const model::LibraryCall call(some_case(random));
      const clpq::detail::Policy policy = model::random_policy(random);
      REQUIRE(counts_of(call, {.policy = &policy}) == counts_of(call, watched(&policy)));
    });
    // These outlast a head start, so that several methods have turns under the default policy.
    Random random(1);
    for (const PolyhedronCase& input :
         {PolyhedronCase{"", 3, {band(random, 8, 32, 8)}, {}}, model::differing_boxes(20)}) {
      const model::LibraryCall call(input);
      const std::vector<std::uint64_t> counts = counts_of(call, {});
      CHECK(counts.front() > clpq::detail::default_policy.head_start);
      CHECK(counts == counts_of(call, watched(nullptr)));
    }
  }

#if CLPQ_HAVE_PPL
  // A random policy seldom leaves room for a patch, since any one of several settings can shut it.
  TEST_CASE("local elimination on long and sparse systems [shuffles]") {
    clpq::Statistics& statistics = shuffle().statistics;
    for_each_seed(20, [&](Random& random) {
      const PolyhedronCase input{"", 1 + random.below(3), {band(random, 6, 36, 2)}, {}};
      clpq::detail::Policy policy;
      policy.direct_rows.value = policy.generator_columns.value = 0;
      policy.patch_system_columns.value = policy.cone_numbers_per_entry.value = 0;
      policy.growth_targets.value = 0;
      policy.patch_growth.value = random.below(policy.patch_growth.most + 1);
      policy.patch_columns.value = 3 + random.below(4);
      INFO(model::to_string(policy), to_string(input.operands.front()));
      const auto found =
          model::LibraryCall(input).answer({.statistics = &statistics, .policy = &policy});
      REQUIRE(answer_fault(found, by_ppl(input.dimension, input.operands)) == "");
    });
    if (runs_usual_seeds()) require_each_ran(statistics, {"local_elimination_wins"});
  }

  TEST_CASE("projections and hulls [shuffles]") {
    clpq::Statistics& statistics = shuffle().statistics;
    for_each_seed(1200, [&](Random& random) {
      const PolyhedronCase input = some_case(random);
      const clpq::detail::Policy policy = shuffle().policy.value_or(model::random_policy(random));
      INFO(model::to_string(policy), "dimension ", input.dimension, ": ",
           to_string(input.operands.front()), " and ", to_string(input.operands.back()));
      const model::LibraryCall call(input);
      const auto found = call.answer({.statistics = &statistics, .policy = &policy});
      REQUIRE(answer_fault(found, by_ppl(input.dimension, input.operands)) == "");
      if (found && is_closed(*found)) REQUIRE(found == call.answer());
    });
    if (!runs_usual_seeds()) return;
    require_each_ran(statistics, {"peak_size",
                                  "incidence_indexes",
                                  "lexical_orders",
                                  "quickhulls",
                                  "raced_orders",
                                  "hashed_edges",
                                  "short_sum_passes",
                                  "clarkson_passes",
                                  "central_rays",
                                  "redundancy_programs",
                                  "long_sum_passes",
                                  "strict_projections",
                                  "direct_projections",
                                  "races",
                                  "preemptions",
                                  "cone_products",
                                  "dual_starts",
                                  "ancestries",
                                  "fourier_motzkin_wins",
                                  "vertex_growth_wins",
                                  "incidence_elimination_wins",
                                  "generator_conversion_wins",
                                  "cone_product_wins"});
  }

  TEST_CASE("joins, meets and inclusions of polyhedra [shuffles]") {
    clpq::Statistics& statistics = shuffle().statistics;
    for_each_seed(200, [&](Random& random) {
      const std::size_t n = 1 + random.below(3);
      const std::array systems{some_system(random, n), some_system(random, n),
                               some_system(random, n)};
      const clpq::detail::Policy policy = shuffle().policy.value_or(model::random_policy(random));
      INFO(model::to_string(policy), to_string(systems[0]), to_string(systems[1]),
           to_string(systems[2]));
      const clpq::Control control{.statistics = &statistics, .policy = &policy};
      const auto made = [&](std::size_t i) {
        return clpq::Polyhedron(model::names(n), to_library(systems[i], model::names(n)), control);
      };
      const clpq::Polyhedron joined = made(0).join(made(1), control);
      const auto hull = by_ppl(n, {systems[0], systems[1]});
      REQUIRE(answer_fault(system_of(joined, control), hull) == "");
      if (!hull) return;
      const auto both = by_ppl(n, {*hull + systems[2]});
      REQUIRE(answer_fault(system_of(joined.meet(made(2), control), control), both) == "");
      REQUIRE(made(2).includes(joined, control) == answer_fault(both, hull).empty());
      REQUIRE(joined.includes(made(0), control));
    });
    if (!runs_usual_seeds()) return;
    require_each_ran(statistics, {"deferred_conversions", "generator_joins", "generator_meets",
                                  "generator_inclusions", "inclusions_by_meet"});
  }
#else
  TEST_CASE("random policies against PPL") { skip("PPL is absent"); }
#endif
}

}  // namespace projection_policies
