#pragma once

#include <optional>
#include <vector>

#include <clpq/expr.hpp>

#include "numbers.hpp"

namespace clpq::detail {

/// An expression as rest + the sum of weight * base^2, with positive weights and linear bases.
struct SumOfSquares {
  struct Square {
    Rational weight;
    Expr base;
  };

  std::vector<Square> squares;
  Expr rest;
};

/// Completes the squares in the quadratic part of a normal form. Returns nothing unless that part
/// is convex and has a product of two variables.
[[nodiscard]] std::optional<SumOfSquares> complete_squares(const Expr& expr, Monitor& monitor);

}  // namespace clpq::detail
