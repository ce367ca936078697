#pragma once

#include <algorithm>
#include <vector>

namespace clpq::detail {

/// The nodes that a branch and bound has yet to visit. They leave best first while they fit in
/// memory. Any further ones leave newest first, so the search goes on depth first until they are
/// gone.
///
/// A Node has bytes(), and IsLater(a, b) tells whether `a` is less promising than `b`.
template <class Node, auto IsLater>
class OpenNodes {
 public:
  explicit OpenNodes(std::size_t most_bytes) noexcept : most_bytes_(most_bytes) {}

  [[nodiscard]] bool empty() const noexcept { return heap_.empty() && stack_.empty(); }
  [[nodiscard]] std::size_t spare_bytes() const noexcept {
    return most_bytes_ - std::min(bytes_, most_bytes_);
  }
  /// The most promising of the nodes that fit in memory, or null.
  [[nodiscard]] const Node* best() const noexcept { return heap_.empty() ? nullptr : heap_.data(); }
  [[nodiscard]] const std::vector<Node>& overflow() const noexcept { return stack_; }

  void push(Node node) {
    bytes_ += node.bytes();
    if (bytes_ > most_bytes_ || !stack_.empty()) return stack_.push_back(std::move(node));
    heap_.push_back(std::move(node));
    std::ranges::push_heap(heap_, IsLater);
  }
  Node pop() {
    std::vector<Node>& from = stack_.empty() ? heap_ : stack_;
    if (stack_.empty()) std::ranges::pop_heap(heap_, IsLater);
    Node node = std::move(from.back());
    from.pop_back();
    bytes_ -= node.bytes();
    return node;
  }

 private:
  std::vector<Node> heap_;
  std::vector<Node> stack_;
  std::size_t bytes_ = 0;
  std::size_t most_bytes_;
};

}  // namespace clpq::detail
