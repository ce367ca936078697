#pragma once

#include <vector>

#include "solver.hpp"

namespace clpq::detail {

/// The lists that were given to Store::ordering.
class Ordering {
 public:
  [[nodiscard]] std::size_t size() const noexcept { return lists_.size(); }
  /// Throws CyclicOrdering.
  void add(std::vector<Col> list);
  void truncate(std::size_t size) noexcept { lists_.resize(size); }

  /// Returns the positions in `targets`, sorted so that the variable which dump should define first
  /// comes last. Projection defines the last column of each equation.
  [[nodiscard]] std::vector<std::size_t> arrange(std::span<const Col> targets) const;

 private:
  /// Returns the listed variables in an order that agrees with every list. Where the lists leave a
  /// choice, the variable mentioned first goes first.
  [[nodiscard]] std::vector<Col> merged() const;

  std::vector<std::vector<Col>> lists_;
};

}  // namespace clpq::detail
