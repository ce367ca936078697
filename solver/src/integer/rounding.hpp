#pragma once

#include "node_lp.hpp"

namespace clpq::detail {

/// A multiplier, and the row that it is for.
using RowShare = SparseMatrix<double>::Element;
using RowSum = std::vector<RowShare>;

/// Mixed-integer rounding (Nemhauser and Wolsey, 1990) at the optimum of the root's linear program.
/// If x is whole, s >= 0 and x - s <= 5/2, then x - 2*s <= 2 holds too, and cuts off x = 5/2, s =
/// 0.
///
/// Here a variable is a column, or after those the slack of a row, which is the row's form. So a
/// sum of rows is an equation on variables.
class Rounder {
 public:
  Rounder(NodeLp& node, Monitor& monitor);

  [[nodiscard]] double distance_to_bound(std::size_t variable) const noexcept {
    return places_[variable].distance;
  }
  /// 1 if that is its lower bound, -1 if it is the upper one, and 0 if it has none.
  [[nodiscard]] int side_of(std::size_t variable) const noexcept { return places_[variable].side; }
  /// The sum's coefficient on each variable.
  [[nodiscard]] std::vector<SparseMatrix<double>::Element> form_of(const RowSum& sum);
  /// The cut from the sum as it is, if each of its variables has a bound.
  [[nodiscard]] std::optional<Row> cut(const RowSum& sum);
  /// The cut from the positive multiple of the sum that promises most.
  [[nodiscard]] std::optional<Row> best_cut(RowSum sum);
  /// A weaker row whose coefficients are short enough for doubles, if the columns' bounds allow
  /// one.
  [[nodiscard]] std::optional<Row> shortened(Row cut) const;

 private:
  // A variable is its nearer bound, plus `side` times a nonnegative distance.
  struct Place {
    int side = 0;  // 0 if it has no bound.
    bool is_integer = false;
    bool is_fixed = false;
    double distance = 0;
    Rational bound{};
  };

  void complement(std::uint32_t column);

  NodeLp& node_;
  const Model& model_;
  Monitor& monitor_;
  std::vector<Place> places_;
  Numbering<Col> seen_;
};

}  // namespace clpq::detail
