// The system is homogenised to a cone, and its facets are the extreme rays of the dual cone.
// Projecting a variable away is cutting the dual cone where that coefficient is zero: the
// Fourier-Motzkin step, except that the vertices say which pairs of rows give facets. So no row is
// ever redundant, and no vertex's coordinates are needed after the enumeration.

#include <algorithm>

#include "adjacency.hpp"
#include "cone.hpp"
#include "conversion.hpp"
#include "finishing.hpp"
#include "projector.hpp"
#include "quickhull.hpp"

namespace clpq::detail {
namespace {

// Bounds first, as they make the fewest rays. The row 1 >= 0 comes last: in a lifted hull it would
// tie the two operands together, and by then it is redundant.
RowList in_order(const Rows& rows, const Row& positivity) {
  constexpr std::size_t fewest_to_sort = 48;
  RowList list;
  for (const Row& row : rows) {
    if (row.entries.size() == 1) list.push_back(&row);
  }
  const std::size_t bounds = list.size();
  for (const Row& row : rows) {
    if (row.entries.size() > 1) list.push_back(&row);
  }
  if (list.size() >= fewest_to_sort)
    std::sort(list.begin() + bounds, list.end(), is_lexically_before);
  list.push_back(&positivity);
  return list;
}

// The facets of a cone, each with the set of the cone's rays on which it is tight.
class Facets {
 public:
  // `rows` are those that made the cone.
  Facets(const Cone& cone, const RowList& rows, bool with_origins, Monitor& monitor)
      : table_(cone.transposed(rows)), rank_(cone.rank()) {
    for (std::size_t i = 0; i < rows.size(); ++i) reach_.note(table_[i]);
    if (with_origins && table_.size() <= 64) keep_origins(cone);
    remove(find_inner(table_, monitor));
  }

  [[nodiscard]] std::optional<std::size_t> cheapest_from(std::size_t first) const {
    return cheapest_coordinate(
        first, table_.dimension(), table_.size(),
        [&](std::size_t facet, std::size_t i) { return table_[facet][i].sign(); });
  }

  // Returns false if it paused because the turn is over; the same call then goes on from there.
  bool eliminate(std::size_t coordinate, Monitor& monitor) {
    if (values_.all.empty())
      values_.fill(table_.size(), [&](std::size_t facet) { return table_[facet][coordinate]; });
    if (!find_edges(table_, values_, rank_, origins_ ? &*origins_ : nullptr, search_, monitor))
      return false;
    --rank_;
    table_.cut(values_, search_.edges, reach_, monitor);
    if (origins_) {
      auto& of_ray = origins_->of_ray;
      for (const auto [from, to] : search_.edges) of_ray.push_back(of_ray[from] | of_ray[to]);
      ++origins_->max_rank;
    }
    RayTable::Positions either(values_.positive.size() + values_.negative.size());
    std::ranges::merge(values_.positive, values_.negative, either.begin());
    remove(either);
    values_.clear();
    search_.clear();
    return true;
  }
  [[nodiscard]] std::uint64_t work_left() const noexcept { return search_.work_left; }

  void write(std::size_t width, Rows& rows, Monitor& monitor) const {
    rows.reserve(table_.size());
    for (std::size_t facet = 0; facet < table_.size(); ++facet) {
      monitor.step();
      fill_from(rows.emplace_back(), table_[facet].first(1 + width));
    }
  }

 private:
  // Chernikov's rule rules out few pairs once vertices lie on several more facets than they must.
  void keep_origins(const Cone& cone) {
    constexpr int most_useful_excess = 3;
    const auto groups = cone.groups();
    if (groups[0].excess + groups[1].excess > most_useful_excess) return;
    origins_.emplace().groups = groups;
    for (std::size_t i = 0; i < table_.size(); ++i)
      origins_->of_ray.push_back(Ancestry::Bits{1} << i);
  }

  void remove(std::span<const std::uint32_t> facets) noexcept {
    table_.remove(facets);
    if (!origins_) return;
    for (std::size_t i = facets.size(); i-- > 0; origins_->of_ray.pop_back()) {
      origins_->of_ray[facets[i]] = origins_->of_ray.back();
    }
  }

  RayTable table_;
  Reach reach_;
  std::size_t rank_;
  std::optional<Ancestry> origins_;
  RayTable::Values values_;
  EdgeSearch search_;
};

Job through_quickhull(const System& system, Shadow& shadow, Monitor& monitor) {
  auto vertices = std::make_unique<Vertices>();
  const RowList rows = in_order(system.rows, vertices->positivity);
  Cone cone(1 + system.width);
  Quickhull quickhull(cone, rows, monitor);
  while (!quickhull.advance(monitor)) co_yield quickhull.work_left(monitor);
  if (system.width == system.targets) co_return quickhull.write_facets(shadow.facets, monitor);
  cone.write_lines(vertices->generators);
  quickhull.write_rays(vertices->generators, monitor);
  shadow.vertices = std::move(vertices);
}

}  // namespace

Job enumerate_cone(const System& system, Shadow& shadow, Monitor& monitor) {
  // A cone starts with width^2 numbers. If that is megabytes for an answer in far fewer dimensions,
  // the rivals first get time in proportion, so that a cone that loses seldom takes the memory.
  constexpr std::size_t free_numbers = std::size_t{1} << 17;
  constexpr std::size_t work_per_number = 32;
  const std::size_t numbers = system.width * system.width;
  if (numbers > free_numbers && are_mostly_hidden(system.width, system.targets)) {
    co_yield (numbers - free_numbers) * work_per_number;
    monitor.step(numbers / 64);
  }
  auto vertices = std::make_unique_for_overwrite<Vertices>();
  const RowList rows = in_order(system.rows, vertices->positivity);
  Cone& cone = vertices->cone.emplace(1 + system.width);
  // Rivals need about as long to set up.
  const std::size_t never_crowded = system.width > system.targets ? 64 : 16;
  bool was_crowded = false;
  Pace pace(monitor.work());
  for (const Row* const row : rows) {
    while (!cone.add(*row, monitor))
      co_yield std::max(cone.work_left(), pace.work_left(rows.size()));
    pace.note(monitor.work());
    if (cone.cuts() > vertices->cuts.size()) vertices->cuts.push_back(row);
    const bool is_crowded = cone.rays().size() > std::max(2 * rows.size(), never_crowded);
    if ((is_crowded && !std::exchange(was_crowded, true)) || monitor.is_turn_over())
      co_yield pace.work_left(rows.size());
  }
  if constexpr (checks_are_on) cone.check();
  shadow.vertices = std::move(vertices);
}

// Eliminating needs a Cone's tight sets, which pay for themselves unless the rows are very many.
Job enumerate_vertices(const System& system, Shadow& shadow, Monitor& monitor) {
  constexpr std::size_t most_rows_to_eliminate = 256;
  const std::size_t rows = system.rows.size() + 1;
  const bool may_eliminate = system.width > system.targets && rows <= most_rows_to_eliminate;
  return !may_eliminate && suits_quickhull(rows, 1 + system.width)
             ? through_quickhull(system, shadow, monitor)
             : enumerate_cone(system, shadow, monitor);
}

Job eliminate_by_incidence(const System& system, const Vertices& vertices, Shadow& shadow,
                           Monitor& monitor) {
  std::size_t hidden = system.width - system.targets;
  Facets facets(vertices.cone.value(), vertices.cuts, hidden > 1, monitor);
  std::uint64_t latest = 0;  // The work of the latest step.
  // The projections usually grow for half of the steps that are left.
  const auto work_of = [&](std::size_t steps) { return latest * steps / 2; };
  for (; hidden > 0; --hidden) {
    const auto coordinate = facets.cheapest_from(1 + system.targets);
    if (!coordinate) break;
    if (monitor.is_turn_over()) co_yield work_of(hidden);
    const std::uint64_t start = monitor.work();
    while (!facets.eliminate(*coordinate, monitor))
      co_yield facets.work_left() + work_of(hidden - 1);
    latest = monitor.work() - start;
  }
  facets.write(system.targets, shadow.facets, monitor);
}

Job convert_shadows(const System& system, const Vertices& vertices, Shadow& shadow,
                    Monitor& monitor) {
  Rows generators = vertices.generators;
  if (vertices.cone) {
    vertices.cone->write_lines(generators);
    vertices.cone->write_rays(generators, monitor);
  }
  for (Row& row : generators) {
    monitor.step();
    row.entries.erase_if([&](const Entry& entry) { return system.is_hidden(entry.col); });
    divide_content(row.entries, {&row.constant});
    if (monitor.is_turn_over()) co_yield 0;
  }
  for (Job job = convert(generators, 1 + system.targets, shadow.facets, monitor); !job.advance();)
    co_yield job.work_left();
}

}  // namespace clpq::detail
