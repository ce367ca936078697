#pragma once

#include <vector>

#include "../linear/nearest_sum.hpp"

namespace clpq::detail {

/// Finds the facets among many inequalities in few dimensions, by testing each against the facets
/// that are known so far (Clarkson, 1994).
///
/// In doubles, it looks for the nonnegative sum of those facets that is nearest to the row. If the
/// sum is the row itself, as x + y + 1 is the sum of x, y and 1, exact arithmetic confirms that the
/// row is redundant. If not, the difference is a direction. The first row that a ray from an inner
/// point hits in that direction is a new facet, and an error bound proves that it is the first.
class Clarkson {
 public:
  enum class Verdict : std::uint8_t { unknown, facet, redundant };

  /// Whether the system is narrow, long and full enough for this to pay.
  [[nodiscard]] static bool suits(const System& system, const Monitor& monitor) noexcept;
  /// The rows must outlive this. Some point satisfies all of them strictly, and none are parallel.
  Clarkson(const System& system, Monitor& monitor);

  [[nodiscard]] Verdict classify(std::size_t row, Monitor& monitor);
  /// After the verdict `redundant`: whether the sum is known to be positive on the whole
  /// polyhedron.
  [[nodiscard]] bool is_sum_strict() const noexcept { return is_sum_strict_; }

 private:
  [[nodiscard]] const double* doubles(std::size_t row) const noexcept {
    return &doubles_[row * size_];
  }
  [[nodiscard]] const Row& exact(std::size_t row) const noexcept {
    return row < rows_->size() ? (*rows_)[row] : positivity_;
  }
  [[nodiscard]] bool scale_by_inner_point(Monitor& monitor);
  [[nodiscard]] std::size_t shoot(const Reals& direction, Monitor& monitor);
  bool learn(std::size_t row);
  [[nodiscard]] bool confirm_sum(std::size_t row, std::span<const std::uint32_t> terms,
                                 Monitor& monitor);

  const Rows* rows_;
  Row positivity_{{}, 1};  // It counts as the last row.
  std::size_t size_;       // Of a vector.
  std::vector<double> doubles_;
  Reals inner_;       // Each row's value here is about 1.
  Reals mean_;        // Of the rows.
  double noise_ = 0;  // Times a vector's length, this bounds the error of a row's value on it.
  bool is_usable_ = false;
  std::vector<Verdict> verdicts_;
  // The facets so far, and the rows that a ray hit first, but too narrowly for a proof.
  std::vector<std::uint32_t> known_;
  std::vector<bool> is_known_;
  // How often a ray straight at a row has shown it to be a facet, and how often not.
  std::size_t hits_ = 0;
  std::size_t misses_ = 0;
  bool is_sum_strict_ = false;
  std::uint64_t random_ = 0;
};

}  // namespace clpq::detail
