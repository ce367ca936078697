#pragma once

#include "model.hpp"

namespace clpq::detail {

/// A Model's linear program in doubles, with the bounds of one node, and the proofs that make its
/// results safe.
///
/// Any multipliers of the rows give a valid lower bound, once each rounding error has been bounded
/// (Neumaier and Shcherbina, 2004). So FloatLp may be wrong, and a node is still never lost.
/// Take the objective x, with 3*x >= 1 and 0 <= x <= 10. The inexact multiplier 0.34 gives
/// x = 0.34*(3*x) - 0.02*x >= 0.34 - 0.2, which is weak but true.
///
/// The objective is taken without its constant.
class NodeLp {
 public:
  using Basis = std::vector<FloatLp::Status>;
  /// An integer column's ends are exact, and a continuous one's are rounded outwards.
  struct Interval {
    double lower;
    double upper;
  };
  struct Change {
    Col col;
    Interval interval;
  };

  /// Doubles hold every whole number up to here, with room for a fraction.
  static constexpr double largest_whole = 0x1p46;
  [[nodiscard]] static bool is_exact(double whole) noexcept {
    return std::abs(whole) < largest_whole;
  }
  /// Whether doubles can hold the model's numbers.
  [[nodiscard]] static bool fits(const Model& model, const Policy& policy) noexcept;

  NodeLp(Model model, Monitor& monitor);

  [[nodiscard]] const Model& model() const noexcept { return model_; }
  [[nodiscard]] FloatLp& lp() noexcept { return lp_; }
  [[nodiscard]] const SparseMatrix<double>& matrix() const noexcept { return matrix_; }
  /// The number of rows that are not cuts.
  [[nodiscard]] std::size_t own_rows() const noexcept { return own_rows_; }
  [[nodiscard]] double value(Col col) const noexcept {
    return lp_.value(FloatLp::variable_at(index(col)));
  }
  [[nodiscard]] Interval interval(Col col) const noexcept { return box_[index(col)]; }
  [[nodiscard]] std::vector<Range> ranges() const;

  // Changes at the root, which last

  void add_cut(Row cut);
  void drop_slack_cuts();
  /// Makes the present bounds those of the root.
  void keep_bounds();
  /// Finds bounds, for the proofs only, on the columns that lack one. They hold where the objective
  /// is at most `ceiling`.
  void bound_open_columns(const std::optional<Rational>& ceiling);

  // Changes at a node

  void return_to_root() noexcept;
  /// Narrows an integer column. Returns false if no value is left.
  [[nodiscard]] bool narrow(const Change& change);
  /// Makes changes that were propagated when they were first made.
  [[nodiscard]] bool restore(std::span<const Change> changes);
  /// Narrows what follows from the columns narrowed since the last call. Returns false on a
  /// conflict.
  [[nodiscard]] bool propagate();
  /// The narrowings since return_to_root().
  [[nodiscard]] std::span<const Change> changes() const noexcept { return changes_; }

  // Proofs, after a solve of lp()

  [[nodiscard]] bool proves_infeasible();
  [[nodiscard]] double proved_bound();
  /// After proved_bound(): narrows each integer column to where that bound stays at most `cutoff`.
  void fix_by_reduced_costs(double bound, double cutoff);

  [[nodiscard]] ExactSolution solve_exactly();
  /// Simple rounding: moves each integer column in a direction in which it can violate no row.
  /// Returns nothing if a fractional column has no such direction.
  [[nodiscard]] std::optional<std::vector<double>> rounded_point() const;

 private:
  void load_row(const Row& row);
  void set_interval(Col col, Interval interval) noexcept;
  [[nodiscard]] bool propagate_row(std::uint32_t row, double sign);
  [[nodiscard]] double bound_by_multipliers(bool with_objective);

  Model model_;
  Monitor& monitor_;
  std::size_t own_rows_;
  FloatLp lp_;
  SparseMatrix<double> matrix_;
  SparseMatrix<double> users_;  // By column, over the own rows.
  std::vector<double> sides_;   // Each row's sum is at least this.
  std::vector<double> costs_;
  std::vector<Interval> root_box_;
  std::vector<Interval> box_;
  std::vector<Interval> outer_box_;
  std::vector<Change> changes_;
  std::size_t propagated_ = 0;  // This many of the changes.

  std::vector<double> multipliers_;
  std::vector<double> reduced_;
  std::vector<double> errors_;  // Of the reduced costs.
  Numbering<RowId> due_rows_;
};

}  // namespace clpq::detail
