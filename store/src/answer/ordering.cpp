#include "ordering.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <unordered_map>
#include <unordered_set>

namespace clpq::detail {

// A new cycle passes through the new list, so it shows in what that reaches in either direction.
// The two searches take turns with a growing budget, and the cost is that of the shorter.
void Ordering::add(std::span<const Col> list, Monitor& monitor) {
  if (list.empty()) return;
  if (!graph_) graph_.emplace(Graph{});
  auto& [items, places] = *graph_;
  const std::size_t start = items.size();
  try {
    for (const Col col : list) {
      items.push_back({col, items.size() == start});
      places.widen(std::size_t{index(col)} + 1);
      places.add(col, static_cast<std::uint32_t>(items.size() - 1));
    }
    const auto added = std::span(items).subspan(start);
    for (std::size_t budget = 4 * list.size();
         !sorted_from(added, Direction::forward, budget, monitor) &&
         !sorted_from(added, Direction::backward, budget, monitor);) {
      budget *= 4;
    }
  } catch (...) {
    truncate(start);
    throw;
  }
}

void Ordering::truncate(std::size_t size) noexcept {
  if (!graph_) return;
  while (graph_->items.size() > size) graph_->items.pop_back();
  graph_->places.truncate(size);
}

std::optional<Col> Ordering::neighbour(std::size_t place, Direction direction) const noexcept {
  const std::vector<Item>& items = graph_->items;
  const std::size_t later = direction == Direction::forward ? place + 1 : place;
  if (later == items.size() || items[later].starts_list) return std::nullopt;
  return items[direction == Direction::forward ? later : later - 1].col;
}

std::optional<std::vector<Col>> Ordering::sorted_from(std::span<const Item> starts,
                                                      Direction direction, std::size_t budget,
                                                      Monitor& monitor) const {
  struct Node {
    Col col;
    std::size_t predecessors = 0;
    SmallVector<std::size_t, 1> successors{};
  };
  std::vector<Node> nodes;
  std::unordered_map<Col, std::size_t> numbers;
  const auto number_of = [&](Col col) {
    monitor.step();
    const auto [known, is_new] = numbers.try_emplace(col, nodes.size());
    if (is_new) nodes.push_back({col});
    return known->second;
  };
  for (const Item& item : starts) number_of(item.col);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const bool is_over_budget = graph_->places.any_of(nodes[i].col, [&](std::uint32_t place) {
      if (const auto col = neighbour(place, direction)) {
        const std::size_t next = number_of(*col);
        nodes[i].successors.push_back(next);
        ++nodes[next].predecessors;
      }
      return budget-- == 0;
    });
    if (is_over_budget) return std::nullopt;
  }
  std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> ready;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i].predecessors == 0) ready.push(i);
  }
  std::vector<Col> order;
  while (!ready.empty()) {
    monitor.step();
    const Node& node = nodes[ready.top()];
    ready.pop();
    order.push_back(node.col);
    for (const std::size_t next : node.successors) {
      if (--nodes[next].predecessors == 0) ready.push(next);
    }
  }
  if (order.size() < nodes.size())
    throw CyclicOrdering("the ordering puts a variable before itself");
  return order;
}

std::vector<Ordering::Item> Ordering::items_linked_to(std::span<const Col> cols) const {
  std::unordered_set<Col> seen(cols.begin(), cols.end());
  std::vector<Col> open(cols.begin(), cols.end());
  std::vector<std::uint32_t> places;
  while (!open.empty()) {
    const Col col = open.back();
    open.pop_back();
    graph_->places.for_each(col, [&](std::uint32_t place) {
      places.push_back(place);
      for (const Direction direction : {Direction::forward, Direction::backward}) {
        const std::optional<Col> next = neighbour(place, direction);
        if (next && seen.insert(*next).second) open.push_back(*next);
      }
    });
  }
  std::ranges::sort(places);
  std::vector<Item> items;
  items.reserve(places.size());
  for (const std::uint32_t place : places) items.push_back(graph_->items[place]);
  return items;
}

std::vector<std::size_t> Ordering::arrange(std::span<const Col> targets, Monitor& monitor) const {
  const std::vector<Col> order =
      *sorted_from(items_linked_to(targets), Direction::forward, SIZE_MAX, monitor);
  std::unordered_map<Col, std::size_t> urgency;
  for (std::size_t i = 0; i < order.size(); ++i) urgency[order[i]] = order.size() - i;
  std::vector<std::size_t> positions(targets.size());
  std::iota(positions.begin(), positions.end(), 0U);
  std::ranges::stable_sort(positions, {}, [&](std::size_t i) { return urgency[targets[i]]; });
  return positions;
}

}  // namespace clpq::detail
