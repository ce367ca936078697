#pragma once

#include "../../lp/factor/exact_solve.hpp"

namespace clpq::detail {

/// Groups the parallel rows of a matrix, so that a linear program can take each group as one
/// variable with two bounds. The simplex then moves between them by a flip, and not by a pivot.
///
/// A form is either a column, which stands for the rows that mention only it, or a row without a
/// common factor. The columns are numbered first, as in FloatLp and ExactProgram.
struct Forms {
  /// The form of a row that has no elements.
  static constexpr std::uint32_t none = UINT32_MAX;

  /// A row is `factor` times its form.
  struct Place {
    std::uint32_t form = none;
    Integer factor{};
  };

  /// In each row, the indices must ascend.
  Forms(const IntegerMatrix& rows, std::uint32_t columns);

  IntegerMatrix matrix;  ///< The forms that are not columns.
  std::vector<Place> places;
};

}  // namespace clpq::detail
