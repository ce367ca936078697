#pragma once

#include "adjacency.hpp"

namespace clpq::detail {

/// A polyhedral cone, held as its lines and extreme rays, and cut down from the whole space one
/// inequality at a time.
///
/// The cost for a product of cones is the sum of the costs for its factors, in any coordinates: an
/// inequality of one factor is zero on the rays of the others.
class Cone {
 public:
  explicit Cone(std::size_t dimension);

  /// Cuts the cone down to where `row` is nonnegative, and returns whether that removed anything.
  /// The n-th row that removes something becomes bit n of the tight sets.
  bool add(const Row& row, Monitor& monitor);

  [[nodiscard]] const RayTable& lines() const noexcept { return lines_; }
  [[nodiscard]] RayTable& rays() noexcept { return rays_; }
  /// The dimension of the space, without the lines.
  [[nodiscard]] std::size_t rank() const noexcept { return lines_.dimension() - lines_.size(); }
  /// Returns bounds on the ranks of sets of inequalities, for Ancestry. The cone must have at most
  /// 64 inequalities.
  [[nodiscard]] std::array<Ancestry::Group, 2> groups() const;

  void check() const;

 private:
  struct Inequality {
    std::uint32_t factor;  // Named by one of its inequalities.
    bool is_surplus;       // It added nothing to the rank.
  };

  bool halve_line(const Row& row, Monitor& monitor);
  std::size_t join_factors(const RayTable::Values& values);

  RayTable lines_;
  RayTable rays_;
  SmallVector<Inequality, 64> inequalities_;
};

}  // namespace clpq::detail
