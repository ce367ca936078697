#pragma once

#include "model.hpp"

namespace clpq::detail {

/// A search that branches on the whole-numbered forms in which the solutions are thinnest (Lenstra,
/// 1983). The strip 1 <= 3*x - 3*y + z <= 2, with 0 <= z <= 1/2, has no whole point. Branching on
/// x and y walks along it step by step, while one branch on the form x - y refutes it.
///
/// It works in rounds. Each caps the objective, finds a basis that suits what is left, and searches
/// in it for a limited number of nodes. The caps bisect the gap between the bound and the best
/// value, and the infimum always lies in that gap.
class ThinSearch {
 public:
  /// Whether the model has few enough integers for a dense basis, and some that are not 0-1.
  [[nodiscard]] static bool suits(const Model& model, const Policy& policy);

  /// The problem must be bounded below, and bounded in its integers.
  ThinSearch(const Problem& problem, Monitor& monitor) noexcept
      : problem_(problem), monitor_(monitor) {}

  /// Does one round. Returns the infimum once it is proved.
  [[nodiscard]] std::optional<Optimum> advance();

 private:
  [[nodiscard]] std::optional<Rational> next_cap();
  [[nodiscard]] bool search_below(const std::optional<Rational>& cap);

  const Problem& problem_;
  Monitor& monitor_;
  Optimum best_;
  std::optional<Rational> bound_;
  std::size_t rounds_ = 0;
  std::size_t most_nodes_ = policy_of(monitor_).thin_nodes;
};

}  // namespace clpq::detail
