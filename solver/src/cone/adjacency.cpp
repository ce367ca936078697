// Two rays span an edge when no third ray is tight on all the inequalities that they share. They
// must share at least rank - 2 inequalities. That is also sufficient if either ray is simple, which
// means tight on exactly rank - 1.

#include "adjacency.hpp"

#include <algorithm>

#include "../policy/policy.hpp"
#include "../support/job.hpp"

namespace clpq::detail {
namespace {

using Bits = RayTable::Bits;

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
  TightSets(std::span<const Bits> sets, std::size_t words, std::size_t rank) noexcept
      : bits_(sets.data()),
        words_(words),
        size_(static_cast<std::uint32_t>(sets.size() / this->words())),
        rank_(rank) {}

  [[nodiscard]] std::uint32_t size() const noexcept { return size_; }
  // How many inequalities the ends of an edge share at least.
  [[nodiscard]] std::size_t least() const noexcept { return std::max<std::size_t>(rank_, 2) - 2; }
  [[nodiscard]] bool is_simple(std::size_t ray) const noexcept {
    return shared(ray, ray) + 1 == rank_;
  }
  [[nodiscard]] std::uint32_t shared(std::size_t a, std::size_t b) const noexcept {
    int count = 0;
    for (std::size_t w = 0; w < words(); ++w) count += std::popcount(at(a, w) & at(b, w));
    return static_cast<std::uint32_t>(count);
  }
  // Writes the rays from `first` on that share at least least() with `from`, and returns the end.
  Neighbour* gather(std::uint32_t from, std::uint32_t first, Neighbour* out) const noexcept {
    const std::size_t fewest = least();
    for (std::uint32_t ray = first, end = size_; ray < end; ++ray) {
      const std::uint32_t count = shared(from, ray);
      if (count >= fewest) *out++ = {ray, count};
    }
    return out;
  }
  // The same among the rays in a bit set.
  Neighbour* gather(std::uint32_t from, std::span<const Bits> among,
                    Neighbour* out) const noexcept {
    for_each_bit(among, [&](std::size_t ray) {
      const std::uint32_t count = shared(from, ray);
      if (count >= least()) *out++ = {static_cast<std::uint32_t>(ray), count};
    });
    return out;
  }

  // Appends the edges from a simple ray to any of `others`.
  void add_simple_edges(std::uint32_t from, std::span<const std::uint32_t> others,
                        Edges& edges) const {
    const std::size_t fewest = least();
    for (const std::uint32_t to : others) {
      if (shared(from, to) >= fewest) edges.emplace_back(from, to);
    }
  }
  // Appends the edges from `from` to the wanted rays in `near`, which gather() has filled. Returns
  // the steps that this took.
  template <class IsWanted>
  std::size_t add_edges(std::uint32_t from, std::span<Neighbour> near, IsWanted is_wanted,
                        Edges& edges) const {
    const bool is_from_simple = is_simple(from);
    SmallVector<Neighbour, 64> doubtful;
    for (const Neighbour to : near) {
      if (!is_wanted(to.ray)) continue;
      if (is_from_simple || is_simple(to.ray)) {
        edges.emplace_back(from, to.ray);
      } else {
        doubtful.push_back(to);
      }
    }
    // A ray that disproves an edge shares more with `from` than `to` does. It is likely to disprove
    // the next edge too, so it moves towards the front of the list.
    for (const Neighbour to : doubtful) {
      const auto between = std::ranges::find_if(near, [&](Neighbour third) {
        return third.shared > to.shared && covers(third.ray, from, to.ray) && third.ray != from;
      });
      if (between == near.end()) {
        edges.emplace_back(from, to.ray);
      } else {
        std::iter_swap(between, near.begin() + (between - near.begin()) / 8);
      }
    }
    return doubtful.size() * (1 + near.size() / words_per_step);
  }

 private:
  [[nodiscard]] std::size_t words() const noexcept { return Words == 0 ? words_ : Words; }
  [[nodiscard]] Bits at(std::size_t ray, std::size_t w) const noexcept {
    return bits_[ray * words() + w];
  }
  // Whether all that `a` and `b` share is in `c`.
  [[nodiscard]] bool covers(std::size_t c, std::size_t a, std::size_t b) const noexcept {
    for (std::size_t w = 0; w < words(); ++w) {
      if ((at(a, w) & at(b, w) & ~at(c, w)) != 0) return false;
    }
    return true;
  }

  const Bits* bits_;
  std::size_t words_;
  std::uint32_t size_;
  std::size_t rank_;
};

// A simple ray needs no third ray to decide its edges, so it looks only at the later rays.
template <std::size_t Words>
void add_all_edges(TightSets<Words> sets, std::size_t words, Edges& edges, Monitor& monitor) {
  SmallVector<Neighbour, 256> room;
  room.reserve(sets.size());
  for (std::uint32_t from = 0; from < sets.size(); ++from) {
    const std::uint32_t first = sets.is_simple(from) ? from + 1 : 0;
    const std::span near(room.data(), sets.gather(from, first, room.data()));
    const auto is_later = [&](std::uint32_t to) { return to > from; };
    monitor.step(1 + (sets.size() - first) * words / words_per_step +
                 sets.add_edges(from, near, is_later, edges));
  }
}

}  // namespace

// A group that could reach its full rank within the limit is left out, since any number of further
// ancestors there would add no more than that.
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

template <std::size_t Words>
bool Cut::find_edges(const RayTable& rays, std::size_t rank, const Ancestry* ancestry,
                     Monitor& monitor) {
  const TightSets<Words> sets(rays.all_tight(), rays.words(), rank);
  const bool fewer_positive = positive.size() < negative.size();
  const std::span<const std::uint32_t> few = fewer_positive ? positive : negative;
  const std::span<const std::uint32_t> many = fewer_positive ? negative : positive;
  const auto is_opposite = [at = values.data(), sign = fewer_positive ? -1 : 1](std::uint32_t ray) {
    return at[ray].sign() == sign;
  };

  const Policy& policy = policy_of(monitor);
  if (rays.size() >= policy.index_rays && few.size() >= policy.index_lookups && !index_) {
    count(monitor, &Counters::incidence_indexes);
    monitor.step(rays.size() / 4);
    ancestry != nullptr ? index_.emplace(ancestry->of_ray, 1)
                        : index_.emplace(rays.all_tight(), rays.words());
  }
  SmallVector<Neighbour, 256> room;
  room.reserve(rays.size());
  const auto gather = [&](std::uint32_t from) {
    if (!index_) return sets.gather(from, 0, room.data());
    if (ancestry == nullptr) {
      const std::size_t spare = sets.shared(from, from) - sets.least();
      return sets.gather(from, index_->lacking_few(rays.tight(from), spare), room.data());
    }
    const auto [among, most] = ancestry->limit_beside(from);
    return sets.gather(from, index_->having_few({&among, 1}, std::size_t(most)), room.data());
  };
  const std::size_t gathering = 1 + rays.size() * rays.words() / words_per_step / (index_ ? 8 : 1);
  const std::uint64_t start = monitor.work();
  for (const std::size_t first = searched_; searched_ < few.size(); ++searched_) {
    if (monitor.is_turn_over() && searched_ > first) {
      work_left_ = at_this_rate((monitor.work() - start) * searched_ / (searched_ - first),
                                searched_, few.size() - searched_);
      return false;
    }
    const std::uint32_t from = few[searched_];
    monitor.step(gathering);
    if (!index_ && sets.is_simple(from)) {
      sets.add_simple_edges(from, many, edges);
    } else {
      monitor.step(sets.add_edges(from, {room.data(), gather(from)}, is_opposite, edges));
    }
    monitor.check_projection_size(rays.size() + edges.size());
  }
  return true;
}

bool Cut::advance(RayTable& rays, MagnitudeBound& magnitudes, std::size_t rank,
                  const Ancestry* ancestry, Monitor& monitor) {
  if (crossed_ == 0) {
    if (!(rays.words() == 1 ? find_edges<1>(rays, rank, ancestry, monitor)
                            : find_edges<0>(rays, rank, ancestry, monitor)))
      return false;
    rays.add(edges.size());
    note_peak(monitor, &Counters::peak_size, rays.size());
  }
  const Integer* const at = values.data();
  Integer* const coordinates = rays[0].data();
  const std::size_t dimension = rays.dimension();
  const std::uint64_t start = monitor.work();
  for (const std::size_t first = crossed_; crossed_ < edges.size(); ++crossed_) {
    if (monitor.is_turn_over() && crossed_ > first) {
      work_left_ = (monitor.work() - start) / (crossed_ - first) * (edges.size() - crossed_);
      return false;
    }
    const auto [from, to] = edges[crossed_];
    const std::size_t ray = values.size() + crossed_;
    monitor.step(1 + dimension / 8);
    cancel_between(at[from], coordinates + from * dimension, at[to], coordinates + to * dimension,
                   {coordinates + ray * dimension, dimension}, magnitudes, monitor);
    rays.set_tight_on_shared(ray, from, to);
  }
  return true;
}

void Cut::clear() noexcept {
  values.clear();
  positive.clear();
  negative.clear();
  edges.clear();
  index_.reset();
  searched_ = crossed_ = work_left_ = 0;
}

void find_all_edges(std::span<const Bits> tight_sets, std::size_t words, std::size_t rank,
                    Edges& edges, Monitor& monitor) {
  words == 1 ? add_all_edges(TightSets<1>(tight_sets, words, rank), words, edges, monitor)
             : add_all_edges(TightSets<0>(tight_sets, words, rank), words, edges, monitor);
}

}  // namespace clpq::detail
