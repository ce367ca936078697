#pragma once

#include "../../linear/row.hpp"
#include "../../support/numbering.hpp"

namespace clpq::detail {

/// A linear form that is built term by term, in any order. Clearing it costs only its own terms.
class RationalForm {
 public:
  void clear() noexcept {
    cols_.clear();
    coefficients_.clear();
  }
  /// Adds a term, and returns whether the form had no place for this variable yet.
  bool add(Col col, Rational coefficient) {
    coefficients_.reserve(coefficients_.size() + 1);
    if (cols_.add(col)) {
      coefficients_.push_back(std::move(coefficient));
      return true;
    }
    coefficients_[cols_.number_of(col)] += coefficient;
    return false;
  }
  /// Returns the coefficient of a variable that was added, and makes it zero.
  Rational take(Col col) noexcept { return std::exchange(coefficients_[cols_.number_of(col)], {}); }
  /// Calls visit(col, coefficient) for the terms that are not zero.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::uint32_t i = 0; i < cols_.size(); ++i) {
      if (!coefficients_[i].is_zero()) visit(cols_[i], coefficients_[i]);
    }
  }

 private:
  Numbering<Col> cols_;
  SmallVector<Rational, 16> coefficients_;
};

}  // namespace clpq::detail
