// Which method is quickest depends on numbers that show only in the attempt: how many vertices
// there are, and how many rows the eliminations leave. So the methods race, and the shape of the
// system decides only their shares of the work.

#include "facets.hpp"

#include "../policy/race.hpp"

namespace clpq::detail {
namespace {

// What the first race on a part finds: its facets, or something from which they follow.
struct PartResult {
  Rows facets;
  std::unique_ptr<Conversion> generators;
  std::optional<System> simpler;
};

// Both methods combine pairs of rows, so they share one place in the race.
Job combine_pairs(const System& system, Method method, PartResult& result, Monitor& monitor) {
  if (method != Method::fourier_motzkin) {
    for (Job job = eliminate_locally(system, result.simpler, monitor); !job.advance();)
      co_yield job.work_left();
    if (result.simpler) co_return;
  }
  for (Job job = fourier_motzkin(system, result.facets, monitor); !job.advance();)
    co_yield job.work_left();
}

struct FirstPriorities {
  Race::Priority generators{0};
  Race::Priority pairs{0};
  Race::Priority growth{0};
};

FirstPriorities by_shape(const System& system, const Monitor& monitor) {
  const Policy& policy = policy_of(monitor);
  const Race::Priority favourite{100, policy.head_start};
  const Race::Priority outsider{policy.outsider_share};
  const std::size_t entries = system.entries();
  const std::size_t rows = system.rows.size();
  const bool is_dense = 100 * entries > policy.dense_percent * rows * system.width;
  const bool is_simplex = rows <= system.width + 1;
  const bool hides_most = system.hidden() > policy.growth_hidden_ratio * system.targets;
  const auto explain = [&](const char* name) {
    choose(monitor, &Counters::races, name, " is the favourite on ", rows,
           is_dense ? " dense rows in " : " sparse rows in ", system.width, " columns");
  };

  FirstPriorities first{outsider, outsider, outsider};
  if (system.width * system.width > policy.cone_numbers_per_entry * entries)
    first.generators.share = 0;
  if (system.hidden() == 0 || system.targets > policy.growth_targets * (hides_most ? 2 : 1))
    first.growth.share = 0;
  if (is_simplex && is_dense) {
    explain("enumerate_generators");
    return {.generators = favourite};
  }
  if (!is_simplex && hides_most && system.targets + (is_dense ? 0 : 1) <= policy.growth_targets) {
    explain("vertex_growth");
    first.growth = favourite;
  } else if (system.width <= policy.generator_columns || (is_dense && system.hidden() > 0)) {
    explain("enumerate_generators");
    first.generators = favourite;
  } else {
    explain("combining pairs");
    first.pairs = favourite;
  }
  return first;
}

FirstPriorities first_priorities(const System& system, Method method, const Monitor& monitor) {
  switch (method) {
    case Method::local_elimination:
    case Method::fourier_motzkin: return {.pairs = {}};
    case Method::incidence_elimination:
    case Method::generator_conversion: return {.generators = {}};
    case Method::vertex_growth: return {.growth = {}};
    default: return by_shape(system, monitor);
  }
}

// The generators have the first turn even as an outsider, since they pause by themselves as soon as
// they are many. Eliminating by incidence needs their cone, which is slow on very many rows.
void enter_first(Race& race, const System& system, Method method, PartResult& result,
                 Monitor& monitor) {
  const bool needs_cone =
      system.hidden() > 0 && (method == Method::incidence_elimination ||
                              system.rows.size() <= policy_of(monitor).incidence_rows);
  const FirstPriorities first = first_priorities(system, method, monitor);
  race.enter(
      [&, needs_cone] {
        return enumerate_generators(system, needs_cone, result.generators, monitor);
      },
      first.generators);
  race.enter([&, method] { return combine_pairs(system, method, result, monitor); }, first.pairs);
  race.enter([&] { return vertex_growth(system, result.facets, monitor); }, first.growth);
  race.set_next(0);
}

// Once the generators are known, the methods that ask the simplex instead have nothing to gain.
void enter_second(Race& race, const System& system, Method method, PartResult& result,
                  Monitor& monitor) {
  const Policy& policy = policy_of(monitor);
  const Conversion& generators = *result.generators;
  Race::Priority eliminating{100, policy.head_start};
  Race::Priority converting{policy.outsider_share};
  if (method == Method::generator_conversion || (system.hidden() > 0 && !generators.cone())) {
    eliminating.share = 0;
  } else if (method == Method::incidence_elimination ||
             system.hidden() <= policy.incidence_hidden) {
    converting.share = 0;
  } else if (prefers_converting(system, generators, monitor)) {
    std::swap(eliminating, converting);
    if (are_mostly_hidden(system.width, system.targets, monitor)) eliminating.share = 0;
  }
  race.enter([&] { return eliminate_by_incidence(system, generators, result.facets, monitor); },
             eliminating);
  race.enter([&] { return convert_generators(system, generators, result.facets, monitor); },
             converting);
}

}  // namespace

void FacetSearch::add_system(System& system, std::span<const Col> origins) {
  simplify(system, monitor_);
  take_open_parts(system, [&](System& part, std::span<const Col> own) {
    if (origins.empty() || own.empty()) return add_part(part, own.empty() ? origins : own);
    Cols composed;
    for (const Col col : own) composed.push_back(origins[index(col)]);
    add_part(part, composed);
  });
  add_facets(std::move(system.rows), origins);
}

// Most parts are so small that starting a race would cost more than projecting them.
void FacetSearch::add_part(System& part, std::span<const Col> origins) {
  const Policy& policy = policy_of(monitor_);
  if (Rows found; method_ == Method::race && part.rows.size() <= policy.direct_rows &&
                  part.width <= policy.direct_columns &&
                  project_directly(part, policy.direct_rays, policy.direct_work, found, monitor_)) {
    choose(monitor_, &Counters::direct_projections, part.rows.size(), " rows in ", part.width,
           " columns");
    return add_facets(std::move(found), origins);
  }
  waiting_.push_back({std::move(part), {}});
  waiting_.back().origins.append(origins);
}

void FacetSearch::add_facets(Rows&& rows, std::span<const Col> origins) {
  if (!origins.empty()) renumber(rows, origins);
  if (facets.size() < rows.size() && rows.capacity() > facets.capacity()) std::swap(facets, rows);
  for (Row& row : rows) {
    if (!row.entries.empty()) facets.push_back(std::move(row));
  }
}

Job FacetSearch::run() {
  while (!waiting_.empty()) {
    const Part part = std::move(waiting_.back());
    waiting_.pop_back();
    PartResult result;
    for (const bool is_first : {true, false}) {
      if (!is_first && !result.generators) break;
      Race race(monitor_);
      (is_first ? enter_first : enter_second)(race, part.system, method_, result, monitor_);
      while (!race.take_turn()) {
        if (monitor_.is_turn_over()) co_yield race.work_left();
      }
    }
    result.simpler ? add_system(*result.simpler, part.origins)
                   : add_facets(std::move(result.facets), part.origins);
  }
}

}  // namespace clpq::detail
