#pragma once

#include "../../policy/policy.hpp"
#include "fields.hpp"
#include "sparse_vector.hpp"

namespace clpq::detail {

/// A sparse LU factorisation, over Doubles or a PrimeField.
///
/// The matrix may be rectangular or singular. The factorisation then covers a largest nonsingular
/// part of it, whose rows and columns are called pivotal. Solves ignore the other rows, and leave
/// the other columns zero.
///
/// Rows and columns with a single element are pivoted first, so a triangular matrix gets no fill.
/// Markowitz's rule orders the rest, which keeps a banded matrix banded.
template <class Field>
class SparseLu {
 public:
  using Number = typename Field::Number;
  using Matrix = SparseMatrix<Number>;
  using Vector = SparseVector<Number>;

  explicit SparseLu(Field field) : field_(field) {}

  /// Factors the matrix that has these columns and `rows` rows.
  void factor(const Matrix& columns, std::uint32_t rows, Monitor& monitor);

  [[nodiscard]] std::uint32_t rank() const noexcept {
    return static_cast<std::uint32_t>(pivots_.size());
  }
  [[nodiscard]] bool is_pivotal_row(std::uint32_t row) const noexcept {
    return row_steps_[row] != none;
  }
  [[nodiscard]] bool is_pivotal_column(std::uint32_t column) const noexcept {
    return column_steps_[column] != none;
  }
  /// The number of elements in the factors.
  [[nodiscard]] std::size_t elements() const noexcept {
    return pivots_.size() + lower_.elements() + upper_.elements();
  }

  /// Replaces b by the x with A*x = b. The vector must have room for the rows and for the columns.
  /// Returns the number of operations that it took.
  std::size_t solve(Vector& vector);
  /// Replaces c by the y with y*A = c.
  std::size_t solve_transposed(Vector& vector);

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Pivot {
    std::uint32_t row;
    std::uint32_t column;
    Number inverse;
  };
  class Kernel;

  void pivot_singletons(const Matrix& columns, const Matrix& rows);
  void end_step(std::uint32_t row, std::uint32_t column, Number inverse);
  std::size_t subtract(std::span<const typename Matrix::Element> line, Number factor,
                       Vector& vector) const noexcept;

  Field field_;
  std::vector<Pivot> pivots_;  // One for each step of the elimination.
  std::vector<std::uint32_t> row_steps_;
  std::vector<std::uint32_t> column_steps_;
  // Line k holds the multipliers of step k, and the rest of its pivot row. Indices are steps.
  Matrix lower_;
  Matrix upper_;
  Matrix lower_transposed_;
  Matrix upper_transposed_;
  Vector first_pass_;
  Vector second_pass_;
};

extern template class SparseLu<Doubles>;
extern template class SparseLu<PrimeField>;

}  // namespace clpq::detail
