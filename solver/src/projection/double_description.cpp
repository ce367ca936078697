// The system is homogenised to a cone, and its facets are the extreme rays of the dual cone.
// Projecting a variable away is cutting the dual cone where that coefficient is zero: the
// Fourier-Motzkin step, except that the vertices say which pairs of rows give facets. So no row is
// ever redundant, and no vertex's coordinates are needed after the enumeration.

#include <algorithm>

#include "../linear/row_arithmetic.hpp"
#include "adjacency.hpp"
#include "cone.hpp"
#include "conversion.hpp"
#include "projector.hpp"
#include "quickhull.hpp"

namespace clpq::detail {
namespace {

enum class Finish : std::uint8_t { eliminate, convert, either };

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
  Facets(Cone& cone, const RowList& rows, bool with_origins, Monitor& monitor)
      : table_(cone.rays().dimension()), rank_(cone.rank()) {
    const RayTable& rays = cone.rays();
    table_.reserve_inequalities(rays.size());
    table_.add(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const std::span<Integer> facet = table_[i];
      facet[0] = rows[i]->constant;
      for (const auto& [coefficient, col] : rows[i]->entries) facet[1 + index(col)] = coefficient;
    }
    for (std::size_t ray = 0; ray < rays.size(); ++ray) {
      rays.for_each_tight(ray, [&](std::size_t facet) { table_.set_tight(facet, ray); });
    }
    if (with_origins && table_.size() <= 64) keep_origins(cone);
    remove(find_inner(table_, monitor));
  }

  // The coordinate from `first` on that has the fewest pairs of signs, among those that occur.
  [[nodiscard]] std::optional<std::size_t> cheapest_coordinate(std::size_t first) const {
    std::optional<std::size_t> cheapest;
    std::size_t least = SIZE_MAX;
    for (std::size_t coordinate = first; coordinate < table_.dimension(); ++coordinate) {
      std::size_t positive = 0;
      std::size_t negative = 0;
      for (std::size_t facet = 0; facet < table_.size(); ++facet) {
        const int sign = table_[facet][coordinate].sign();
        positive += sign > 0 ? 1 : 0;
        negative += sign < 0 ? 1 : 0;
      }
      if (positive + negative == 0 || positive * negative >= least) continue;
      least = positive * negative;
      cheapest = coordinate;
    }
    return cheapest;
  }

  // Returns false if it paused because the turn is over; the same call then goes on from there.
  bool eliminate(std::size_t coordinate, Monitor& monitor) {
    if (values_.all.empty()) {
      for (std::uint32_t facet = 0; facet < table_.size(); ++facet)
        values_.push_back(Integer(table_[facet][coordinate]));
    }
    if (!find_edges(table_, values_, rank_, origins_ ? &*origins_ : nullptr, search_, monitor))
      return false;
    --rank_;
    table_.cut(values_, search_.edges, monitor);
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
      rows.push_back(to_row(table_[facet].first(1 + width)));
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
  std::size_t rank_;
  std::optional<Ancestry> origins_;
  RayTable::Values values_;
  EdgeSearch search_;
};

// Eliminating goes through a projection for each hidden variable, and those in between can be far
// larger than the answer. Converting costs at least a pass over the answer for each ray.
bool prefers_converting(const System& system, std::size_t rays) noexcept {
  const std::size_t hidden = system.width - system.targets;
  constexpr std::size_t fewest_rows = 24;  // On fewer, the projections in between stay small.
  const std::size_t rows = system.rows.size();
  return hidden > 2 &&
         (rays <= rows || (rows >= fewest_rows && (rays <= 2 * rows || system.targets <= 2)));
}

// Takes generators in all columns.
Job convert_shadow(Rows& generators, std::size_t targets, Shadow& shadow, Monitor& monitor) {
  for (Row& row : generators) {
    monitor.step();
    row.entries.erase_if([&](const Entry& entry) { return index(entry.col) >= targets; });
    divide_content(row.entries, {&row.constant});
  }
  shadow.is_on_facets = true;
  return convert(generators, 1 + targets, shadow.facets, monitor);
}

Job through_quickhull(const System& system, const RowList& rows, Shadow& shadow, Monitor& monitor) {
  Rows generators;
  {
    Cone cone(1 + system.width);
    Quickhull quickhull(cone, rows, monitor);
    while (!quickhull.advance(monitor)) co_yield 0;
    if (system.width == system.targets) co_return quickhull.write_facets(shadow.facets, monitor);
    cone.write_lines(generators);
    quickhull.write_rays(generators, monitor);
  }
  for (Job job = convert_shadow(generators, system.targets, shadow, monitor); !job.advance();)
    co_yield job.work_left();
}

Job through_vertices(const System& system, Finish finish, Shadow& shadow, Monitor& monitor) {
  const Row positivity{{}, 1};
  const RowList rows = in_order(system.rows, positivity);
  std::size_t hidden = system.width - system.targets;
  // Eliminating needs a Cone's tight sets, which pay for themselves unless the rows are very many.
  constexpr std::size_t most_rows_to_eliminate = 256;
  const bool may_eliminate =
      finish == Finish::eliminate ||
      (finish == Finish::either && hidden > 0 && rows.size() <= most_rows_to_eliminate);
  if (!may_eliminate && suits_quickhull(rows.size(), 1 + system.width)) {
    for (Job job = through_quickhull(system, rows, shadow, monitor); !job.advance();)
      co_yield job.work_left();
    co_return;
  }

  std::optional<Cone> cone(std::in_place, 1 + system.width);
  RowList added;
  const std::size_t never_crowded = hidden > 0 ? 64 : 16;  // Rivals need about as long to set up.
  bool was_crowded = false;
  for (const Row* const row : rows) {
    const std::uint64_t before = monitor.work();
    while (!cone->add(*row, monitor)) co_yield cone->work_left();
    if (cone->cuts() > added.size()) added.push_back(row);
    const bool is_crowded = cone->rays().size() > std::max(2 * rows.size(), never_crowded);
    if ((is_crowded && !std::exchange(was_crowded, true)) || monitor.is_turn_over())
      co_yield monitor.work() - before;
  }
  if constexpr (checks_are_on) cone->check();

  if (finish == Finish::convert ||
      (finish == Finish::either && prefers_converting(system, cone->rays().size()))) {
    Rows generators;
    cone->write_lines(generators);
    cone->write_rays(generators, monitor);
    cone.reset();
    for (Job job = convert_shadow(generators, system.targets, shadow, monitor); !job.advance();)
      co_yield job.work_left();
    co_return;
  }
  Facets facets(*cone, added, hidden > 1, monitor);
  cone.reset();
  shadow.is_on_facets = true;
  for (; hidden > 0; --hidden) {
    const auto coordinate = facets.cheapest_coordinate(1 + system.targets);
    if (!coordinate) break;
    while (!facets.eliminate(*coordinate, monitor)) co_yield facets.work_left();
  }
  facets.write(system.targets, shadow.facets, monitor);
}

}  // namespace

Job double_description(const System& system, Shadow& shadow, Monitor& monitor) {
  return through_vertices(system, Finish::eliminate, shadow, monitor);
}

Job generators_first(const System& system, Shadow& shadow, Monitor& monitor) {
  return through_vertices(system, Finish::convert, shadow, monitor);
}

Job by_vertices(const System& system, Shadow& shadow, Monitor& monitor) {
  return through_vertices(system, Finish::either, shadow, monitor);
}

}  // namespace clpq::detail
