#pragma once

#include "problem.hpp"

namespace clpq::detail {

/// Writes some integer columns as origin + the sum of y[k] * vectors[k], for whole numbers y[k].
/// In the new problem, y[k] takes the place of cols[k], and the later columns are unused.
/// The whole solutions of 2*a + 3*b = 1 are the origin (-1, 1) plus multiples of the vector (3,
/// -2).
struct Substitution {
  using Vector = std::vector<Integer>;  ///< One number for each of `cols`.

  Cols cols;
  Vector origin{};
  std::vector<Vector> vectors{};
  /// The vectors from here on are a reduced basis of the directions that keep the equations' forms.
  std::size_t first_free = 0;

  /// Returns false if a row becomes false.
  [[nodiscard]] bool apply(Problem& problem, Monitor& monitor) const;
  /// Turns a vertex of the new problem into one of the old.
  void restore(std::vector<Rational>& vertex) const;
};

/// By how much the row's form changes along a vector, which has a number for each of `cols`.
[[nodiscard]] Integer slope_along(const Row& row, const Cols& cols,
                                  const Substitution::Vector& vector);

/// The equations on the integer columns alone that follow from the problem's equations.
[[nodiscard]] Rows equations_on_integers(const Problem& problem, Monitor& monitor);

/// The equations in groups that share no column.
[[nodiscard]] std::vector<std::vector<Row>> independent_groups(Rows equations, std::size_t width);

/// Returns all whole solutions of independent equations, in a reduced basis (Aardal, Hurkens and
/// Lenstra, 2000), or nothing if there is none.
[[nodiscard]] std::optional<Substitution> solve_in_integers(std::span<const Row> equations,
                                                            Monitor& monitor);

/// Returns a basis of all whole points whose first vectors alone change the forms of the equations.
[[nodiscard]] Substitution basis_along(std::span<const Row> equations, Monitor& monitor);

/// Returns a basis of all whole points whose coordinates change little along the chords, and the
/// first ones least.
[[nodiscard]] Substitution basis_across(const Cols& cols,
                                        std::span<const Substitution::Vector> chords);

}  // namespace clpq::detail
