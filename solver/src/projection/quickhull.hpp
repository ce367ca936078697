#pragma once

#include <deque>
#include <vector>

#include "../support/numbering.hpp"
#include "cone.hpp"

namespace clpq::detail {

/// Whether Quickhull is likely to beat Cone on this many inequalities.
[[nodiscard]] bool suits_quickhull(std::size_t inequalities, std::size_t dimension) noexcept;

/// The extreme rays of a cone with many inequalities in few dimensions.
///
/// It keeps the graph of the rays' edges, and each inequality that is still to come waits at one
/// ray that violates it. A cut then costs only what it changes, and an inequality is dropped as
/// soon as no ray violates it (Barber, Dobkin and Huhdanpaa, 1996). Doubles decide a sign only
/// where their error bound allows.
class Quickhull {
 public:
  /// The first of `rows` must be the cuts of `cone`. This adds just enough others to find its
  /// lines. The rows must outlive this.
  Quickhull(Cone& cone, const RowList& rows, Monitor& monitor);

  /// Returns false if it paused because the turn is over.
  [[nodiscard]] bool advance(Monitor& monitor);
  /// The work that a paused advance() is likely to need yet.
  [[nodiscard]] std::uint64_t work_left(const Monitor& monitor) const noexcept;

  [[nodiscard]] std::size_t size() const noexcept { return rays_.size() - vacant_.size(); }
  void write_rays(Rows& rays, Monitor& monitor) const;
  /// As Cone::transposed, for all the rows. The rays are in the order of write_rays.
  [[nodiscard]] RayTable transposed() const;
  /// Appends the rows that are facets. The cone must have an interior.
  void write_facets(Rows& facets, Monitor& monitor) const;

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

  [[nodiscard]] auto cut_order() const noexcept {
    return [this](RowNumber a, RowNumber b) {
      return cut_times_[static_cast<std::size_t>(a)] < cut_times_[static_cast<std::size_t>(b)];
    };
  }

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
  std::vector<double> row_weights_;  // What makes an estimate a distance.
  std::vector<std::uint32_t> cut_times_;
  std::uint64_t start_;  // The Monitor's work at the start.

  std::deque<Ray> rays_;
  RayTable exact_;
  Reach reach_;  // Covers exact_.
  std::vector<double> ray_doubles_;
  std::vector<RayId> vacant_;
  std::deque<RayId> due_;  // Includes each ray that violates a row.
  std::uint32_t cuts_ = 0;
  std::size_t waiting_ = 0;  // The rows that some ray violates.

  // The state of one cut.
  Numbering<RayId> seen_;
  std::vector<int> signs_;       // By number in seen_.
  std::vector<Integer> values_;  // Likewise. Zero until it is needed.
  std::vector<RayId> removed_;
  std::vector<RayId> facet_;
  Numbering<RowNumber> local_rows_;
  std::vector<RayTable::Bits> local_sets_;
};

}  // namespace clpq::detail
