#pragma once

#include <iosfwd>

#include "adjacency.hpp"

namespace clpq::detail {

/// A polyhedral cone, cut down from the whole space one inequality at a time: the double
/// description method (Motzkin, Raiffa, Thompson and Thrall, 1953).
///
/// After each call it holds a basis of the cone's lines and exactly its extreme rays. In
/// coordinates (t, x), the cuts x >= 0 and t - x >= 0 leave no line and two rays: (1, 1), which is
/// tight on cut 1, and (1, 0), which is tight on cut 0.
///
/// The cost for a product of cones is the sum of the costs for its factors, in any coordinates,
/// since an inequality of one factor is zero on the rays of the others.
class Cone {
 public:
  explicit Cone(std::size_t dimension);
  /// The dual of a cone that has an interior, no line, and `rays` extreme rays, which count as the
  /// first cuts. `facets` is the table that Conversion::dual gives.
  Cone(RayTable facets, std::size_t rays);

  /// Keeps only where `row` is zero. Equations must come before all inequalities.
  void add_equation(const Row& row, Monitor& monitor);
  /// Cuts the cone down to where `row` is nonnegative. Returns false if it paused because the turn
  /// is over; the same call then goes on from there.
  [[nodiscard]] bool add(const Row& row, Monitor& monitor);
  /// Does the same if a line crosses the row's hyperplane, and returns whether one does.
  bool halve_line(const Row& row, Monitor& monitor);
  /// The number of rows that removed something. The n-th of them is bit n of the tight sets.
  [[nodiscard]] std::size_t cuts() const noexcept { return inequalities_.size(); }
  /// The work that a paused add() still needs.
  [[nodiscard]] std::uint64_t work_left() const noexcept { return cut_.work_left(); }

  [[nodiscard]] const RayTable& lines() const noexcept { return lines_; }
  [[nodiscard]] RayTable& rays() noexcept { return rays_; }
  [[nodiscard]] const RayTable& rays() const noexcept { return rays_; }
  /// The dimension of the space, without the lines and the equations.
  [[nodiscard]] std::size_t rank() const noexcept { return rank_; }
  /// Returns bounds on the ranks of sets of inequalities, for Ancestry. The cone must have at most
  /// 64 inequalities.
  [[nodiscard]] std::array<Ancestry::Group, 2> groups() const;

  /// Prints the cone to standard error, for use in a debugger.
  void print() const;
  void check() const;

 private:
  struct Inequality {
    std::uint32_t factor;  // Named by one of its inequalities.
    bool is_surplus;       // It added nothing to the rank.
  };

  std::optional<std::uint32_t> isolate_line(const Evaluator& form, Monitor& monitor);
  void evaluate(const Row& row, Monitor& monitor);
  std::size_t join_factors();

  RayTable lines_;
  RayTable rays_;
  MagnitudeBound magnitudes_;  // Covers the lines and the rays.
  SmallVector<Inequality, 64> inequalities_;
  std::size_t rank_ = 0;

  // The state of an add() that is running or paused.
  Cut cut_;
  std::size_t surplus_ = 0;
};

/// Lists the lines, and the rays with their tight sets.
std::ostream& operator<<(std::ostream& out, const Cone& cone);

}  // namespace clpq::detail
