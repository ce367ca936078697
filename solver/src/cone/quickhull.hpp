#pragma once

#include <deque>
#include <vector>

#include "../support/numbering.hpp"
#include "cone.hpp"

namespace clpq::detail {

/// The extreme rays of a cone with many inequalities in few dimensions (Barber, Dobkin and
/// Huhdanpaa, 1996).
///
/// It keeps the graph of the cone's edges, and each inequality that is still to come waits at one
/// ray that violates it. A cut then costs only what it changes. Say that a cut takes the corner
/// (1, 1) off the unit square: only the inequalities that waited there are tested, on the two new
/// corners, and those that hold on both are dropped. Doubles decide a sign only where their error
/// bound allows.
class Quickhull {
 public:
  /// The first of `rows` must be the cuts of `cone`. This adds just enough others to find its
  /// lines. The rows must outlive this.
  Quickhull(Cone& cone, const RowList& rows, Monitor& monitor);

  /// The rows that some ray violates.
  [[nodiscard]] std::size_t waiting() const noexcept { return waiting_; }
  [[nodiscard]] std::size_t cuts() const noexcept { return cuts_; }
  /// Cuts by one of the rows that wait.
  void cut_once(Monitor& monitor);
  /// Numbers the rays, once no row waits.
  void finish(Monitor& monitor);

  [[nodiscard]] std::size_t size() const noexcept { return rays_.size() - vacant_.size(); }
  // After finish(), the rays can be read as those of a RayTable. The tight sets
  // hold positions in `rows`.
  [[nodiscard]] std::span<Integer> operator[](std::size_t ray) noexcept {
    return exact_[live_[ray]];
  }
  template <class Visit>
  void for_each_tight(std::size_t ray, Visit visit) const {
    for (const RowNumber number : rays_[live_[ray]].tight) visit(static_cast<std::size_t>(number));
  }
  [[nodiscard]] bool is_tight(std::size_t ray, std::size_t position) const noexcept {
    return std::ranges::binary_search(rays_[live_[ray]].tight, static_cast<RowNumber>(position),
                                      CutOrder{cut_times_.data()});
  }

 private:
  enum class RayId : std::uint32_t {};
  enum class RowNumber : std::uint32_t {};

  struct Ray {
    SmallVector<RowNumber, 6> tight;  // In the order of the cuts.
    SmallVector<RayId, 6> neighbours;
    SmallVector<RowNumber, 2> violated;
    bool is_live = true;
  };

  Ray& at(RayId ray) noexcept { return rays_[static_cast<std::size_t>(ray)]; }
  std::span<Integer> exact(RayId ray) noexcept { return exact_[static_cast<std::size_t>(ray)]; }
  [[nodiscard]] const Row& row(RowNumber number) const noexcept {
    return *(*rows_)[static_cast<std::size_t>(number)];
  }

  struct CutOrder {
    const std::uint32_t* times;
    bool operator()(RowNumber a, RowNumber b) const noexcept {
      return times[static_cast<std::size_t>(a)] < times[static_cast<std::size_t>(b)];
    }
  };

  RayId new_ray();
  void approximate(RayId ray);
  [[nodiscard]] std::pair<double, double> estimate(RowNumber number, RayId ray) const noexcept;
  [[nodiscard]] int sign_at(RowNumber number, RayId ray);
  void assign(RowNumber number);
  void cut(RowNumber number, RayId start, Monitor& monitor);
  void link(std::size_t rank, Monitor& monitor);

  const RowList* rows_;
  std::size_t dimension_;
  std::size_t rank_ = 0;
  std::vector<double> row_doubles_;  // Each row, scaled so that no number exceeds 1.
  std::vector<double> row_weights_;  // Times this, a row's estimate is a distance.
  std::vector<std::uint32_t> cut_times_;

  std::deque<Ray> rays_;
  RayTable exact_;
  MagnitudeBound magnitudes_;  // Covers exact_.
  std::vector<double> ray_doubles_;
  std::vector<RayId> vacant_;
  std::vector<std::uint32_t> live_;  // At the end, the rays that are not vacant.
  std::deque<RayId> due_;            // Includes each ray that violates a row.
  std::uint32_t cuts_ = 0;
  std::size_t waiting_ = 0;

  // The state of one cut.
  Numbering<RayId> seen_;
  std::vector<int> signs_;       // By number in seen_.
  std::vector<Integer> values_;  // Likewise. Zero until it is needed.
  std::vector<RayId> removed_;
  std::vector<RayId> facet_;
  Numbering<RowNumber> local_rows_;
  std::vector<RayTable::Bits> local_sets_;
  Edges edges_;
};

}  // namespace clpq::detail
