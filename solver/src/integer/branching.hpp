#pragma once

#include <array>

#include "node_lp.hpp"

namespace clpq::detail {

/// Reliability branching (Achterberg, Koch and Martin, 2005). A column's pseudocost is the mean
/// rise of the objective for each unit that branches have moved it. If raising x from 2.5 to 3 cost
/// 4, then raising it from 0.75 to 1 is expected to cost 2. Until a pseudocost is reliable, strong
/// branching tries both branches for a few pivots. The choice affects only the speed of the search.
class Brancher {
 public:
  struct Choice {
    Col col;
    double value;
  };

  explicit Brancher(const Model& model) : integers_(model.integers()), gains_(model.width()) {}

  /// Returns nothing if all integer columns look whole at the node's optimum.
  [[nodiscard]] std::optional<Choice> choose(NodeLp& node, bool may_try, Monitor& monitor);
  /// Notes that moving a column up or down from `from` to a whole number raised the objective by
  /// `gain`.
  void learn(Choice from, bool is_up, double gain) noexcept;

 private:
  struct Mean {
    double total = 0;
    double count = 0;
  };

  [[nodiscard]] double expected_gain(Choice choice, bool is_up) const noexcept;
  [[nodiscard]] double tried_gain(NodeLp& node, Choice choice, bool is_up, Monitor& monitor);

  Cols integers_;
  std::vector<std::array<Mean, 2>> gains_;  // The pseudocosts, down and up.
  Mean overall_;
  FloatLp trial_;
};

}  // namespace clpq::detail
