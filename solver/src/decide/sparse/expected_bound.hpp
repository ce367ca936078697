#pragma once

#include "../../linear/row.hpp"
#include "../../number/dyadic.hpp"

namespace clpq::detail {

/// A guess at the bounds that are still to be told. Programs often give one bound to a whole list
/// of variables, and if the equations came first, each such tell may need a linear program. After a
/// few of them, a repair therefore moves every variable that lacks the bound inside it, as far as
/// the rows allow. The guess only chooses among valid points, so no answer depends on it.
struct ExpectedBound {
  int sign = 0;  ///< 1 for a lower bound, -1 for an upper one, and 0 if none is expected.
  double value = 0;

  [[nodiscard]] static ExpectedBound like(const Row& row) {
    if (row.entries.size() != 1 || row.sense == Sense::zero) return {};
    const Integer& coefficient = row.entries[0].coefficient;
    return {coefficient.sign(), -ratio(row.constant, coefficient)};
  }
  friend bool operator==(const ExpectedBound&, const ExpectedBound&) = default;
};

}  // namespace clpq::detail
