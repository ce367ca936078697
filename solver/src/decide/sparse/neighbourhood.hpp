#pragma once

#include "../../lp/factor/exact_solve.hpp"
#include "../../support/numbering.hpp"
#include "witness.hpp"

namespace clpq::detail {

/// Some free variables near a place of interest, with every row that mentions them.
///
/// The sparse engine solves each problem on a small neighbourhood first, with all other variables
/// held still, and widens it only if that fails. So the cost follows the size of the change that is
/// needed, and not that of the store.
///
/// A row is cut if it also has a free variable outside. The neighbourhood is complete if no row is
/// cut; it is then independent of the rest of the store.
class Neighbourhood {
 public:
  /// Which rows count. Disequations and absent rows never do.
  enum class Through : std::uint8_t { all_rows, old_equations };

  /// Starts again from no variables.
  void start(Through through) noexcept;
  /// Includes a row, whatever its role. widen() finds its variables.
  void add(RowId row);
  /// Includes a variable and its rows, unless it is ground.
  void add(const Witness& witness, Col col);
  /// Includes variables, breadth first, until they have `budget` entries in all or the
  /// neighbourhood is complete.
  void widen(Witness& witness, std::size_t budget, Monitor& monitor);
  /// Widens to several times the present size. It must not be complete.
  void widen_further(Witness& witness, Monitor& monitor);
  void widen_fully(Witness& witness, Monitor& monitor) { widen(witness, SIZE_MAX, monitor); }

  /// The columns and rows of matrix().
  [[nodiscard]] const Numbering<Col>& cols() const noexcept { return cols_; }
  [[nodiscard]] const Numbering<RowId>& rows() const noexcept { return rows_; }
  /// The coefficients that the rows have on the variables inside, as of the latest widening.
  [[nodiscard]] const IntegerMatrix& matrix() const noexcept { return by_row_; }
  [[nodiscard]] bool is_cut(const Witness& witness, std::uint32_t row) const noexcept {
    return by_row_[row].size() < witness.free_count(rows_[row]);
  }
  /// The entries of the variables inside.
  [[nodiscard]] std::size_t size() const noexcept { return spent_; }
  [[nodiscard]] bool is_complete() const noexcept { return is_complete_; }

 private:
  void add_variables_of(Witness& witness, RowId row, std::size_t& scanned);

  Through through_ = Through::all_rows;
  Numbering<Col> cols_;
  Numbering<RowId> rows_;
  IntegerMatrix by_column_;
  IntegerMatrix by_row_;
  std::size_t budget_ = 0;
  std::size_t spent_ = 0;
  bool is_complete_ = false;
};

}  // namespace clpq::detail
