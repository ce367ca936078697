#pragma once

#include <vector>

#include "../simplex/linear_solver.hpp"
#include "integer_infimum.hpp"

namespace clpq::detail {

/// To minimise the form of `objective` over `rows`, with some columns whole.
///
/// An Optimum of a problem has one value for each column as its vertex. Those of the continuous
/// columns mean nothing.
struct Problem {
  std::vector<Row> rows;
  std::vector<bool> is_integer;  ///< One for each column.
  Row objective{};

  [[nodiscard]] std::size_t width() const noexcept { return is_integer.size(); }
  [[nodiscard]] Cols integers() const;
  [[nodiscard]] bool is_whole(const Entries& entries) const noexcept;
};

/// What the stages of one search share.
struct SearchContext {
  const Techniques& techniques;
  Monitor& monitor;
  /// Hears the best value and the bound so far. It may be empty.
  std::function<void(const std::optional<Rational>&, const std::optional<Rational>&)> report{};
  /// Is called before each node, and may end the search by throwing. It may be empty.
  std::function<void()> at_node{};
};

/// Whether `found` is a better result than `best`.
[[nodiscard]] bool improves(const Optimum& found, const Optimum& best);

/// Answers exact questions about a problem without its integrality.
class Judge {
 public:
  Judge(const Problem& problem, Monitor& monitor) noexcept : problem_(problem), monitor_(monitor) {}

  /// A solver that holds the rows, or null if they are inconsistent.
  [[nodiscard]] LinearSolver* solver();
  /// The infimum where the integer columns have their values in `point`, which becomes its vertex.
  /// The columns in `wanted` get their values at the optimum.
  [[nodiscard]] Optimum infimum_at(std::vector<Rational> point, std::span<const Col> wanted = {});
  /// Whether there is a solution under further rows.
  [[nodiscard]] bool admits(std::span<const Row> more);

 private:
  const Problem& problem_;
  Monitor& monitor_;
  std::unique_ptr<LinearSolver> solver_;
  bool is_consistent_ = false;
};

}  // namespace clpq::detail
