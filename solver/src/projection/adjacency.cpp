// Two rays span an edge when no third ray is tight on all the inequalities that they share. They
// must share at least rank - 2 inequalities. That is also sufficient if either ray is simple, which
// means tight on exactly rank - 1.

#include "adjacency.hpp"

#include <algorithm>
#include <numeric>

namespace clpq::detail {
namespace {

using Bits = RayTable::Bits;
using Edges = RayTable::Edges;

// Building the Incidence lists pays only when at least this many rays are looked up in them.
constexpr std::size_t lookups_for_incidence = 16;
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
  // The same among those that the origins allow.
  Neighbour* gather(std::uint32_t from, std::size_t least, const Ancestry& origins,
                    Neighbour* out) const noexcept {
    const Ancestry rule{origins.groups, origins.max_rank};
    const Bits* const of_ray = origins.of_ray.data();
    const Bits own = of_ray[from];
    for (std::uint32_t ray = 0; ray < size_; ++ray) {
      if (!rule.allow(own | of_ray[ray])) [[likely]]
        continue;
      const std::uint32_t count = shared(from, ray);
      if (count >= least) *out++ = {ray, count};
    }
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

// For each inequality, the rays that are tight on it. With many inequalities and short tight sets,
// counting through these lists is quicker than comparing whole sets.
class Incidence {
 public:
  explicit Incidence(const RayTable& rays)
      : rays_(&rays), starts_(64 * rays.words() + 2), counts_(rays.size()) {
    for (std::size_t ray = 0; ray < rays.size(); ++ray) {
      rays.for_each_tight(ray, [&](std::size_t inequality) { ++starts_[inequality + 2]; });
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    members_.resize(starts_.back());
    for (std::uint32_t ray = 0; ray < rays.size(); ++ray) {
      rays.for_each_tight(ray, [&](std::size_t i) { members_[starts_[i + 1]++] = ray; });
    }
  }

  [[nodiscard]] bool pays_for(std::uint32_t from) const {
    std::size_t work = 0;
    rays_->for_each_tight(from, [&](std::size_t i) { work += starts_[i + 1] - starts_[i]; });
    return work < rays_->size() * rays_->words();
  }

  // As TightSets::gather, for a positive `least`.
  Neighbour* gather(std::uint32_t from, std::size_t least, Neighbour* const first) {
    Neighbour* out = first;
    std::uint32_t* const counts = counts_.data();
    rays_->for_each_tight(from, [&](std::size_t i) {
      for (const std::uint32_t ray :
           std::span(&members_[starts_[i]], starts_[i + 1] - starts_[i])) {
        if (++counts[ray] == least) (out++)->ray = ray;
      }
    });
    for (Neighbour* each = first; each != out; ++each) each->shared = counts[each->ray];
    std::ranges::fill(counts_, 0);
    return out;
  }

 private:
  const RayTable* rays_;
  std::vector<std::size_t> starts_;
  std::vector<std::uint32_t> members_;
  std::vector<std::uint32_t> counts_;
};

template <std::size_t Words>
bool find_edges_by(const RayTable& rays, const RayTable::Values& values, std::size_t rank,
                   const Ancestry* origins, EdgeSearch& search, Monitor& monitor) {
  Edges& edges = search.edges;
  const TightSets<Words> sets(rays);
  const bool fewer_positive = values.positive.size() < values.negative.size();
  const RayTable::Positions& few = fewer_positive ? values.positive : values.negative;
  SmallVector<bool, 256> opposes(rays.size());
  for (const auto ray : fewer_positive ? values.negative : values.positive) opposes[ray] = true;

  const std::size_t least = std::max<std::size_t>(rank, 2) - 2;
  std::optional<Incidence> incidence;
  if (Words == 0 && origins == nullptr && few.size() >= lookups_for_incidence && least > 0)
    incidence.emplace(rays);
  SmallVector<Neighbour, 256> room;
  room.reserve(rays.size());
  const auto gather = [&](std::uint32_t from) {
    if (origins != nullptr) return sets.gather(from, least, *origins, room.data());
    if (incidence && incidence->pays_for(from)) return incidence->gather(from, least, room.data());
    return sets.gather(from, least, room.data());
  };
  SmallVector<Neighbour, 64> candidates;
  const std::size_t first = search.done;
  const std::uint64_t work_at_first = monitor.work();
  for (; search.done < few.size(); ++search.done) {
    if (monitor.is_turn_over() && search.done > first) {
      search.work_left =
          (monitor.work() - work_at_first) * (few.size() - search.done) / (search.done - first);
      return false;
    }
    const std::uint32_t from = few[search.done];
    const std::span near(room.data(), gather(from));
    const bool is_simple = sets.shared(from, from) + 1 == rank;
    candidates.clear();
    for (const Neighbour to : near) {
      if (!opposes[to.ray]) continue;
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
    monitor.step(1 + rays.size() * rays.words() / words_per_step +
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

bool find_edges(const RayTable& rays, const RayTable::Values& values, std::size_t rank,
                const Ancestry* origins, EdgeSearch& search, Monitor& monitor) {
  const auto find = rays.words() == 1 ? find_edges_by<1> : find_edges_by<0>;
  return find(rays, values, rank, origins, search, monitor);
}

RayTable::Positions find_inner(const RayTable& rays, Monitor& monitor) {
  return (rays.words() == 1 ? find_inner_by<1> : find_inner_by<0>)(rays, monitor);
}

}  // namespace clpq::detail
