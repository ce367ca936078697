// Which method is quickest depends on numbers that show only in the attempt: how many vertices
// there are, and how many rows the eliminations leave. So the methods take turns, and the shape of
// the system decides only their shares of the work. A wrong guess costs a constant factor.

#include "race.hpp"

#include <algorithm>
#include <array>

#include "projector.hpp"

namespace clpq::detail {
namespace {

struct Runner {
  std::unique_ptr<Projector> (*start)(const System&);
  std::uint64_t handicap;  // A method with handicap 8 gets an eighth of the favourite's time. With
                           // 0 it does not run.
  std::unique_ptr<Projector> projector{};
  std::uint64_t spent = 0;

  bool advance(Rows& facets, Monitor& monitor) {
    const std::uint64_t before = monitor.work();
    const bool done = projector->advance(facets, monitor);
    spent += monitor.work() - before;
    return done;
  }
  [[nodiscard]] double due() const {
    if (!projector) return std::numeric_limits<double>::infinity();
    return static_cast<double>(spent + projector->next_cost()) * static_cast<double>(handicap);
  }
};

std::array<Runner, 3> line_up(const System& system) {
  std::size_t entries = 0;
  for (const Row& row : system.rows) entries += row.entries.size();
  const bool is_dense = 2 * entries > system.rows.size() * system.width;
  const std::size_t hidden = system.width - system.targets;
  const bool favours_growth = hidden > 2 * system.targets && system.targets <= (is_dense ? 3 : 2);
  const bool favours_vertices = !favours_growth && (system.width <= 7 || (is_dense && hidden > 0));
  const bool favours_pairs = !favours_growth && !favours_vertices;
  const std::uint64_t growth_handicap = system.targets <= 3 ? 4 : system.targets <= 6 ? 16 : 0;
  return {{{double_description, favours_vertices ? 1U : 8U},
           {fourier_motzkin, favours_pairs ? 1U : 8U},
           {vertex_growth, favours_growth ? 1 : growth_handicap}}};
}

Rows race(const System& system, Monitor& monitor) {
  Rows facets;
  auto runners = line_up(system);

  // A head start settles systems with about as many vertices as rows, before the others set up.
  Runner& first = runners[0];
  first.projector = first.start(system);
  const std::uint64_t size = system.rows.size() * system.width;
  const std::uint64_t head_start =
      first.handicap == 1 ? 40000 : std::min<std::uint64_t>(2 * size, 20000);
  std::size_t running = 1;
  for (bool all_started = false;;) {
    if (!all_started && (running == 0 || first.spent + first.projector->next_cost() > head_start)) {
      for (Runner& other : std::span(runners).subspan(1)) {
        if (other.handicap != 0) other.projector = other.start(system), ++running;
      }
      all_started = true;
    }
    Runner& next = all_started ? *std::ranges::min_element(runners, {}, &Runner::due) : first;
    try {
      if (next.advance(facets, monitor)) return facets;
    } catch (const LimitExceeded&) {
      if (next.projector->is_on_facets()) throw;
      next.projector = nullptr;
      if (--running == 0 && all_started) throw;
    }
  }
}

}  // namespace

Rows find_facets(const System& system, Method method, Monitor& monitor) {
  if (method == Method::automatic) return race(system, monitor);
  const auto projector = method == Method::fourier_motzkin      ? fourier_motzkin(system)
                         : method == Method::double_description ? double_description(system)
                                                                : vertex_growth(system);
  Rows facets;
  while (!projector->advance(facets, monitor)) continue;
  return facets;
}

}  // namespace clpq::detail
