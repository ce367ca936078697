#pragma once

#include <array>

#include "../../lp/float_lp.hpp"
#include "expected_bound.hpp"
#include "forms.hpp"
#include "last_basis.hpp"
#include "neighbourhood.hpp"

namespace clpq::detail {

/// A linear program in doubles that seeks a short move into the interior of a neighbourhood.
///
/// Its unknowns are the steps of the neighbourhood's variables. Each inequality is asked to hold by
/// a margin. Rounding errors are far smaller than the margins, so a solution survives being made
/// exact. If x > 0 and y > x are told at the point (1, 0), the program asks for steps with
/// 1 + dx >= 1/256 and -1 + dy - dx >= 1/256.
///
/// Depths and margins are measured in rows whose largest coefficient is 1. Rows and columns are
/// numbered as in the neighbourhood.
class MarginProgram {
 public:
  /// A row keeps the depth that it has, within these limits. The widest is small beside most data,
  /// and the narrowest is far above FloatLp's tolerance.
  static constexpr double widest_margin = 0x1p-8;
  static constexpr double narrowest_margin = 0x1p-20;
  /// A proof may shrink a margin down to here. Below that, doubles cannot be trusted.
  static constexpr double hopeless_margin = 0x1p-32;
  /// A sum this small beside its terms may be an exact zero.
  static constexpr double relative_rounding_error = 1e-9;

  /// A row's multiplier in a proof.
  struct Share {
    std::uint32_t row;
    double weight;
  };

  /// Starts from the last basis. `trail` lists more rows that are likely to become tight.
  MarginProgram(const Witness& witness, const Neighbourhood& near, const LastBasis& last,
                std::span<const RowId> trail, ExpectedBound expected, Monitor& monitor);

  /// Returns nothing if it finds steps. Otherwise it returns a Farkas proof that the margins cannot
  /// be met, which is empty if doubles have failed.
  [[nodiscard]] std::optional<std::vector<Share>> solve();
  /// Shares `room` among the inequalities of a proof. Returns whether that gave any a narrower
  /// margin that doubles can still meet.
  [[nodiscard]] bool shrink_margins(std::span<const Share> proof, double room);
  /// Learns that a row has become an equation.
  void update(std::uint32_t row);

  [[nodiscard]] bool is_equation(std::uint32_t row) const noexcept {
    return witness_.is_equation(near_.rows()[row]);
  }
  /// By how much the row holds before the move.
  [[nodiscard]] double depth(std::uint32_t row) const noexcept { return demands_[row].depth; }
  [[nodiscard]] double least_margin() const noexcept;

  // The solution

  [[nodiscard]] double step(std::uint32_t column) const noexcept;
  [[nodiscard]] bool is_basic(std::uint32_t column) const noexcept;
  /// Whether the basis holds the row's form at a limit. It is false for a row of one variable.
  [[nodiscard]] bool is_held(std::uint32_t row) const noexcept;
  void remember(LastBasis& last) const;

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  // What one row demands: depth + sign * (the step of its form) >= margin, or = 0 for an equation.
  struct Demand {
    double depth = 0;
    double margin = 0;
    std::uint32_t next_row = none;  // Of the same form.
    int sign = 0;
  };
  // What the rows of one form demand together, and where it starts.
  struct Range {
    std::uint32_t first_row = none;
    std::array<std::uint32_t, 2> sources{none, none};  // The rows that give the two limits.
    std::array<double, 2> limits{};
    // A nonbasic column that starts strictly between its limits is a rise minus a fall. The rise
    // has the column's number in the program, and the fall has this one.
    std::uint32_t fall = none;
    // The step at which the rise and the fall part. It is zero unless a bound is expected.
    double origin = 0;
    FloatLp::Status start = FloatLp::Status::at_zero;
  };

  [[nodiscard]] FloatLp::Variable variable_of(std::uint32_t form) const noexcept {
    return FloatLp::variable_at(form < columns_ ? form : form + falls_);
  }
  void find_limits(std::uint32_t form);
  void set_bounds(std::uint32_t form);
  void choose_basis(const LastBasis& last, std::span<const RowId> trail);
  void build(ExpectedBound expected);
  [[nodiscard]] Share share(std::uint32_t form, double coefficient) const;

  const Witness& witness_;
  const Neighbourhood& near_;
  Monitor& monitor_;
  std::uint32_t columns_;
  std::uint32_t falls_ = 0;
  Forms forms_;
  SparseMatrix<double> matrix_;         // The forms that are not columns.
  std::vector<Demand> demands_;         // By row.
  std::vector<Range> ranges_;           // By form.
  std::vector<std::uint32_t> crossed_;  // At least the forms whose lower limit exceeds the upper.
  double margin_cap_ = widest_margin;
  std::size_t shrinkings_ = 0;  // Since the cap last fell.
  FloatLp lp_;
};

/// Factors a matrix of doubles that is given by its rows.
SparseLu<Doubles> factor_rows(const SparseMatrix<double>& rows, std::uint32_t columns,
                              Monitor& monitor);

}  // namespace clpq::detail
