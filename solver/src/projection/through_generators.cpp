// The methods that first find the generators of the system's homogenised cone.

#include "methods.hpp"

namespace clpq::detail {
namespace {

// Fourier-Motzkin elimination in which the generators say which pairs of rows give facets, so that
// no row is ever redundant.
//
// The facets of the cone are the extreme rays of its dual, and eliminating a variable intersects
// the dual with the hyperplane where that coefficient is zero. That is a Cut, which needs only the
// set of generators on each facet. For x - z >= 0 and z >= 0, the edge between them gives x >= 0.
class IncidenceElimination {
 public:
  IncidenceElimination(const System& system, const Conversion& generators, Monitor& monitor)
      : IncidenceElimination(system, generators, generators.facets(monitor), monitor) {}

  // Returns false if it paused because the turn is over.
  bool advance(Monitor& monitor) {
    while (cut_.has_started() || start_cut(monitor)) {
      if (!cut_.advance(facets_, magnitudes_, rank_, ancestry_ ? &*ancestry_ : nullptr, monitor))
        return false;
      finish_cut();
      latest_work_ = monitor.work() - cut_start_;
      if (--hidden_ == 0) break;
      if (monitor.is_turn_over()) return false;
    }
    return true;
  }

  // The projections usually grow for half of the steps that are left.
  [[nodiscard]] std::uint64_t work_left() const noexcept {
    return cut_.work_left() + latest_work_ * (hidden_ - (cut_.has_started() ? 1 : 0)) / 2;
  }

  void write(Rows& rows, Monitor& monitor) const {
    rows.reserve(facets_.size());
    for (std::size_t i = 0; i < facets_.size(); ++i) {
      monitor.step();
      fill_from(rows.emplace_back(), facets_[i].first(1 + targets_));
    }
  }

 private:
  IncidenceElimination(const System& system, const Conversion& generators,
                       const RayTable::Positions& cuts, Monitor& monitor)
      : facets_(generators.dual(cuts)),
        targets_(system.targets),
        hidden_(system.hidden()),
        rank_(generators.cone()->rank()) {
    for (std::size_t i = 0; i < facets_.size(); ++i) magnitudes_.note(facets_[i]);
    // Chernikov's rule serves only the index of a Cut, which few generators never need. It rules
    // out few pairs once the generators lie on several more facets than they must.
    const Policy& policy = policy_of(monitor);
    const Cone& cone = *generators.cone();
    if (hidden_ < 2 || cone.cuts() > 64 || generators.rays() < policy.ancestry_rays) return;
    const auto groups = cone.groups();
    if (std::cmp_greater(groups[0].excess + groups[1].excess, policy.ancestry_excess.value)) return;
    count(monitor, &Counters::ancestries);
    ancestry_.emplace().groups = groups;
    for (const std::uint32_t cut : cuts) ancestry_->of_ray.push_back(Ancestry::Bits{1} << cut);
  }

  // Picks the hidden coordinate with the fewest pairs of signs. Returns false if none occurs.
  bool start_cut(Monitor& monitor) {
    cut_start_ = monitor.work();
    const std::size_t dimension = facets_.dimension();
    const std::size_t count = facets_.size();
    const Integer* const numbers = facets_[0].data();
    monitor.step(count * (dimension - targets_) / 32);
    std::size_t cheapest = 0;
    std::size_t least = SIZE_MAX;
    for (std::size_t coordinate = 1 + targets_; coordinate < dimension; ++coordinate) {
      std::size_t positive = 0;
      std::size_t negative = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const int sign = numbers[i * dimension + coordinate].sign();
        positive += sign > 0 ? 1 : 0;
        negative += sign < 0 ? 1 : 0;
      }
      if (positive + negative == 0 || positive * negative >= least) continue;
      least = positive * negative;
      cheapest = coordinate;
    }
    if (cheapest == 0) return false;
    cut_.start(count, [&](std::size_t i) { return numbers[i * dimension + cheapest]; });
    return true;
  }

  // Removes the facets that have the coordinate.
  void finish_cut() {
    RayTable::Positions gone(cut_.positive.size() + cut_.negative.size());
    std::ranges::merge(cut_.positive, cut_.negative, gone.begin());
    facets_.remove(gone, magnitudes_);
    if (ancestry_) {
      auto& of_ray = ancestry_->of_ray;
      for (const auto [from, to] : cut_.edges) of_ray.push_back(of_ray[from] | of_ray[to]);
      for (std::size_t i = gone.size(); i-- > 0; of_ray.pop_back()) of_ray[gone[i]] = of_ray.back();
      ++ancestry_->max_rank;
    }
    --rank_;
    cut_.clear();
  }

  RayTable facets_;
  MagnitudeBound magnitudes_;
  std::size_t targets_;
  std::size_t hidden_;  // At least the number of cuts that are left.
  std::size_t rank_;
  std::optional<Ancestry> ancestry_;
  Cut cut_;
  std::uint64_t cut_start_ = 0;    // The Monitor's work when the present cut began.
  std::uint64_t latest_work_ = 0;  // Of the latest whole cut.
};

bool finish_directly(const System& system, const Conversion& generators, Rows& facets,
                     Monitor& monitor) {
  if (system.hidden() == 0) {
    generators.write_facets(facets, monitor);
  } else if (prefers_converting(system, generators, monitor)) {
    Rows projected;
    generators.write_generators(projected, monitor, system.targets);
    Conversion conversion(projected, 1 + system.targets, monitor);
    if (!conversion.advance(monitor)) return false;
    conversion.write_generators(facets, monitor);
  } else {
    IncidenceElimination elimination(system, generators, monitor);
    if (!elimination.advance(monitor)) return false;
    elimination.write(facets, monitor);
  }
  return true;
}

}  // namespace

Job enumerate_generators(const System& system, bool needs_cone,
                         std::unique_ptr<Conversion>& generators, Monitor& monitor) {
  // A cone starts with width^2 numbers. If that is megabytes, for an answer in far fewer
  // dimensions, the other methods first get work in proportion. So a cone that loses seldom takes
  // the memory.
  constexpr std::size_t work_per_number = 6;
  const Policy& policy = policy_of(monitor);
  const std::size_t numbers = system.width * system.width;
  if (numbers > policy.free_cone_numbers &&
      are_mostly_hidden(system.width, system.targets, monitor))
    co_yield (numbers - policy.free_cone_numbers) * work_per_number;
  monitor.step(numbers / 64);
  auto conversion = std::make_unique<Conversion>(system, needs_cone, monitor);
  // It pauses once when the rays become many, so that a method that avoids them can begin.
  std::size_t most_rays = policy.rays_per_row * (system.rows.size() + 1);
  while (!conversion->advance(monitor, most_rays)) {
    if (conversion->rays() > most_rays) most_rays = SIZE_MAX;
    co_yield conversion->work_left();
  }
  generators = std::move(conversion);
}

Job eliminate_by_incidence(const System& system, const Conversion& generators, Rows& facets,
                           Monitor& monitor) {
  Rows found;
  if (system.hidden() == 0) {
    generators.write_facets(found, monitor);
  } else {
    IncidenceElimination elimination(system, generators, monitor);
    while (!elimination.advance(monitor)) co_yield elimination.work_left();
    elimination.write(found, monitor);
  }
  note_win(monitor, &Counters::incidence_elimination_wins, system);
  facets = std::move(found);
}

Job convert_generators(const System& system, const Conversion& generators, Rows& facets,
                       Monitor& monitor) {
  Rows projected;
  generators.write_generators(projected, monitor, system.targets);
  Conversion conversion(projected, 1 + system.targets, monitor);
  while (!conversion.advance(monitor)) co_yield conversion.work_left();
  Rows found;
  conversion.take_generators(found, monitor);
  note_win(monitor, &Counters::generator_conversion_wins, system);
  facets = std::move(found);
}

// Eliminating goes through a projection for each hidden variable, and those can be far larger than
// the answer. Converting costs at least a pass over the answer for each ray.
bool prefers_converting(const System& system, const Conversion& generators,
                        const Monitor& monitor) noexcept {
  const Policy& policy = policy_of(monitor);
  return system.hidden() > policy.incidence_hidden &&
         generators.rays() <= policy.rays_per_row * system.rows.size();
}

bool project_directly(const System& system, std::size_t most_rays, std::uint64_t most_work,
                      Rows& facets, Monitor& monitor) {
  const Monitor::Turn turn(monitor, monitor.work(), most_work);
  try {
    Conversion generators(system, true, monitor);
    return generators.advance(monitor, most_rays) &&
           finish_directly(system, generators, facets, monitor);
  } catch (const LimitExceeded&) {
    return false;
  }
}

}  // namespace clpq::detail
