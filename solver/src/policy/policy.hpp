#pragma once

// The one table of the numbers by which the solver chooses between methods. No answer depends on
// them. Tests draw random policies, so that every method also runs on inputs that an oracle can
// judge. The limits of a representation, such as the bits of a word, stay with their code.

#include <array>
#include <bit>

#include "counters.hpp"

namespace clpq::detail {

/// One row of the table. Every value from `least` to `most` gives right answers.
struct Setting {
  const char* name;
  std::size_t value;
  std::size_t least;
  std::size_t most;
  const char* purpose;

  constexpr operator std::size_t() const noexcept { return value; }
};

// clang-format off
struct Policy {
  // Collection
  Setting least_garbage{"least_garbage", 4096, 0, 16,
      "A store collects only after this many released variables, released marks and surplus rows."};
  Setting garbage_backoff{"garbage_backoff", 100, 0, 100,
      "The next collection waits for garbage of this percentage of what the last one kept and cost."};
  Setting kept_percent{"kept_percent", 67, 50, 200,
      "A collection builds the new store only if that has at most this percentage of the old size."};
  Setting condense_work{"condense_work", 64, 0, 128,
      "Eliminating released variables may write this many words for each word of their rows."};
  Setting narrow_columns{"narrow_columns", 5, 0, 6,
      "A collection projects a part that has at most this many variables."};
  Setting narrow_rows{"narrow_rows", 8, 0, 2,
      "It does so if the part has more than this many rows for each variable."};

  // decide/
  Setting forced_engine{"forced_engine", 0, 0, 2,
      "With 1 the tableau has every part, with 2 the sparse engine, and with 0 they compete."};
  Setting call_cost{"call_cost", 300, 0, 1000,
      "An engine runs up no debt in a call of up to this many steps."};
  Setting call_cost_per_entry{"call_cost_per_entry", 16, 0, 64,
      "That allowance grows by this much for each new entry and each new value."};
  Setting call_cost_per_touch{"call_cost_per_touch", 2, 0, 2,
      "An ordinary call takes this many more steps for each entry of a dense part that it touches."};
  Setting switch_cost{"switch_cost", 4000, 1, 8000,
      "The other engine gets a part only after a debt of this many steps."};
  Setting switch_cost_per_entry{"switch_cost_per_entry", 16, 0, 64,
      "That stake grows by this much for each entry of the part's rows."};
  Setting extra_stakes{"extra_stakes", 7, 0, 15,
      "An engine that beats the other's latest rate may owe this many stakes more."};
  Setting keeps_definitions{"keeps_definitions", 1, 0, 1,
      "With 1, an equation that names a new variable stays outside the tableau."};
  Setting short_definition{"short_definition", 3, 0, 6,
      "A definition of up to this many terms is substituted where it is used, and stays dormant."};
  Setting harmless_batch{"harmless_batch", 5, 2, 8,
      "In a batch of this many rows, those with a variable of their own enter the tableau last."};
  Setting pricing_window{"pricing_window", 64, 1, 128,
      "The tableau compares at most this many variables before a step."};
  Setting steps_before_steepest{"steps_before_steepest", 4, 0, 8,
      "A search in the tableau prices by steepest edges once it has made this many steps."};
  Setting stalls_before_bland{"stalls_before_bland", 200, 0, 400,
      "After this many pivots of length zero, Bland's rule takes over, as it cannot cycle."};
  Setting hub_rows{"hub_rows", 64, 0, 128,
      "Steps leave room to a variable in more rows than this, since a pivot on it is costly."};
  Setting push_candidates{"push_candidates", 6, 0, 16,
      "The sparse engine examines this many variables of a row for a push."};
  Setting push_starts{"push_starts", 3, 0, 6,
      "It tries this many of them as the first to move: both ways along a chain, and one more."};
  Setting push_growth{"push_growth", 8, 2, 16,
      "Each try may make this many pushes, and then this many times more."};
  Setting most_broken_rows{"most_broken_rows", 3, 0, 6,
      "Pushing gives way to a linear program when more rows than this wait to be mended."};
  Setting first_neighbourhood{"first_neighbourhood", 100, 1, 200,
      "The first linear program of a repair has this many entries for each violated row."};
  Setting first_equation_neighbourhood{"first_equation_neighbourhood", 12, 1, 24,
      "The first try at turning the direction has this many entries."};
  Setting widening_factor{"widening_factor", 4, 2, 8,
      "A neighbourhood that was too small grows by this factor."};
  Setting repairs_in_doubles{"repairs_in_doubles", 1, 0, 1,
      "With 1, a repair tries doubles before it solves an exact program."};
  Setting crash_rows{"crash_rows", 300, 0, 600,
      "A repair on more rows than this starts from a basis of the rows that are tight."};
  Setting crash_pushes{"crash_pushes", 48, 0, 96,
      "So does a repair after more failed pushes than this, which suggests a chain."};
  Setting reach_decay{"reach_decay", 8, 2, 16,
      "A repair starts from the size of the neighbourhood that the last one needed, over this."};
  Setting like_bounds{"like_bounds", 8, 0, 4,
      "After this many repairs for one bound on several variables, a repair expects it on all."};
  Setting cramped_proofs{"cramped_proofs", 4, 1, 8,
      "After this many proofs that some margins are too wide, a repair narrows all of them."};
  Setting forcing_interval{"forcing_interval", 2, 0, 4,
      "A repair that finds equalities propagates them after this many steps for each entry."};
  Setting long_value_bits{"long_value_bits", 256, 0, 512,
      "A repair rounds the whole point afresh once a value has more bits than this."};

  // decide/draft/
  Setting draft_rows{"draft_rows", 64, 0, 64,
      "An ordinary store's first batch is drafted if it has at most this many rows."};
  Setting draft_columns{"draft_columns", 128, 0, 128,
      "Such a batch may have at most this many variables."};
  Setting draft_rounds{"draft_rounds", 12, 0, 12,
      "A draft that still finds implied equalities after this many rounds gives up."};
  Setting draft_work{"draft_work", 16, 0, 64,
      "A draft gives up after this much work for each number that it was given."};
  Setting draft_extra_rows{"draft_extra_rows", 24, 0, 64,
      "Elimination may add this many rows to a small draft, before doubles seek an inner point."};
  Setting draft_search_area{"draft_search_area", 256, 0, 1024,
      "That search is skipped if its dense matrices have more cells than this for each entry."};
  Setting draft_reuse_length{"draft_reuse_length", 12, 1, 12,
      "A derived row of this length takes over the memory of the row that it replaces."};

  // lp/
  Setting float_pivots_per_variable{"float_pivots_per_variable", 20, 0, 20,
      "The simplex in doubles gives up after this many pivots for each variable."};
  Setting float_rounds{"float_rounds", 6, 1, 6,
      "It also gives up when its dual and primal methods have alternated this often."};
  Setting float_stall_pivots{"float_stall_pivots", 30, 0, 30,
      "After this many degenerate pivots in a row, it perturbs the costs or the bounds."};
  Setting lu_updates{"lu_updates", 100, 1, 100,
      "A small basis is factored afresh after this many pivots at the latest."};
  Setting lu_columns_searched{"lu_columns_searched", 4, 1, 8,
      "Markowitz's rule looks for a pivot in this many columns."};
  Setting lp_refinements{"lp_refinements", 8, 0, 8,
      "After this many rounds of iterative refinement, exact pivots finish a linear program."};
  Setting exact_stall_pivots{"exact_stall_pivots", 20, 0, 20,
      "After this many degenerate exact pivots in a row, Bland's rule takes over."};

  // cone/
  Setting index_rays{"index_rays", 96, 1, 256,
      "From this many rays on, a cut finds neighbours through an index of the tight sets."};
  Setting index_lookups{"index_lookups", 12, 1, 32,
      "A cut builds that index only for at least this many look-ups."};
  Setting hashed_rays{"hashed_rays", 64, 0, 16,
      "From this many simple rays on a new facet, Quickhull finds their edges by hashing."};
  Setting lexical_order_rows{"lexical_order_rows", 24, 0, 64,
      "From this many rows on, a cone takes them in lexical order."};
  Setting quickhull_rows{"quickhull_rows", 41, 0, 64,
      "Quickhull is the favourite of a conversion only from this many rows on."};
  Setting quickhull_row_factor{"quickhull_row_factor", 2, 0, 4,
      "It also needs more rows than this times two to the power of the dimension."};
  Setting rival_orders_work{"rival_orders_work", 100'000, 0, 400,
      "After this many steps of a conversion, the other orders of insertion join in."};
  Setting rival_order_share{"rival_order_share", 10, 1, 400,
      "An order that keeps pace with the leader gets this percentage of the leader's work."};

  // redundancy/
  Setting short_proof_rows{"short_proof_rows", 24, 1, 16,
      "From this many rows on, short sums and rays from the centre come before linear programs."};
  Setting short_sum_work{"short_sum_work", 32, 0, 64,
      "The search for short sums may read this many entries for each entry of the system."};
  Setting clarkson_rows{"clarkson_rows", 16, 0, 64,
      "Clarkson's method finds the facets among at least this many rows."};
  Setting clarkson_columns{"clarkson_columns", 64, 0, 64,
      "It does so in at most this many columns."};
  Setting clarkson_fill_percent{"clarkson_fill_percent", 50, 0, 100,
      "It also needs more entries than this percentage of the columns squared."};
  Setting clarkson_misses{"clarkson_misses", 8, 0, 16,
      "It stops aiming rays straight at rows once they miss this much more than they hit."};

  // projection/
  Setting projection_method{"projection_method", 0, 0, 6,
      "With 0 the methods race. Any other value forces that Method."};
  Setting long_sum_entries{"long_sum_entries", 33, 2, 64,
      "In a row of this many entries, variables with only bounds are merged into their sum."};
  Setting direct_rows{"direct_rows", 40, 0, 64,
      "A part of at most this many rows is first tried without a race."};
  Setting direct_columns{"direct_columns", 15, 0, 20,
      "That needs at most this many columns."};
  Setting direct_work{"direct_work", 6000, 0, 12000,
      "That attempt is given up after this many steps."};
  Setting direct_rays{"direct_rays", 48, 0, 256,
      "It is also given up at more generators than this."};
  Setting head_start{"head_start", 6000, 0, 12000,
      "The favourite of a race may take this many steps before the others begin."};
  Setting shortest_turn{"shortest_turn", 300, 1, 1000,
      "A turn in a race has at least this many steps."};
  Setting turns_per_doubling{"turns_per_doubling", 8, 1, 16,
      "A turn also has the steps that its method has done, divided by this."};
  Setting outsider_share{"outsider_share", 67, 1, 400,
      "A method that is not the favourite gets this percentage of the favourite's work."};
  Setting dense_percent{"dense_percent", 50, 0, 100,
      "A system is dense if more than this percentage of its coefficients are not zero."};
  Setting generator_columns{"generator_columns", 7, 0, 12,
      "Enumerating generators is the favourite on dense systems, or up to this many columns."};
  Setting cone_numbers_per_entry{"cone_numbers_per_entry", 256, 0, 512,
      "It does not run if the columns squared exceed this times the entries."};
  Setting free_cone_numbers{"free_cone_numbers", 131072, 0, 262144,
      "If the columns squared exceed this, and are mostly hidden, it starts late."};
  Setting mostly_hidden_ratio{"mostly_hidden_ratio", 4, 0, 8,
      "Columns are mostly hidden if they exceed this times two more than the targets."};
  Setting rays_per_row{"rays_per_row", 2, 0, 8,
      "Generators count as many when they exceed this times the rows."};
  Setting growth_targets{"growth_targets", 3, 0, 6,
      "Vertex growth runs on up to this many targets, or twice that if far more are hidden."};
  Setting growth_hidden_ratio{"growth_hidden_ratio", 2, 0, 4,
      "Far more means more than this times the targets. It may then be the favourite."};
  Setting incidence_rows{"incidence_rows", 256, 0, 512,
      "Eliminating by incidence may run on up to this many rows. On more, Quickhull may."};
  Setting incidence_hidden{"incidence_hidden", 2, 0, 4,
      "With at most this many hidden variables, eliminating by incidence runs alone."};
  Setting ancestry_rays{"ancestry_rays", 32, 0, 64,
      "From this many generators on, eliminating by incidence may use Chernikov's rule."};
  Setting ancestry_excess{"ancestry_excess", 3, 0, 8,
      "It does so if no generator lies on more than this many facets beyond the rank."};
  Setting patch_system_columns{"patch_system_columns", 9, 0, 16,
      "Local elimination runs on systems of at least this many columns."};
  Setting patch_columns{"patch_columns", 15, 0, 20,
      "A patch has at most this many columns."};
  Setting patch_rows{"patch_rows", 64, 0, 96,
      "A patch has at most this many rows."};
  Setting patch_entries{"patch_entries", 160, 0, 256,
      "The rows of the variable at the centre of a patch have at most this many entries."};
  Setting patch_work{"patch_work", 16000, 0, 32000,
      "The projection of a patch is given up after this many steps."};
  Setting patch_growth{"patch_growth", 2, 0, 8,
      "A patch may gain this many rows, as the next step usually drops more."};
  Setting product_hidden{"product_hidden", 9, 0, 16,
      "A draft is searched for a product of cones if this many hidden variables stay."};
  Setting product_rows{"product_rows", 48, 0, 96,
      "It is also searched if several hidden variables stay, in this many rows."};
  Setting product_targets{"product_targets", 128, 0, 256,
      "No product is sought for more targets than this, as its conversion is dense."};
  Setting box_equation_entries{"box_equation_entries", 4, 0, 8,
      "Nor is one sought in a box whose equations have at most this many entries."};
  Setting tall_factor_ratio{"tall_factor_ratio", 4, 0, 8,
      "From this many rows for each column on, a factor may have more generators."};
  Setting product_head_start_per_entry{"product_head_start_per_entry", 16, 0, 32,
      "A product's head start grows by this many steps for each entry of the system."};
  Setting product_share{"product_share", 800, 1, 1600,
      "A product gets this percentage of the work of the other methods."};
  Setting product_share_many{"product_share_many", 60, 1, 400,
      "It gets this percentage once a factor has many generators."};
  Setting dual_incidences{"dual_incidences", 524288, 0, 1048576,
      "It starts from a factor's facets if its rows times its generators are at most this."};
  Setting fibre_test_disequations{"fibre_test_disequations", 4, 1, 16,
      "From this many hidden disequations on, one pass over the generators drops the harmless ones."};
  Setting fibre_test_targets{"fibre_test_targets", 6, 0, 12,
      "With more targets than this, that pass is skipped, as the generators may be too many."};

  // integer/
  Setting lattice_columns{"lattice_columns", 80, 0, 80,
      "Equations on at most this many integers give way to a lattice basis, which is dense."};
  Setting lattice_binary_bits{"lattice_binary_bits", 6, 0, 6,
      "Equations on 0-1 columns do so only if a coefficient has more bits than this."};
  Setting presolve_passes{"presolve_passes", 12, 0, 12,
      "Presolving stops after this many passes, as bounds may creep for ever."};
  Setting float_search_bits{"float_search_bits", 160, 0, 160,
      "A model with a longer number than this is searched in exact numbers alone."};
  Setting exact_search_depth{"exact_search_depth", 64, 1, 64,
      "That search first goes about this deep, and then twice as deep each time."};
  Setting nodes_without_cuts{"nodes_without_cuts", 64, 0, 64,
      "After this many nodes, branch and cut starts again with cuts and strong branching."};
  Setting bounding_programs{"bounding_programs", 100, 0, 100,
      "It then solves at most this many linear programs to bound the free columns."};
  Setting cut_rounds{"cut_rounds", 60, 0, 60,
      "Cuts are added in at most this many rounds."};
  Setting cut_stalled_rounds{"cut_stalled_rounds", 5, 1, 5,
      "They also end after this many rounds in a row that hardly raise the bound."};
  Setting cut_entries{"cut_entries", 1000, 0, 1000,
      "The cuts of one round may have this many entries together, and four more for each column."};
  Setting cut_bits{"cut_bits", 22, 5, 40,
      "A cut's coefficients are rounded to this many bits."};
  Setting gomory_rows{"gomory_rows", 60, 0, 60,
      "Gomory cuts come from this many rows of the tableau."};
  Setting gomory_entries{"gomory_entries", 30, 0, 30,
      "A Gomory cut is long if it has more entries than this and a tenth of the columns."};
  Setting plenty_of_cuts{"plenty_of_cuts", 10, 0, 10,
      "Long Gomory cuts slow each node, so a round that finds this many other cuts leaves them out."};
  Setting rounding_cut_rows{"rounding_cut_rows", 6, 0, 6,
      "A mixed-integer rounding cut comes from a sum of at most this many rows."};
  Setting path_cut_rows{"path_cut_rows", 32, 0, 8,
      "A path cut follows a flow through at most this many rows."};
  Setting rounding_cut_divisors{"rounding_cut_divisors", 6, 1, 6,
      "That sum is tried with this many divisors."};
  Setting strong_branching_columns{"strong_branching_columns", 6, 0, 6,
      "Strong branching ends after this many columns in a row that are no better."};
  Setting strong_branching_pivots{"strong_branching_pivots", 20, 0, 20,
      "It tries each branch for this many pivots."};
  Setting reliable_branchings{"reliable_branchings", 2, 0, 8,
      "It skips a column that has been branched on this often each way."};
  Setting propagation_rounds{"propagation_rounds", 4, 0, 4,
      "A branch's new bound is propagated through the rows for this many rounds."};
  Setting dive_up_percent{"dive_up_percent", 30, 0, 100,
      "A dive takes the upper branch if the value's fraction is above this percentage."};
  Setting dive_gap_percent{"dive_gap_percent", 50, 0, 100,
      "A dive ends when it has used this percentage of the gap between bound and best."};
  Setting rounding_interval{"rounding_interval", 8, 1, 8,
      "Until there is a solution, a node's optimum is rounded once in this many levels."};
  Setting exclusion_by_column{"exclusion_by_column", 1, 0, 1,
      "If 1, an excluded point is left by a branch on a column, where that is as good as a row."};
  Setting nested_searches{"nested_searches", 64, 0, 64,
      "Branches on rows may nest this deep, before the exact search takes over."};
  Setting thin_columns{"thin_columns", 24, 8, 24,
      "The search in thin directions joins in on at most this many integers."};
  Setting thin_delay{"thin_delay", 100'000, 0, 100'000,
      "It joins in after this much work for each integer."};
  Setting thin_pause{"thin_pause", 8, 1, 8,
      "After each of its rounds, the search on columns does this many times as much work."};
  Setting thin_nodes{"thin_nodes", 64, 1, 64,
      "Its first round may visit this many nodes."};
  Setting thin_rounds_per_proof{"thin_rounds_per_proof", 4, 1, 4,
      "One of its rounds in this many tries to prove that the best value is least."};

  // hull/
  Setting deferred_facets{"deferred_facets", 2000, 0, 2000,
      "A join waits with its conversion if it can have at most this many facets."};
  Setting deferred_bits{"deferred_bits", 256, 0, 256,
      "It also needs generators whose numbers have at most this many bits."};
  Setting membership_work{"membership_work", 32, 0, 8,
      "A linear program on generators counts as this many steps for each of their numbers."};
  Setting described_rows{"described_rows", 256, 0, 512,
      "A polyhedron of at most this many rows keeps its generators beside them."};
  Setting described_dimensions{"described_dimensions", 16, 0, 20,
      "That needs at most this many dimensions."};
  Setting cut_dimensions{"cut_dimensions", 6, 0, 8,
      "In at most this many dimensions, a meet cuts those generators."};
  Setting cut_rays_per_row{"cut_rays_per_row", 50, 0, 100,
      "In so few dimensions, it keeps up to this many generators for each row."};
  Setting kept_cuts{"kept_cuts", 64, 0, 128,
      "A meet passes its generators on, unless most of over this many cuts are redundant."};
  Setting inclusion_programs{"inclusion_programs", 32, 0, 64,
      "An inclusion with more open rows than this first intersects the two polyhedra."};
  Setting inclusion_rows_per_dimension{"inclusion_rows_per_dimension", 4, 0, 8,
      "That also needs more than this many open rows for each dimension."};

  // The store
  Setting always_watched{"always_watched", 24, 1, 24,
      "A waiting constraint with more variables than this watches only some of them."};
  Setting curves_per_box{"curves_per_box", 3, 1, 6,
      "Under waiting constraints, a box with no bound tries this many random falling curves."};
};
// clang-format on

inline constexpr Policy default_policy;

inline const Policy& policy_of(const Control& control) noexcept {
  return control.policy != nullptr ? *control.policy : default_policy;
}
inline const Policy& policy_of(const Monitor& monitor) noexcept {
  return policy_of(monitor.control());
}

/// A policy as a list, for code that treats all its rows alike. std::bit_cast converts both ways.
using Settings = std::array<Setting, sizeof(Policy) / sizeof(Setting)>;

}  // namespace clpq::detail
