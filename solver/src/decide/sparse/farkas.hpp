#pragma once

#include "neighbourhood.hpp"

namespace clpq::detail {

/// The multiplier of one of a neighbourhood's rows.
struct Multiplier {
  std::uint32_t row;
  Rational value;
};

/// What a combination of rows proves.
struct Verdict {
  enum class Kind : std::uint8_t {
    nothing,   ///< It is no valid combination.
    room,      ///< Its constant is positive, so it does not keep the point from the interior.
    tight,     ///< Its inequalities are implied equalities.
    conflict,  ///< Its rows are inconsistent.
  };

  Kind kind = Kind::nothing;
  Rational constant{};
  std::vector<RowId> rows{};
};

/// Judges a combination exactly. It is valid if no inequality has a negative multiplier and every
/// free variable cancels. Its form is then a constant, which must be nonnegative in a solution.
/// For Kind::tight, this makes the inequalities equations.
Verdict apply_combination(Witness& witness, const Neighbourhood& near,
                          std::span<const Multiplier> multipliers, Monitor& monitor);

/// Looks for exact multipliers of the `support` rows with which the variables inside cancel, and in
/// which `leader` has its given multiplier. Returns none if it finds none.
std::vector<Multiplier> find_combination(const Witness& witness, const Neighbourhood& near,
                                         const Multiplier& leader,
                                         std::span<const std::uint32_t> support, Monitor& monitor);

}  // namespace clpq::detail
