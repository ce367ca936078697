#pragma once

#include "adjacency.hpp"

namespace clpq::detail {

using RowList = SmallVector<const Row*, 64>;

/// A polyhedral cone, held as its lines and extreme rays, and cut down from the whole space one
/// inequality at a time.
///
/// The cost for a product of cones is the sum of the costs for its factors, in any coordinates: an
/// inequality of one factor is zero on the rays of the others.
class Cone {
 public:
  explicit Cone(std::size_t dimension);
  /// The dual of a cone that has an interior, no line, and `rays` extreme rays, which count as the
  /// first cuts. `rows` is that cone's transposed() table.
  Cone(RayTable rows, std::size_t rays, Monitor& monitor);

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
  [[nodiscard]] std::uint64_t work_left() const noexcept { return search_.work_left; }

  [[nodiscard]] const RayTable& lines() const noexcept { return lines_; }
  [[nodiscard]] RayTable& rays() noexcept { return rays_; }
  [[nodiscard]] const RayTable& rays() const noexcept { return rays_; }
  /// The dimension of the space, without the lines and the equations.
  [[nodiscard]] std::size_t rank() const noexcept { return rank_; }
  /// Returns bounds on the ranks of sets of inequalities, for Ancestry. The cone must have at most
  /// 64 inequalities.
  [[nodiscard]] std::array<Ancestry::Group, 2> groups() const;

  /// Returns a table of the rows that made the cuts, each with the set of rays on which it is
  /// tight.
  [[nodiscard]] RayTable transposed(const RowList& cuts) const;

  /// Appends each line as a row of Sense::zero.
  void write_lines(Rows& rows) const;
  void write_rays(Rows& rows, Monitor& monitor) const;

  void check() const;

 private:
  struct Inequality {
    std::uint32_t factor;  // Named by one of its inequalities.
    bool is_surplus;       // It added nothing to the rank.
  };

  std::optional<std::uint32_t> isolate_line(const Evaluator& form, Monitor& monitor);
  void evaluate(const Row& row, Monitor& monitor);
  std::size_t join_factors(const RayTable::Values& values);

  RayTable lines_;
  RayTable rays_;
  Reach reach_;  // Covers the lines and the rays.
  SmallVector<Inequality, 64> inequalities_;
  std::size_t rank_ = 0;

  // The state of an add(). There are values only while it runs or is paused.
  RayTable::Values values_;
  std::size_t surplus_ = 0;
  EdgeSearch search_;
};

}  // namespace clpq::detail
