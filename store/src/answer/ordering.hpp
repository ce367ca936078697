#pragma once

#include <array>
#include <vector>

#include "solver.hpp"

namespace clpq::detail {

/// The lists that were given to Store::ordering, as a graph with an edge from each variable to the
/// next in a list.
class Ordering {
 public:
  /// The number of variables in all lists together.
  [[nodiscard]] std::size_t size() const noexcept { return graph_ ? graph_->items.size() : 0; }
  /// Those variables, perhaps with repeats.
  [[nodiscard]] std::vector<Col> cols() const {
    std::vector<Col> all;
    if (graph_) std::ranges::transform(graph_->items, std::back_inserter(all), &Item::col);
    return all;
  }
  /// Throws CyclicOrdering.
  void add(std::span<const Col> list, Monitor& monitor);
  void truncate(std::size_t size) noexcept;

  /// Returns the positions in `targets`, sorted so that the variable which dump should define first
  /// comes last. Projection defines the last column of each equation.
  [[nodiscard]] std::vector<std::size_t> arrange(std::span<const Col> targets,
                                                 Monitor& monitor) const;

 private:
  enum class Direction : std::uint8_t { forward, backward };
  struct Item {
    Col col;
    bool starts_list;
  };
  struct Graph {
    std::vector<Item> items;  // The lists, end to end.
    Occurrences places;       // Each variable's positions in `items`.
  };

  [[nodiscard]] std::optional<Col> neighbour(std::size_t place, Direction direction) const noexcept;
  /// The items of the lists that are linked to `cols` through shared variables, oldest first.
  [[nodiscard]] std::vector<Item> items_linked_to(std::span<const Col> cols) const;
  /// Returns the variables that can be reached from `starts`, in an order that agrees with every
  /// edge among them. Where that leaves a choice, the one that was met first goes first. Returns
  /// nothing if there are more than `budget` steps to take. Throws CyclicOrdering.
  [[nodiscard]] std::optional<std::vector<Col>> sorted_from(std::span<const Item> starts,
                                                            Direction direction, std::size_t budget,
                                                            Monitor& monitor) const;

  std::optional<Graph> graph_;
};

}  // namespace clpq::detail
