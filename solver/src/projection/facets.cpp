// Which method is quickest depends on numbers that show only in the attempt: how many vertices
// there are, and how many rows the eliminations leave. So the methods race, and the shape of the
// system decides only their shares of the time.

#include "facets.hpp"

#include "finishing.hpp"
#include "race.hpp"
#include "small_projection.hpp"

namespace clpq::detail {
namespace {

using Start = Job (*)(const System&, Shadow&, Monitor&);
using Finish = Job (*)(const System&, const Vertices&, Shadow&, Monitor&);

Entrant by(Start method, double handicap, const System& system, Monitor& monitor) {
  return {[=, &system, &monitor](Shadow& shadow) { return method(system, shadow, monitor); },
          handicap};
}

Entrant by(Finish method, double handicap, const System& system, const Vertices& vertices,
           Monitor& monitor) {
  return {[=, &system, &vertices, &monitor](Shadow& shadow) {
            return method(system, vertices, shadow, monitor);
          },
          handicap};
}

// Both methods combine pairs of rows, so they share one place in the race.
Job combine_pairs(const System& system, Shadow& shadow, Monitor& monitor) {
  for (const Start method : {eliminate_locally, fourier_motzkin}) {
    for (Job job = method(system, shadow, monitor); !job.advance();) co_yield job.work_left();
    if (shadow.simpler) break;
  }
}

// Enumerating vertices goes first, since it pauses by itself as soon as they outnumber the rows.
Shadow start(const System& system, Monitor& monitor) {
  std::size_t entries = 0;
  for (const Row& row : system.rows) entries += row.entries.size();
  const bool is_dense = 2 * entries > system.rows.size() * system.width;
  const std::size_t hidden = system.width - system.targets;
  const bool is_simplex = system.rows.size() <= system.width + 1;
  const bool favours_growth =
      !is_simplex && hidden > 2 * system.targets && system.targets <= (is_dense ? 3 : 2);
  const std::size_t narrow = hidden == 0 && system.rows.size() > 4 * system.width ? 3 : 7;
  const bool favours_vertices =
      !favours_growth && (system.width <= narrow || (is_dense && hidden > 0));
  const bool favours_pairs = !favours_growth && !favours_vertices;
  if (is_simplex && is_dense) return race({by(enumerate_vertices, 1, system, monitor)}, monitor);
  // A cone's first table has width^2 numbers.
  const bool fits_a_cone = system.width * system.width <= 256 * entries;
  const bool may_grow =
      hidden > 0 && (system.targets <= 3 || (system.targets <= 6 && hidden > 2 * system.targets));
  const auto enter = [&](Start method, bool is_favourite, bool may_run) {
    constexpr double outsider = 1.5;
    return by(method, is_favourite ? 1 : may_run ? outsider : 0, system, monitor);
  };
  return race(
      {enter(enumerate_vertices, favours_vertices, fits_a_cone),
       enter(combine_pairs, favours_pairs, true), enter(vertex_growth, favours_growth, may_grow)},
      monitor);
}

// Once the vertices are known, the methods that ask the simplex instead have nothing to gain.
Shadow finish(const System& system, const Vertices& vertices, Monitor& monitor) {
  constexpr double second_choice = 2;
  const auto converting = [&](double handicap) {
    return by(convert_shadows, handicap, system, vertices, monitor);
  };
  const auto eliminating = [&](double handicap) {
    return by(eliminate_by_incidence, handicap, system, vertices, monitor);
  };
  if (!vertices.cone) return race({converting(1)}, monitor);
  if (system.width - system.targets <= most_hidden_to_eliminate)
    return race({eliminating(1)}, monitor);
  if (!prefers_converting(system, vertices.cone->rays().size()))
    return race({eliminating(1), converting(second_choice)}, monitor);
  const bool may_eliminate = !are_mostly_hidden(system.width, system.targets);
  return race({converting(1), eliminating(may_eliminate ? second_choice : 0)}, monitor);
}

Start start_of(Method method) noexcept {
  switch (method) {
    case Method::local_elimination: return combine_pairs;
    case Method::fourier_motzkin: return fourier_motzkin;
    case Method::double_description: return enumerate_cone;
    case Method::generators: return enumerate_vertices;
    default: return vertex_growth;
  }
}

// A race of one lets a Rival learn how long the method will take.
Shadow force(const System& system, Method method, Monitor& monitor) {
  Shadow shadow = race({by(start_of(method), 1, system, monitor)}, monitor);
  if (!shadow.vertices) return shadow;
  const Finish second = method == Method::generators ? convert_shadows : eliminate_by_incidence;
  return race({by(second, 1, system, *shadow.vertices, monitor)}, monitor);
}

}  // namespace

Rows find_facets(const System& system, Method method, Monitor& monitor) {
  const bool is_forced = method != Method::automatic;
  Rows facets;
  if (is_forced || !find_small_facets(system, facets, monitor)) {
    Shadow shadow = is_forced ? force(system, method, monitor) : start(system, monitor);
    facets = shadow.simpler    ? project_reduced(std::move(*shadow.simpler), monitor, method)
             : shadow.vertices ? finish(system, *shadow.vertices, monitor).facets
                               : std::move(shadow.facets);
  }
  return facets;
}

}  // namespace clpq::detail
