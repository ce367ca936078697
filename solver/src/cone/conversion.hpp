#pragma once

#include "../policy/race.hpp"
#include "insertion.hpp"

namespace clpq::detail {

/// The conversion of a cone's constraints to its generators.
///
/// Here a Row is a vector, whose first coordinate is its constant. Equations and inequalities
/// convert to lines and rays. By duality the same steps take lines and rays to equations and
/// facets, so a line is a Row of Sense::zero. For example, the rows x and 1 - x convert to the
/// points (1, 0) and (1, 1), and those convert back. The rows must outlive the conversion.
///
/// The cost depends on the order of insertion, and the input does not show which order is best. So
/// a conversion that lasts starts the other orders as rivals, and the first to finish wins. An
/// order gets a share of the work by what it has needed, beside the leader, for the same number of
/// rows.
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
  [[nodiscard]] std::uint64_t work_left() const noexcept { return leader_->work_left(); }
  [[nodiscard]] std::size_t rows() const noexcept { return leader_->rows.size(); }
  [[nodiscard]] std::size_t rays() const noexcept { return leader_->rays(); }

  // The rest needs a finished conversion.

  [[nodiscard]] bool has_lines() const noexcept { return leader_->cone.lines().size() != 0; }
  /// Null if Quickhull found the rays.
  [[nodiscard]] const Cone* cone() const noexcept {
    return leader_->quickhull ? nullptr : &leader_->cone;
  }
  /// Appends a basis of the lines and then the extreme rays, cut short to `width` columns.
  void write_generators(Rows& rows, Monitor& monitor, std::size_t width = UINT32_MAX) const;
  /// The same, but it frees each ray's long numbers as it goes. The conversion is then of no use.
  void take_generators(Rows& rows, Monitor& monitor);

  /// Which rows are facets, as bits of the tight sets. The cone must have an interior.
  [[nodiscard]] RayTable::Positions facets(Monitor& monitor) const;
  void write_facets(Rows& rows, Monitor& monitor) const;
  /// The facets as the rays of the dual cone. Bit n of their tight sets stands for ray n.
  [[nodiscard]] RayTable dual(std::span<const std::uint32_t> facets) const;

 private:
  struct Rivals {
    explicit Rivals(Monitor& monitor) noexcept : race(monitor) {}

    std::array<std::unique_ptr<Insertion>, 3> owned;  // By Order.
    std::array<Insertion*, 3> running{};
    Race race;
    std::size_t most_rays = SIZE_MAX;
  };

  void add(std::span<const Row> rows, Monitor& monitor);
  void choose_favourite(Monitor& monitor);
  void arrange(Insertion& insertion, Order order, Monitor& monitor) const;
  void start_rivals(Monitor& monitor);
  Job run(Order order, Monitor& monitor);
  void share_out(const Policy& policy);
  void write_lines(Rows& rows, Monitor& monitor, std::size_t width) const;

  std::span<const Row> given_;   // Its equations hold for every order.
  std::size_t fixed_first_ = 0;  // So many rows stay at the start of every sorted order,
  std::size_t fixed_last_ = 0;   // and so many at its end.
  bool needs_cone_ = false;
  Order favourite_order_ = Order::signs;
  std::optional<Insertion> favourite_;
  RowList inequalities_;  // Filled when the rivals start.
  std::unique_ptr<Rivals> rivals_;
  Insertion* leader_ = &*favourite_;  // The one that has done the most rows.
};

/// Appends to `converted` all that Conversion::write_generators gives. It gives up, and returns
/// false, after about `most_work` steps.
bool convert(std::span<const Row> rows, std::size_t dimension, Rows& converted, Monitor& monitor,
             std::uint64_t most_work = Monitor::Turn::endless);

}  // namespace clpq::detail
