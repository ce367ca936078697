#include "ordering.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_map>

namespace clpq::detail {

void Ordering::add(std::vector<Col> list) {
  lists_.push_back(std::move(list));
  try {
    std::ignore = merged();
  } catch (...) {
    lists_.pop_back();
    throw;
  }
}

std::vector<Col> Ordering::merged() const {
  struct Node {
    Col col;
    std::size_t predecessors = 0;
    std::vector<std::size_t> successors{};
  };
  std::vector<Node> nodes;
  std::unordered_map<Col, std::size_t> node_of;
  for (const std::vector<Col>& list : lists_) {
    for (std::size_t i = 0; i < list.size(); ++i) {
      const auto [place, is_new] = node_of.try_emplace(list[i], nodes.size());
      if (is_new) nodes.push_back({list[i]});
      if (i == 0) continue;
      nodes[node_of[list[i - 1]]].successors.push_back(place->second);
      ++nodes[place->second].predecessors;
    }
  }
  std::set<std::size_t> ready;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i].predecessors == 0) ready.insert(i);
  }
  std::vector<Col> order;
  while (!ready.empty()) {
    const Node& node = nodes[ready.extract(ready.begin()).value()];
    order.push_back(node.col);
    for (const std::size_t next : node.successors) {
      if (--nodes[next].predecessors == 0) ready.insert(next);
    }
  }
  if (order.size() < nodes.size())
    throw CyclicOrdering("the ordering puts a variable before itself");
  return order;
}

std::vector<std::size_t> Ordering::arrange(std::span<const Col> targets) const {
  const std::vector<Col> order = merged();
  std::unordered_map<Col, std::size_t> urgency;
  for (std::size_t i = 0; i < order.size(); ++i) urgency[order[i]] = order.size() - i;
  std::vector<std::size_t> positions(targets.size());
  std::iota(positions.begin(), positions.end(), 0U);
  std::ranges::stable_sort(positions, {}, [&](std::size_t i) { return urgency[targets[i]]; });
  return positions;
}

}  // namespace clpq::detail
