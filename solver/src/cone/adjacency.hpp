#pragma once

// The combinatorial test of adjacency (Fukuda and Prodon, 1996), and the cut that is built on it.

#include "incidence_index.hpp"

namespace clpq::detail {

/// The two ends of an edge of a cone, as positions of rays.
struct Edge {
  std::uint32_t from;
  std::uint32_t to;
};
using Edges = SmallVector<Edge, 64>;

/// Chernikov's rule, which rules out most pairs of rays cheaply. After a cone is intersected with
/// hyperplanes, each ray is a sum of some rays of the original cone, called its ancestors. Two rays
/// can be adjacent only if their ancestors together span at most `max_rank` dimensions.
struct Ancestry {
  using Bits = RayTable::Bits;

  /// Any n ancestors in `members` span at least min(n - excess, rank) dimensions. The two groups
  /// are independent of each other.
  struct Group {
    Bits members = 0;
    int rank = 0;
    int excess = 0;
  };

  std::array<Group, 2> groups{};
  int max_rank = 2;
  SmallVector<Bits, 64> of_ray{};

  /// A ray that is adjacent to a given one has at most `most` ancestors in `among`.
  struct Limit {
    Bits among;
    int most;
  };
  [[nodiscard]] Limit limit_beside(std::size_t ray) const noexcept;
};

/// One step of the double description method: it adds a ray wherever an edge crosses the hyperplane
/// on which a linear function is zero. The caller then removes the rays that it no longer wants.
class Cut {
 public:
  /// Begins a cut. value_at(i) is the function's value on ray i, as an Integer or as a word.
  template <class ValueAt>
  void start(std::size_t rays, ValueAt value_at) {
    constexpr bool are_words = std::is_integral_v<decltype(value_at(0))>;
    values.reserve(rays);
    positive.reserve(rays);
    negative.reserve(rays);
    Integer* const all = values.data();
    std::uint32_t* const above = positive.data();
    std::uint32_t* const below = negative.data();
    std::size_t count_above = 0;
    std::size_t count_below = 0;
    for (std::uint32_t i = 0; i < rays; ++i) {
      std::int64_t sign = 0;
      if constexpr (are_words) {
        ::new (all + i) Integer(Word::small(sign = value_at(i)));
      } else {
        sign = (::new (all + i) Integer(value_at(i)))->sign();
        values.adopt(1);
      }
      above[count_above] = below[count_below] = i;
      count_above += sign > 0 ? 1 : 0;
      count_below += sign < 0 ? 1 : 0;
    }
    if constexpr (are_words) values.adopt(rays);
    positive.adopt(count_above);
    negative.adopt(count_below);
  }
  [[nodiscard]] bool has_started() const noexcept { return !values.empty(); }

  /// Appends the new rays, one for each of `edges`. Returns false if it paused because the turn is
  /// over; the same call then goes on from there.
  ///
  /// Every ray must be tight on at least rank - 1 inequalities, and if it is tight on exactly that
  /// many they must be independent. `ancestry` only speeds the search, and may be null.
  [[nodiscard]] bool advance(RayTable& rays, MagnitudeBound& magnitudes, std::size_t rank,
                             const Ancestry* ancestry, Monitor& monitor);
  /// The work that a paused advance() is likely to need yet.
  [[nodiscard]] std::uint64_t work_left() const noexcept { return work_left_; }
  void clear() noexcept;

  SmallVector<Integer, 64> values;
  RayTable::Positions positive;
  RayTable::Positions negative;
  Edges edges;

 private:
  template <std::size_t Words>
  bool find_edges(const RayTable& rays, std::size_t rank, const Ancestry* ancestry,
                  Monitor& monitor);

  std::size_t searched_ = 0;  // The rays of the rarer sign whose edges have been found.
  std::size_t crossed_ = 0;   // The edges that have their new ray.
  std::uint64_t work_left_ = 0;
  std::optional<IncidenceIndex> index_;  // Of the ancestors if known, and else of the tight sets.
};

/// Appends all edges of a cone of this rank. Its tight sets lie end to end, each `words` long.
void find_all_edges(std::span<const RayTable::Bits> tight_sets, std::size_t words, std::size_t rank,
                    Edges& edges, Monitor& monitor);

}  // namespace clpq::detail
