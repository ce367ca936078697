#pragma once

// Least squares in doubles. The results are guesses, except where a comment says what they prove.

#include <cmath>
#include <numeric>

#include "row.hpp"

namespace clpq::detail {

using Reals = SmallVector<double, 16>;

inline double inner_product(const double* a, const double* b, std::size_t size) noexcept {
  return std::inner_product(a, a + size, b, 0.0);
}

inline double length_of(const double* a, std::size_t size) noexcept {
  return std::sqrt(inner_product(a, a, size));
}

/// The nonnegative sum of some vectors that is nearest to a goal (Lawson and Hanson, 1974).
class NearestSum {
 public:
  /// The vectors lie end to end, each of `size` numbers. They and the goal must outlive this.
  NearestSum(const double* vectors, std::size_t size, const double* goal);

  /// Takes terms from `candidates`, other than `excluded`, until none brings the sum nearer.
  void improve(std::span<const std::uint32_t> candidates, std::size_t excluded, Monitor& monitor);
  [[nodiscard]] bool is_exact() const noexcept;

  SmallVector<std::uint32_t, 16> terms;
  Reals residual;  ///< The goal less the sum.

 private:
  [[nodiscard]] const double* vector(std::size_t i) const noexcept { return vectors_ + i * size_; }
  void orthogonalise(double* v, std::size_t count, double* coordinates) const noexcept;
  bool set_axis(std::size_t i) noexcept;
  bool enter(std::uint32_t entering);

  const double* vectors_;
  std::size_t size_;
  const double* goal_;
  Reals weights_;
  SmallVector<double, 64> axes_;      // Orthonormal; the first i span the first i terms.
  SmallVector<double, 64> triangle_;  // Each term's coordinates on them.
};

/// The search for a direction on which some linear forms are all positive.
struct InnerDirection {
  /// The rounding errors of longer forms could hide a wrong sign.
  static constexpr std::size_t most_size = 96;

  /// The forms lie end to end, each of `size` numbers. This scales the forms and their columns by
  /// positive numbers, and the direction is for the scaled forms.
  InnerDirection(std::span<double> forms, std::size_t size, Monitor& monitor);

  /// Whether every form is positive on `direction` by more than rounding can explain, which proves
  /// it.
  bool is_found = false;
  Reals direction;
  /// If none is found, a few forms that seem to have a positive combination that is zero.
  SmallVector<std::uint32_t, 16> obstacle;
};

}  // namespace clpq::detail
