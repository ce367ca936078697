#pragma once

#include "../linear/row.hpp"

namespace clpq::detail {

class LinearSolver;

/// The part of a solver that is connected to some variables, copied into a System. Gathering it
/// takes time in proportion to its size. A ground variable connects nothing.
///
/// A solver serves one Component at a time, and must not change while that is being gathered.
class Component {
 public:
  Component(LinearSolver& solver, Monitor& monitor);

  /// Includes a variable, and returns its column in the system. Columns are given out in the order
  /// of first visit.
  Col visit(Col col);
  /// Adds the rows that mention a visited variable, and visits their other variables, until no
  /// more are found. In the rows, ground variables are replaced by their values, and implied
  /// equalities are equations. A ground variable that was visited gets an equation for its value.
  void extend(Monitor& monitor);

  System& system() noexcept { return system_; }
  /// Maps each column of the system to the solver's column.
  [[nodiscard]] const Cols& origins() const noexcept { return origins_; }

 private:
  LinearSolver* solver_;
  System system_;
  Cols origins_;
  std::size_t extended_ = 0;
};

}  // namespace clpq::detail
