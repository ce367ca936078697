#pragma once

#include <memory>

#include "../support/job.hpp"
#include "quickhull.hpp"

namespace clpq::detail {

/// The conversion of a cone's constraints to its generators, by a Cone or by Quickhull.
///
/// Here a Row is a vector, whose first coordinate is its constant. Equations and inequalities
/// convert to lines and rays. By duality the same steps take lines and rays to equations and
/// facets, so a line is a Row of Sense::zero. For example, the rows x and 1 - x convert to the
/// points (1, 0) and (1, 1), and those convert back. The rows must outlive the conversion.
class Conversion {
 public:
  Conversion(std::span<const Row> rows, std::size_t dimension, Monitor& monitor);
  /// Goes on from `start`, whose cuts are the first of `rows`. If it has any, no row is an
  /// equation.
  Conversion(std::span<const Row> rows, Cone&& start, Monitor& monitor);
  /// Converts the cone that the inequalities of `system` make together with 1 >= 0. Its rays are
  /// the system's vertices and rays. `needs_cone` rules out Quickhull.
  Conversion(const System& system, bool needs_cone, Monitor& monitor);
  Conversion(const Conversion&) = delete;
  Conversion& operator=(const Conversion&) = delete;

  /// Returns false if it paused, because the turn is over or the rays outnumber `most_rays`.
  [[nodiscard]] bool advance(Monitor& monitor, std::size_t most_rays = SIZE_MAX);
  /// The work that a paused advance() is likely to need yet.
  [[nodiscard]] std::uint64_t work_left(const Monitor& monitor) const noexcept;
  [[nodiscard]] std::size_t rows() const noexcept { return rows_.size(); }
  [[nodiscard]] std::size_t rays() const noexcept {
    return quickhull_ ? quickhull_->size() : cone_.rays().size();
  }

  // The rest needs a finished conversion.

  [[nodiscard]] bool has_lines() const noexcept { return cone_.lines().size() != 0; }
  /// Null if Quickhull found the rays.
  [[nodiscard]] const Cone* cone() const noexcept { return quickhull_ ? nullptr : &cone_; }
  /// Appends a basis of the lines and then the extreme rays, cut short to `width` columns.
  void write_generators(Rows& rows, Monitor& monitor, std::size_t width = UINT32_MAX) const;

  /// Which rows are facets, as bits of the tight sets. The cone must have an interior.
  [[nodiscard]] RayTable::Positions facets(Monitor& monitor) const;
  void write_facets(Rows& rows, Monitor& monitor) const;
  /// The facets as the rays of the dual cone. Bit n of their tight sets stands for ray n.
  [[nodiscard]] RayTable dual(std::span<const std::uint32_t> facets) const;

 private:
  void add(std::span<const Row> rows, Monitor& monitor);
  void start_quickhull_if_suited(Monitor& monitor);
  void sort_from(std::size_t first, const Monitor& monitor);
  /// The rows that the bits of a tight set stand for.
  [[nodiscard]] const RowList& numbered() const noexcept { return quickhull_ ? rows_ : cuts_; }

  Cone cone_;
  RowList rows_;                     // The inequalities, in the order in which the cone gets them.
  std::size_t next_ = cone_.cuts();  // The first of them that it has not had.
  RowList cuts_;                     // Those that removed something.
  Pace pace_;
  std::unique_ptr<Quickhull> quickhull_;
};

/// Appends to `converted` all that Conversion::write_generators gives, without a pause.
void convert(std::span<const Row> rows, std::size_t dimension, Rows& converted, Monitor& monitor);

}  // namespace clpq::detail
