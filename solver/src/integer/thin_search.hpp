#pragma once

#include "model.hpp"

namespace clpq::detail {

/// A search that branches on the whole-numbered forms in which the solutions are thinnest (Lenstra,
/// 1983). It settles long, slanted sets, which branching on columns walks along step by step.
///
/// It works in rounds. Each caps the objective, finds a basis that suits what is left, and searches
/// in it for a limited number of nodes. The caps bisect the gap between the bound and the best.
class ThinSearch {
 public:
  /// Whether the model has few enough integers for a dense basis, and some that are not 0-1.
  [[nodiscard]] static bool suits(const Model& model);

  /// The problem must be bounded below, and bounded in its integers.
  ThinSearch(const Problem& problem, const Techniques& techniques, Monitor& monitor) noexcept
      : problem_(problem), techniques_(techniques), monitor_(monitor) {}

  /// Does one round. Returns the infimum once it is proved.
  [[nodiscard]] std::optional<Optimum> advance();

 private:
  [[nodiscard]] std::optional<Rational> next_cap();
  [[nodiscard]] bool search_below(const std::optional<Rational>& cap);

  const Problem& problem_;
  const Techniques& techniques_;
  Monitor& monitor_;
  Optimum best_;
  std::optional<Rational> bound_;
  std::size_t rounds_ = 0;
  std::size_t most_nodes_ = 64;
};

}  // namespace clpq::detail
