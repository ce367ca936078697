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
  std::span<const Bits> lacking_few(std::span<const Bits> elements, std::size_t most,
                                    Monitor& monitor) {
    return with_few(elements, ~Bits{0}, most, monitor);
  }
  /// Returns the sets that have at most `most` of them.
  std::span<const Bits> having_few(std::span<const Bits> elements, std::size_t most,
                                   Monitor& monitor) {
    return with_few(elements, 0, most, monitor);
  }

 private:
  std::span<const Bits> with_few(std::span<const Bits> elements, Bits flip, std::size_t most,
                                 Monitor& monitor);

  std::size_t count_;
  // The sets come in blocks of 512. A block has one bit set for each element.
  std::size_t elements_;
  std::vector<Bits> owners_;
  std::vector<std::uint32_t> sizes_;  // How many sets have each element.
  std::vector<std::uint32_t> chosen_;
  std::vector<Bits> found_;
};

}  // namespace clpq::detail
