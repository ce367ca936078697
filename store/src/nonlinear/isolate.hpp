#pragma once

#include "expander.hpp"

namespace clpq::detail {

/// The outcome of trying to solve a nonlinear equation.
struct Isolation {
  /// An irrational equation is impossible too, but has a real solution.
  enum class Kind : std::uint8_t { waits, impossible, irrational, solved };

  Kind kind = Kind::waits;
  /// When solved, the equation holds just where this simpler expression is zero.
  Expr zero{};
};

/// Solves polynomial = 0 if it has the form E^n = c or b^E = c, and one rational solution for E.
Isolation isolate(const Polynomial& polynomial, const Expander& expander, Monitor& monitor);

}  // namespace clpq::detail
