#pragma once

#include "neighbourhood.hpp"

namespace clpq::detail {

/// A proposed move of the point within a neighbourhood. The vectors follow its columns and rows.
struct Proposal {
  std::vector<Rational> steps;
  /// The variables that may move further, to make the equations hold exactly.
  std::vector<bool> is_adjustable;
  /// The inequalities whose activities that adjustment must leave alone.
  std::vector<bool> is_held;
};

/// Adjusts the proposal to satisfy the equations exactly. If it then satisfies every row of the
/// neighbourhood, this moves the point there and returns true.
bool try_to_move(Witness& witness, const Neighbourhood& near, Proposal proposal, Monitor& monitor);

}  // namespace clpq::detail
