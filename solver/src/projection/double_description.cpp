// The system is homogenised to a cone, and its facets are the extreme rays of the dual cone.
// Projecting a variable away is cutting the dual cone where that coefficient is zero: the
// Fourier-Motzkin step, except that the vertices say which pairs of rows give facets. So no row is
// ever redundant, and no vertex's coordinates are needed after the enumeration.

#include <algorithm>

#include "../linear/row_arithmetic.hpp"
#include "adjacency.hpp"
#include "cone.hpp"
#include "projector.hpp"

namespace clpq::detail {
namespace {

using RowList = SmallVector<const Row*, 64>;

// Short rows first, as they make the fewest rays. The row 1 >= 0 comes last: in a lifted hull it
// would tie the two operands together, and by then it is redundant.
RowList in_order(const Rows& rows, const Row& positivity) {
  RowList list;
  for (const Row& row : rows) {
    if (row.entries.size() == 1) list.push_back(&row);
  }
  for (const Row& row : rows) {
    if (row.entries.size() > 1) list.push_back(&row);
  }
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

  void eliminate(std::size_t coordinate, Monitor& monitor) {
    RayTable::Values values;
    RayTable::Positions either;
    for (std::uint32_t facet = 0; facet < table_.size(); ++facet) {
      values.push_back(Integer(table_[facet][coordinate]));
      if (!values.all.back().is_zero()) either.push_back(facet);
    }
    RayTable::Edges edges;
    find_edges(table_, values, rank_--, origins_ ? &*origins_ : nullptr, edges, monitor);
    table_.cut(values, edges, monitor);
    if (origins_) {
      auto& of_ray = origins_->of_ray;
      for (const auto [from, to] : edges) of_ray.push_back(of_ray[from] | of_ray[to]);
      ++origins_->max_rank;
    }
    remove(either);
  }

  void write(std::size_t width, Rows& rows) const {
    rows.reserve(table_.size());
    for (std::size_t facet = 0; facet < table_.size(); ++facet) {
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
};

class DoubleDescription final : public Projector {
 public:
  explicit DoubleDescription(const System& system)
      : system_(&system), rows_(in_order(system.rows, positivity_)) {}

  // The rays tend to double, and finding their edges is quadratic.
  [[nodiscard]] std::uint64_t next_cost() const override {
    return cone_ ? 2 * last_cost_ : system_->width * system_->width / 16;
  }

  [[nodiscard]] bool is_on_facets() const noexcept override { return next_ > 0 && !cone_; }

  bool advance(Rows& result, Monitor& monitor) override {
    if (!cone_) cone_.emplace(1 + system_->width);
    const std::uint64_t before = monitor.work();
    const Row* const row = rows_[next_++];
    if (cone_->add(*row, monitor)) added_.push_back(row);
    last_cost_ = monitor.work() - before;
    if (next_ < rows_.size()) return false;

    if constexpr (checks_are_on) cone_->check();
    std::size_t hidden = system_->width - system_->targets;
    Facets facets(*cone_, added_, hidden > 1, monitor);
    cone_.reset();
    for (; hidden > 0; --hidden) {
      const auto coordinate = facets.cheapest_coordinate(1 + system_->targets);
      if (!coordinate) break;
      facets.eliminate(*coordinate, monitor);
    }
    facets.write(system_->targets, result);
    return true;
  }

 private:
  const System* system_;
  Row positivity_{{}, 1};
  RowList rows_;
  RowList added_;
  std::size_t next_ = 0;
  std::uint64_t last_cost_ = 0;
  std::optional<Cone> cone_;
};

}  // namespace

std::unique_ptr<Projector> double_description(const System& system) {
  return std::make_unique<DoubleDescription>(system);
}

}  // namespace clpq::detail
