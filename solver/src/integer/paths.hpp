#pragma once

#include <map>

#include "rounding.hpp"

namespace clpq::detail {

/// Path cuts, for flows that an integer switches on (Van Roy and Wolsey, 1985).
///
/// Measure each column from a bound, and take sums of rows that say C(i) >= b(i), where each C(i)
/// has only positive terms and 0 = b(0) < b(1) < ... < b(n). Some terms are switched: they are zero
/// while a certain integer is. Let Z(i) add up the integers of those in C(i), and let C have the
/// greatest coefficient of each other term. Then
///
///     C + the sum of (b(i) - b(i-1))*Z(i)  >=  b(n).
///
/// For if m is the last i with Z(i) = 0, then C >= b(m), and each later Z(i) is at least 1. With a
/// stock s, demands 3 and 4, and productions that y1 and y2 switch on, this is s + 7*y1 + 4*y2
/// >= 7.
class PathFinder {
 public:
  /// `users` has the rows of each column.
  PathFinder(NodeLp& node, const Rounder& rounder, const SparseMatrix<double>& users,
             Monitor& monitor);

  /// The most violated cut along the path that starts with this row, times a sign.
  [[nodiscard]] std::optional<Row> cut_from(std::uint32_t row, int sign);

 private:
  // A column that has had a positive coefficient on the path.
  struct Inflow {
    Rational greatest;  // Of its coefficients.
    Rational steps;     // The sum of b(i) - b(i-1) over the sums that have it.
  };
  using Inflows = std::map<Col, Inflow>;

  [[nodiscard]] int side_of(Col col) const noexcept;
  [[nodiscard]] Rational bound_of(Col col) const;
  [[nodiscard]] double distance_of(Col col) const noexcept;
  [[nodiscard]] std::pair<Col, const Rational*> cheaper_term(Col col, const Inflow& inflow) const;
  [[nodiscard]] bool extend(Row& sum, Rational& scale, std::vector<std::uint32_t>& used) const;
  [[nodiscard]] Row as_row(const Inflows& inflows, const Rational& demand) const;

  NodeLp& node_;
  const Model& model_;
  const Rounder& rounder_;
  const SparseMatrix<double>& users_;
  Monitor& monitor_;
  // For a continuous column with the lower bound 0, an integer with that bound which keeps it
  // there.
  std::vector<std::optional<Col>> switches_;
};

}  // namespace clpq::detail
