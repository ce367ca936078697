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
  [[nodiscard]] std::span<const Bits> of(std::size_t ray) const noexcept {
    return {bits_ + ray * words(), words()};
  }
  [[nodiscard]] bool has(std::size_t ray, std::size_t bit) const noexcept {
    return (at(ray, bit / 64) >> bit % 64 & 1) != 0;
  }
  // Writes the rays that share at least least() with `from`, and returns the end.
  Neighbour* gather(std::uint32_t from, std::optional<IncidenceIndex>& index, Neighbour* out,
                    Monitor& monitor) const {
    const std::size_t fewest = least();
    if (index)
      return gather(from, index->lacking_few(of(from), shared(from, from) - fewest, monitor), out);
    monitor.step(1 + size_ * words() / words_per_step);
    for (std::uint32_t ray = 0, end = size_; ray < end; ++ray) {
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
    std::size_t compared = near.size();
    for (const Neighbour to : doubtful) {
      const auto between = std::ranges::find_if(near, [&](Neighbour third) {
        return third.shared > to.shared && covers(third.ray, from, to.ray) && third.ray != from;
      });
      compared += 4 + static_cast<std::size_t>(between - near.begin());
      if (between == near.end()) {
        edges.emplace_back(from, to.ray);
      } else {
        std::iter_swap(between, near.begin() + (between - near.begin()) / 8);
      }
    }
    return compared / 8;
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

// A number for each inequality, such that the sums over different sets are unlikely to agree.
std::uint64_t scrambled(std::size_t inequality) noexcept {
  const std::uint64_t product = (inequality + 1) * golden_ratio;
  return (product ^ product >> 29) * golden_ratio;
}

// Each edge of a simple ray leaves just one of its inequalities, and no third ray is tight on the
// rest. So two simple rays are adjacent if such subsets of theirs meet in a hash table.
template <std::size_t Words>
void match_simple_rays(TightSets<Words> sets, std::span<const std::uint32_t> simple, Edges& edges,
                       Monitor& monitor) {
  struct Slot {
    std::uint32_t check;
    std::uint32_t ray_plus_one;
  };
  // Most subsets come twice, and only the first takes a slot.
  std::vector<Slot> table(std::bit_ceil(simple.size() * (sets.least() + 1) * 5 / 4 + 2));
  const int shift = 64 - std::countr_zero(table.size());
  for (const std::uint32_t ray : simple) {
    monitor.step(1 + sets.least() / 2);
    std::uint64_t whole = 0;
    for_each_bit(sets.of(ray), [&](std::size_t bit) { whole += scrambled(bit); });
    for_each_bit(sets.of(ray), [&](std::size_t bit) {
      const std::uint64_t hash = whole - scrambled(bit);
      const auto check = static_cast<std::uint32_t>(hash);
      std::size_t at = hash >> shift;
      for (; table[at].ray_plus_one != 0; at = (at + 1) & (table.size() - 1)) {
        const std::uint32_t other = table[at].ray_plus_one - 1;
        if (table[at].check == check && !sets.has(other, bit) &&
            sets.shared(ray, other) == sets.least())
          return void(edges.emplace_back(other, ray));
      }
      table[at] = {check, ray + 1};
    });
  }
}

template <std::size_t Words>
void add_all_edges(TightSets<Words> sets, std::span<const Bits> all, Edges& edges,
                   Monitor& monitor) {
  const Policy& policy = policy_of(monitor);
  const std::size_t words = sets.of(0).size();
  RayTable::Positions simple;
  RayTable::Positions others;
  for (std::uint32_t ray = 0; ray < sets.size(); ++ray)
    (sets.is_simple(ray) ? simple : others).push_back(ray);
  if (simple.size() >= policy.hashed_rays) {
    count(monitor, &Counters::hashed_edges);
    match_simple_rays(sets, simple, edges, monitor);
  } else {
    monitor.step(1 + simple.size() * simple.size() * words / 2 / words_per_step);
    for (std::size_t i = 0; i < simple.size(); ++i)
      sets.add_simple_edges(simple[i], std::span(simple).subspan(i + 1), edges);
  }
  if (others.empty()) return;
  std::optional<IncidenceIndex> index;
  if (sets.size() >= policy.index_rays && others.size() >= policy.index_lookups) {
    monitor.step(sets.size() / 4);
    index.emplace(all, words);
  }
  SmallVector<Neighbour, 256> room;
  room.reserve(sets.size());
  for (const std::uint32_t from : others) {
    const auto is_wanted = [&](std::uint32_t to) { return to > from || sets.is_simple(to); };
    const std::span near(room.data(), sets.gather(from, index, room.data(), monitor));
    monitor.step(sets.add_edges(from, near, is_wanted, edges));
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
    if (!index_ || ancestry == nullptr) return sets.gather(from, index_, room.data(), monitor);
    const auto [among, most] = ancestry->limit_beside(from);
    return sets.gather(from, index_->having_few({&among, 1}, std::size_t(most), monitor),
                       room.data());
  };
  const std::uint64_t start = monitor.work();
  for (const std::size_t first = searched_; searched_ < few.size(); ++searched_) {
    if (monitor.is_turn_over() && searched_ > first) {
      work_left_ = at_this_rate((monitor.work() - start) * searched_ / (searched_ - first),
                                searched_, few.size() - searched_);
      return false;
    }
    const std::uint32_t from = few[searched_];
    if (!index_ && sets.is_simple(from)) {
      monitor.step(1 + rays.size() * rays.words() / words_per_step);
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
  words == 1 ? add_all_edges(TightSets<1>(tight_sets, words, rank), tight_sets, edges, monitor)
             : add_all_edges(TightSets<0>(tight_sets, words, rank), tight_sets, edges, monitor);
}

}  // namespace clpq::detail
