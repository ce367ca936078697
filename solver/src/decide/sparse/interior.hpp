#pragma once

// Two ways to move the point into the interior of a neighbourhood's rows, moving only the variables
// inside. Where the rows have no interior, both find the implied equalities first.

#include "expected_bound.hpp"
#include "last_basis.hpp"
#include "neighbourhood.hpp"

namespace clpq::detail {

struct Repair {
  enum class Kind : std::uint8_t {
    moved,       ///< The point satisfies every row of the neighbourhood.
    conflict,    ///< `rows` are inconsistent.
    too_narrow,  ///< Variables outside would have to move.
    misled,      ///< Doubles were not accurate enough.
  };

  Kind kind;
  std::vector<RowId> rows{};
};

/// Lets a linear program in doubles suggest the move or the proof, and verifies that exactly.
/// `trail` lists rows that are likely to become tight, and may be empty.
Repair seek_interior(Witness& witness, const Neighbourhood& near, std::span<const RowId> trail,
                     ExpectedBound expected, LastBasis& last, Monitor& monitor);

/// Solves an exact linear program for the deepest point. It is slower, and is never misled.
Repair seek_interior_exactly(Witness& witness, const Neighbourhood& near, Monitor& monitor);

}  // namespace clpq::detail
