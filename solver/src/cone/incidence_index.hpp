#pragma once

#include <vector>

#include "ray_table.hpp"

namespace clpq::detail {

/// A list of bit sets, transposed: for each element, the sets that have it. It finds the sets that
/// nearly match a pattern at the cost of a few operations for each 64 sets.
class IncidenceIndex {
 public:
  using Bits = RayTable::Bits;

  /// The sets lie one after another, each `words` long.
  IncidenceIndex(std::span<const Bits> sets, std::size_t words);

  /// Returns, as a bit set, the sets that lack at most `most` of the given elements.
  std::span<const Bits> lacking_few(std::span<const Bits> elements, std::size_t most) {
    return with_few(elements, ~Bits{0}, most);
  }
  /// Returns the sets that have at most `most` of them.
  std::span<const Bits> having_few(std::span<const Bits> elements, std::size_t most) {
    return with_few(elements, 0, most);
  }

 private:
  std::span<const Bits> with_few(std::span<const Bits> elements, Bits flip, std::size_t most);

  std::size_t count_;
  std::size_t stride_;  // The words of a bit set over the sets.
  std::vector<Bits> owners_;
  std::vector<const Bits*> chosen_;
  std::vector<Bits> found_;
};

}  // namespace clpq::detail
