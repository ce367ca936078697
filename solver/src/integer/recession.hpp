#pragma once

#include "model.hpp"

namespace clpq::detail {

/// The cone of the directions in which a problem's solutions go on without end: its rows with
/// their constants dropped. For 0 <= x - y <= 5 it is x = y, so both columns are unbounded, and the
/// form x - y is bounded (Bromberger, 2018).
class Recession {
 public:
  /// `ranges` holds bounds that all whole solutions satisfy. It only saves work, and may be empty.
  Recession(const Problem& problem, std::span<const Range> ranges, Monitor& monitor);

  /// Whether the objective falls along some direction.
  [[nodiscard]] bool lowers_objective();
  /// The integer columns that change along some direction.
  [[nodiscard]] Cols unbounded_integers();
  /// Independent equations on those columns that hold on all directions.
  [[nodiscard]] Rows bounded_forms();
  /// The coordinates in `cols` of a direction in the cone's relative interior.
  [[nodiscard]] std::vector<Rational> inner_direction(std::span<const Col> cols);

 private:
  Problem cone_;
  Monitor& monitor_;
  LpRelaxation relaxation_{cone_, monitor_};
};

}  // namespace clpq::detail
