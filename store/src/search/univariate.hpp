#pragma once

#include <vector>

#include "numbers.hpp"
#include "range.hpp"

namespace clpq::detail {

/// A polynomial in one variable: its coefficients, the constant first.
using Univariate = std::vector<Rational>;

[[nodiscard]] Rational value_at(const Univariate& polynomial, const Rational& x);

/// The least value at the whole numbers of a range, whose ends are whole or infinite.
[[nodiscard]] Extended least_at_integers(Univariate polynomial, const ValueRange& range,
                                         Monitor& monitor);

/// A lower bound on the values in a range. Up to degree 2 it is the least value.
[[nodiscard]] Extended lower_bound_on(Univariate polynomial, const ValueRange& range);

}  // namespace clpq::detail
