// Two rays span an edge when no third ray is tight on all the inequalities that they share. They
// must share at least rank - 2 inequalities. That is also sufficient if either ray is simple, which
// means tight on exactly rank - 1.

#include "adjacency.hpp"

#include <algorithm>

#include "job.hpp"

namespace clpq::detail {
namespace {

using Bits = RayTable::Bits;
using Edges = RayTable::Edges;

// An Incidence pays only on this many rays, and if this many are looked up in it.
constexpr std::size_t rays_for_incidence = 96;
constexpr std::size_t lookups_for_incidence = 12;
// Comparing this many words of tight sets takes about one Monitor step.
constexpr std::size_t words_per_step = 48;

// A ray, and how many inequalities it shares with another.
struct Neighbour {
  std::uint32_t ray;
  std::uint32_t shared;
};

// The tight sets of a table. `Words` is their length if that is known at compile time, and else 0.
template <std::size_t Words>
class TightSets {
 public:
  explicit TightSets(const RayTable& rays) noexcept
      : bits_(rays.tight(0).data()), words_(rays.words()), size_(std::uint32_t(rays.size())) {}

  [[nodiscard]] std::uint32_t shared(std::size_t a, std::size_t b) const noexcept {
    int count = 0;
    for (std::size_t w = 0; w < words(); ++w) count += std::popcount(at(a, w) & at(b, w));
    return static_cast<std::uint32_t>(count);
  }
  // Whether all that `a` and `b` share is in `c`.
  [[nodiscard]] bool covers(std::size_t c, std::size_t a, std::size_t b) const noexcept {
    for (std::size_t w = 0; w < words(); ++w) {
      if ((at(a, w) & at(b, w) & ~at(c, w)) != 0) return false;
    }
    return true;
  }
  // Writes the rays that share at least `least` with `from`, and returns the end.
  Neighbour* gather(std::uint32_t from, std::size_t least, Neighbour* out) const noexcept {
    for (std::uint32_t ray = 0; ray < size_; ++ray) {
      const std::uint32_t count = shared(from, ray);
      if (count >= least) *out++ = {ray, count};
    }
    return out;
  }
  // The same among the rays in a bit set.
  Neighbour* gather(std::uint32_t from, std::size_t least, std::span<const Bits> among,
                    Neighbour* out) const noexcept {
    for_each_bit(among, [&](std::size_t ray) {
      const std::uint32_t count = shared(from, ray);
      if (count >= least) *out++ = {static_cast<std::uint32_t>(ray), count};
    });
    return out;
  }

 private:
  [[nodiscard]] std::size_t words() const noexcept { return Words == 0 ? words_ : Words; }
  [[nodiscard]] Bits at(std::size_t ray, std::size_t w) const noexcept {
    return bits_[ray * words() + w];
  }

  const Bits* bits_;
  std::size_t words_;
  std::uint32_t size_;
};

template <std::size_t Words>
bool find_edges_by(const RayTable& rays, const RayTable::Values& values, std::size_t rank,
                   const Ancestry* origins, EdgeSearch& search, Monitor& monitor) {
  Edges& edges = search.edges;
  const TightSets<Words> sets(rays);
  const bool fewer_positive = values.positive.size() < values.negative.size();
  const RayTable::Positions& few = fewer_positive ? values.positive : values.negative;
  const int opposite = fewer_positive ? -1 : 1;
  const Integer* const value_at = values.all.data();

  const std::size_t least = std::max<std::size_t>(rank, 2) - 2;
  std::optional<Incidence>& incidence = search.incidence;
  if (!incidence && rays.size() >= rays_for_incidence && few.size() >= lookups_for_incidence) {
    monitor.step(rays.size() / 4);
    origins != nullptr ? incidence.emplace(origins->of_ray, 1)
                       : incidence.emplace(rays.all_tight(), rays.words());
  }
  SmallVector<Neighbour, 256> room;
  room.reserve(rays.size());
  const auto gather = [&](std::uint32_t from) {
    if (!incidence) return sets.gather(from, least, room.data());
    if (origins == nullptr) {
      const std::size_t spare = sets.shared(from, from) - least;
      return sets.gather(from, least, incidence->lacking_few(rays.tight(from), spare), room.data());
    }
    const auto [among, most] = origins->limit_beside(from);
    return sets.gather(from, least, incidence->having_few({&among, 1}, std::size_t(most)),
                       room.data());
  };
  SmallVector<Neighbour, 64> candidates;
  const std::size_t first = search.done;
  if (first == 0) search.work_at_start = monitor.work();
  for (; search.done < few.size(); ++search.done) {
    if (monitor.is_turn_over() && search.done > first) {
      search.work_left = at_this_rate(monitor.work() - search.work_at_start, search.done,
                                      few.size() - search.done);
      return false;
    }
    const std::uint32_t from = few[search.done];
    const std::span near(room.data(), gather(from));
    const bool is_simple = sets.shared(from, from) + 1 == rank;
    candidates.clear();
    for (const Neighbour to : near) {
      if (value_at[to.ray].sign() != opposite) continue;
      if (is_simple || sets.shared(to.ray, to.ray) + 1 == rank) {
        edges.emplace_back(from, to.ray);
      } else {
        candidates.push_back(to);
      }
    }
    // A ray that disproves an edge shares more with `from` than `to` does. It is likely to disprove
    // the next one too, so it moves towards the front of the list.
    for (const Neighbour to : candidates) {
      const auto between = std::ranges::find_if(near, [&](Neighbour third) {
        return third.shared > to.shared && sets.covers(third.ray, from, to.ray) &&
               third.ray != from;
      });
      if (between == near.end()) {
        edges.emplace_back(from, to.ray);
      } else {
        std::iter_swap(between, near.begin() + (between - near.begin()) / 8);
      }
    }
    monitor.step(1 + rays.size() * rays.words() / words_per_step / (incidence ? 8 : 1) +
                 candidates.size() * (1 + near.size() / words_per_step));
    monitor.check_projection_size(rays.size() + edges.size());
  }
  return true;
}

template <std::size_t Words>
RayTable::Positions find_inner_by(const RayTable& rays, Monitor& monitor) {
  const TightSets<Words> sets(rays);
  RayTable::Positions inner;
  for (std::uint32_t ray = 0; ray < rays.size(); ++ray) {
    monitor.step(1 + rays.size() / words_per_step);
    for (std::size_t other = 0; other < rays.size(); ++other) {
      if (other == ray || !sets.covers(other, ray, ray)) continue;
      inner.push_back(ray);
      break;
    }
  }
  return inner;
}

}  // namespace

// A group that could reach its full rank within the limit is left out, since any number of further
// origins there would add no more than that.
Ancestry::Limit Ancestry::limit_beside(std::size_t ray) const noexcept {
  const Bits own = of_ray[ray];
  const auto rank_in = [&](const Group& group) {
    return std::min(std::popcount(own & group.members) - group.excess, group.rank);
  };
  Limit limit{0, std::max(0, max_rank - rank_in(groups[0]) - rank_in(groups[1]))};
  for (const Group& group : groups) {
    if (group.rank - rank_in(group) > limit.most) limit.among |= group.members & ~own;
  }
  return limit;
}

bool find_edges(const RayTable& rays, const RayTable::Values& values, std::size_t rank,
                const Ancestry* origins, EdgeSearch& search, Monitor& monitor) {
  const auto find = rays.words() == 1 ? find_edges_by<1> : find_edges_by<0>;
  return find(rays, values, rank, origins, search, monitor);
}

RayTable::Positions find_inner(const RayTable& rays, Monitor& monitor) {
  return (rays.words() == 1 ? find_inner_by<1> : find_inner_by<0>)(rays, monitor);
}

}  // namespace clpq::detail
