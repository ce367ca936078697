#pragma once

#include <vector>

#include "row.hpp"

namespace clpq::detail {

/// The lists that were given to Store::ordering.
class Ordering {
 public:
  [[nodiscard]] std::size_t size() const noexcept { return lists_.size(); }
  /// Throws CyclicOrdering.
  void add(std::vector<Col> list);
  void truncate(std::size_t size) noexcept { lists_.resize(size); }

  /// The positions in `targets`, so arranged that the ones to be defined first come last.
  [[nodiscard]] std::vector<std::size_t> arrange(std::span<const Col> targets) const;

 private:
  /// The listed variables in an order that agrees with every list, and else with first mention.
  [[nodiscard]] std::vector<Col> merged() const;

  std::vector<std::vector<Col>> lists_;
};

}  // namespace clpq::detail
