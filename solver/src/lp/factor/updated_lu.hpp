#pragma once

#include "sparse_lu.hpp"

namespace clpq::detail {

/// A factored square matrix of doubles whose columns can be replaced. Each replacement appends one
/// elementary matrix to the factors, which is the product form of the inverse.
class UpdatedLu {
 public:
  using Vector = SparseVector<double>;

  /// Forgets the replacements, and factors afresh. The result tells whether the matrix is singular.
  const SparseLu<Doubles>& factor(const SparseMatrix<double>& columns, std::uint32_t rows,
                                  Monitor& monitor) {
    updates_.clear();
    pivots_.clear();
    spent_ = 0;
    lu_.factor(columns, rows, monitor);
    return lu_;
  }

  /// Replaces a column. `solved` is the result of solve() on the new column.
  void replace(std::uint32_t column, const Vector& solved) {
    solved.for_each([&](std::uint32_t i, double value) {
      if (i != column && !Doubles::is_zero(value)) updates_.add(i, value);
    });
    updates_.end_line();
    pivots_.push_back({1 / solved[column], column});
    spent_ += updates_.elements() + pivots_.size();
  }
  [[nodiscard]] bool is_fresh() const noexcept { return pivots_.empty(); }
  /// Whether the replacements have slowed the solves by as much as a new factorisation costs, or
  /// are so many that their rounding errors add up.
  [[nodiscard]] bool is_worn(const Policy& policy) const noexcept {
    constexpr std::size_t factor_cost_per_element = 24;  // Relative to the solves of one pivot.
    constexpr std::size_t rows_per_extra_update = 32;  // A large matrix is updated in sparse parts.
    return spent_ > factor_cost_per_element * lu_.elements() ||
           pivots_.size() >= policy.lu_updates + lu_.rank() / rows_per_extra_update;
  }

  /// As in SparseLu.
  std::size_t solve(Vector& vector) {
    std::size_t operations = lu_.solve(vector) + pivots_.size();
    for (std::uint32_t k = 0; k < pivots_.size(); ++k) {
      const auto [inverse, column] = pivots_[k];
      if (Doubles::is_zero(vector[column])) continue;
      const double x = vector.at(column) *= inverse;
      for (const auto& [value, i] : updates_[k]) vector.at(i) -= x * value;
      operations += updates_[k].size();
    }
    return operations;
  }
  std::size_t solve_transposed(Vector& vector) {
    for (auto k = static_cast<std::uint32_t>(pivots_.size()); k-- > 0;) {
      const auto [inverse, column] = pivots_[k];
      double sum = vector[column];
      for (const auto& [value, i] : updates_[k]) sum -= value * vector[i];
      if (sum != 0 || vector[column] != 0) vector.at(column) = sum * inverse;
    }
    return lu_.solve_transposed(vector) + 2 * pivots_.size() + updates_.elements() / 2;
  }

 private:
  SparseLu<Doubles> lu_{{}};
  SparseMatrix<double> updates_;
  std::vector<SparseMatrix<double>::Element> pivots_;  // Each pivot's inverse, and its column.
  std::size_t spent_ = 0;
};

}  // namespace clpq::detail
