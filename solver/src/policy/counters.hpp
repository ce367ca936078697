#pragma once

// The one table of what Statistics counts, and the calls by which the solver adds to it.

#include <algorithm>
#include <variant>

#include "../support/monitor.hpp"

namespace clpq::detail {

struct Counter {
  const char* name;
  const char* meaning;
  std::uint64_t value = 0;
};

// clang-format off
struct Counters {
  // The store
  Counter tells{"tells", "calls of tell"};
  Counter failed_tells{"failed_tells", "tells that were inconsistent"};
  Counter partial_watches{"partial_watches",
      "waiting constraints that watch only some of their variables"};
  Counter boxes{"boxes", "boxes searched by bb_inf under waiting constraints"};
  Counter falling_curves{"falling_curves", "curves that proved an objective unbounded"};
  Counter collections{"collections", "times that a store was rebuilt without its garbage"};
  Counter eliminated_variables{"eliminated_variables", "released variables that a collection eliminated"};
  Counter narrow_projections{"narrow_projections", "parts of few variables that a collection projected"};

  // decide/
  Counter tableau_work{"tableau_work", "the share of the work that the tableau did"};
  Counter sparse_work{"sparse_work", "the share of the work that the sparse engine did"};
  Counter switches_to_sparse{"switches_to_sparse", "parts that went to the sparse engine"};
  Counter switches_to_tableau{"switches_to_tableau", "parts that went back to the tableau"};
  Counter reloaded_rows{"reloaded_rows", "rows that an engine had to load again"};
  Counter definitions{"definitions", "equations that stayed outside the tableau"};
  Counter woken_definitions{"woken_definitions", "those that got a row in the tableau later"};
  Counter tableau_pivots{"tableau_pivots", "pivots in the exact tableau"};
  Counter partial_pricings{"partial_pricings", "steps that compared only part of a long row"};
  Counter bland_pricings{"bland_pricings", "steps that took Bland's rule"};
  Counter implied_equalities{"implied_equalities", "equalities that a stuck row of the tableau showed"};
  Counter pushes{"pushes", "moves of one variable in the sparse engine"};
  Counter local_programs{"local_programs", "linear programs that repaired its point"};
  Counter crash_starts{"crash_starts", "those that started from an earlier or a guessed basis"};
  Counter expected_bounds{"expected_bounds", "those that guessed at bounds still to be told"};
  Counter point_roundings{"point_roundings", "those that rounded long values afresh"};
  Counter exact_repairs{"exact_repairs", "those that needed exact arithmetic throughout"};
  Counter forced_equalities{"forced_equalities", "implied equalities that a repair found by propagation"};
  Counter widenings{"widenings", "neighbourhoods that were too small"};
  Counter unlucky_primes{"unlucky_primes", "primes that misled the search for ground variables"};

  // decide/draft/
  Counter drafts{"drafts", "first batches that were tried without a simplex"};
  Counter drafts_given_up{"drafts_given_up", "drafts that left their batch to the simplex"};
  Counter draft_searches{"draft_searches", "searches in doubles for an inner point of a draft"};
  Counter draft_rows_reused{"draft_rows_reused",
      "derived rows that took over the memory of another"};

  // lp/
  Counter exact_programs{"exact_programs", "linear programs solved exactly on a factored basis"};
  Counter float_pivots{"float_pivots", "pivots in doubles, on a factored basis"};
  Counter perturbations{"perturbations", "stalls in doubles that a perturbation broke"};
  Counter factorisations{"factorisations",
      "sparse LU factorisations, in doubles or modulo a prime"};
  Counter liftings{"liftings", "linear systems solved by p-adic lifting"};
  Counter refinements{"refinements", "rounds of iterative refinement"};
  Counter exact_finishes{"exact_finishes", "linear programs that doubles could not finish"};
  Counter exact_pivots{"exact_pivots", "exact pivots on a factored basis"};
  Counter exact_bland_pivots{"exact_bland_pivots", "those that followed Bland's rule"};

  // cone/
  Counter peak_size{"peak_size", "most rays or facets that a conversion or projection held"};
  Counter incidence_indexes{"incidence_indexes", "cuts that indexed the tight sets of many rays"};
  Counter lexical_orders{"lexical_orders", "conversions that sorted their rows"};
  Counter hashed_edges{"hashed_edges", "new facets whose edges were found by hashing"};
  Counter quickhulls{"quickhulls", "conversions that tried Quickhull"};
  Counter raced_orders{"raced_orders", "conversions in which several orders of insertion raced"};

  // redundancy/
  Counter short_sum_passes{"short_sum_passes", "passes that dropped the sums of two other rows"};
  Counter central_rays{"central_rays", "passes that found facets by rays from a central point"};
  Counter clarkson_passes{"clarkson_passes", "searches for facets by Clarkson's method"};
  Counter redundancy_programs{"redundancy_programs", "rows tested for redundancy by the simplex"};

  // projection/
  Counter long_sum_passes{"long_sum_passes", "passes that merged the variables of long sums"};
  Counter strict_projections{"strict_projections", "parts with strict rows and hidden variables"};
  Counter direct_projections{"direct_projections", "small parts projected without a race"};
  Counter races{"races", "parts on which the methods raced"};
  Counter preemptions{"preemptions", "methods stopped for overrunning their turn"};
  Counter cone_products{"cone_products", "systems found to be products of cones"};
  Counter dual_starts{"dual_starts", "factors whose facets could start a conversion"};
  Counter ancestries{"ancestries", "eliminations that used Chernikov's rule"};
  Counter local_elimination_wins{"local_elimination_wins", "parts simplified by local elimination"};
  Counter fourier_motzkin_wins{"fourier_motzkin_wins",
      "parts projected by Fourier-Motzkin elimination"};
  Counter vertex_growth_wins{"vertex_growth_wins", "parts projected by vertex growth"};
  Counter incidence_elimination_wins{"incidence_elimination_wins",
      "parts projected by eliminating by incidence"};
  Counter generator_conversion_wins{"generator_conversion_wins",
      "parts projected by converting their generators"};
  Counter cone_product_wins{"cone_product_wins", "systems projected as products of cones"};
  Counter fibre_tests{"fibre_tests", "passes that tested hidden disequations above the generators"};

  // hull/
  Counter generator_programs{"generator_programs", "questions that linear programs on generators answered"};
  Counter deferred_conversions{"deferred_conversions",
      "lists of generators left to be converted later"};
  Counter generator_joins{"generator_joins", "joins that only united their generators"};
  Counter generator_meets{"generator_meets", "meets that cut known generators"};
  Counter generator_inclusions{"generator_inclusions", "inclusions tested on known generators"};
  Counter inclusions_by_meet{"inclusions_by_meet",
      "inclusions that first intersected the polyhedra"};

  // integer/
  Counter lattices{"lattices", "groups of equations replaced by a lattice basis"};
  Counter presolve_bounds{"presolve_bounds", "bounds on columns found before an integer search"};
  Counter presolve_coefficients{"presolve_coefficients",
      "coefficients that presolving made smaller"};
  Counter relaxed_recessions{"relaxed_recessions",
      "searches in which unbounded integers became continuous"};
  Counter nodes{"nodes", "nodes of branch and bound"};
  Counter exact_nodes{"exact_nodes", "nodes that doubles could not settle"};
  Counter restarts{"restarts", "searches that started again with cuts and strong branching"};
  Counter gomory_cuts{"gomory_cuts", "Gomory cuts found"};
  Counter rounding_cuts{"rounding_cuts", "mixed-integer rounding cuts found"};
  Counter path_cuts{"path_cuts", "cuts that were found along paths of switched flows"};
  Counter shortened_cuts{"shortened_cuts", "cuts whose coefficients were rounded"};
  Counter cuts{"cuts", "cuts added to a linear program"};
  Counter strong_branches{"strong_branches", "branches tried for a few pivots"};
  Counter propagated_bounds{"propagated_bounds", "bounds that followed from a branch"};
  Counter reduced_cost_fixings{"reduced_cost_fixings", "bounds that followed from reduced costs"};
  Counter exclusions{"exclusions", "whole points that a strict row or a disequation excluded"};
  Counter column_exclusions{"column_exclusions", "excluded points left by a branch on a column"};
  Counter row_branches{"row_branches", "branches on a row, each a nested search"};
  Counter exact_searches{"exact_searches", "searches on columns in exact numbers alone"};
  Counter deepenings{"deepenings", "exact searches that started again to go deeper"};
  Counter thin_rounds{"thin_rounds", "rounds of the search in thin directions"};
  Counter thin_wins{"thin_wins", "searches that it finished first"};
};
// clang-format on

/// Names a counter, as in &Counters::tells.
using CounterId = Counter Counters::*;

/// Reaches into a Statistics, for the three functions below.
struct Recorder {
  using Words = std::variant<const char*, std::uint64_t>;

  static Counters& counters(Statistics& statistics) noexcept { return *statistics.counters_; }
  static void choose(Statistics& statistics, CounterId id, std::initializer_list<Words> reason);
};

inline void count(const Monitor& monitor, CounterId id, std::uint64_t amount = 1) noexcept {
  if (Statistics* const statistics = monitor.control().statistics) [[unlikely]]
    (Recorder::counters(*statistics).*id).value += amount;
}

/// Raises the counter to `size`, unless it is higher already.
inline void note_peak(const Monitor& monitor, CounterId id, std::uint64_t size) noexcept {
  if (Statistics* const statistics = monitor.control().statistics) [[unlikely]] {
    std::uint64_t& peak = (Recorder::counters(*statistics).*id).value;
    peak = std::max(peak, size);
  }
}

/// Counts a choice of method, and traces it. The reason is texts and unsigned numbers, in a row.
template <class... Reason>
void choose(const Monitor& monitor, CounterId id, const Reason&... reason) {
  if (Statistics* const statistics = monitor.control().statistics) [[unlikely]]
    Recorder::choose(*statistics, id, {Recorder::Words(reason)...});
}

}  // namespace clpq::detail
