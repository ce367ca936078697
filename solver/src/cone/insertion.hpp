#pragma once

#include <memory>

#include "../support/job.hpp"
#include "quickhull.hpp"

namespace clpq::detail {

/// The orders in which a cone can take its inequalities. None is best on every input (Avis, Bremner
/// and Seidel, 1997).
enum class Order : std::uint8_t {
  signs,     ///< By the signs of the coefficients. It suits rows of which many meet in one ray.
  numbers,   ///< By the constant and then the coefficients. It suits rows that come in families.
  furthest,  ///< Quickhull's: next comes a row that some ray violates most.
};

/// Sorts rows by signs or by numbers.
void sort_rows(std::span<const Row*> rows, Order order);

/// One attempt to cut a cone by a list of inequalities, with a record of how it is going.
class Insertion {
 public:
  /// The caller then fills `rows`, beginning with the cuts that `start` has had.
  explicit Insertion(Cone&& start) noexcept : cone(std::move(start)) {}
  explicit Insertion(std::size_t dimension) : cone(dimension) {}
  Insertion(const Insertion&) = delete;
  Insertion& operator=(const Insertion&) = delete;

  /// Lets Quickhull choose the order. Otherwise it is that of `rows`.
  void start_quickhull(Monitor& monitor);
  /// Takes rows until all are taken, and then returns true. It pauses when the turn is over, when
  /// the rays outnumber `most_rays`, or when its work passes `most_work`.
  [[nodiscard]] bool advance(Monitor& monitor, std::size_t most_rays, std::uint64_t most_work);

  [[nodiscard]] std::size_t rays() const noexcept {
    return quickhull ? quickhull->size() : cone.rays().size();
  }
  /// A ray of the finished cone.
  [[nodiscard]] std::span<Integer> ray(std::size_t i) noexcept {
    return quickhull ? (*quickhull)[i] : cone.rays()[i];
  }
  /// The rows that have cut the cone, or have been found not to.
  [[nodiscard]] std::size_t done() const noexcept {
    return quickhull ? rows.size() - quickhull->waiting() : next_;
  }
  [[nodiscard]] std::uint64_t work() const noexcept { return work_; }
  /// The work with which it got past `count` rows, or all its work if it has not.
  [[nodiscard]] std::uint64_t work_past(std::size_t count) const noexcept {
    return count < milestones_.size() ? milestones_[count] : work_;
  }
  /// The work that it is likely to need yet.
  [[nodiscard]] std::uint64_t work_left() const noexcept;
  /// The rows that the bits of a tight set stand for.
  [[nodiscard]] const RowList& numbered() const noexcept { return quickhull ? rows : cuts_; }

  Cone cone;  ///< Under Quickhull, only its lines count.
  RowList rows;
  std::unique_ptr<Quickhull> quickhull;

 private:
  [[nodiscard]] bool take_row(Monitor& monitor);

  std::size_t next_ = cone.cuts();  // The first row that the cone has not had.
  RowList cuts_;                    // The rows that removed something.
  std::uint64_t work_ = 0;
  SmallVector<std::uint64_t, 64> milestones_;  // The work at which each row was done.
  Pace pace_{0};
};

}  // namespace clpq::detail
