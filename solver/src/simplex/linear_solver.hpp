#pragma once

#include "../linear/occurrences.hpp"
#include "../support/trial.hpp"
#include "component.hpp"
#include "simplex.hpp"

namespace clpq::detail {

/// Decides linear constraints incrementally, and remembers them as they were posted.
///
/// The simplex does the deciding. Projection starts from the posted rows instead, since they keep
/// the sparsity that pivoting destroys.
///
/// The solver is settled when settle() has accepted every posted row. After a call that returns
/// false or throws, the caller must undo before it does anything else.
class LinearSolver {
 public:
  using Point = SolverPoint;

  // Variables

  [[nodiscard]] std::size_t width() const noexcept { return simplex_.tableau().size(); }
  void reserve(std::size_t variables, std::size_t rows) {
    simplex_.reserve(variables + rows);
    posted_.reserve(rows);
    states_.reserve(rows);
  }
  Col add_variable() { return simplex_.add_variable(); }
  [[nodiscard]] bool is_ground(Col col) const noexcept {
    return simplex_.tableau()[col].is_ground();
  }
  /// The value at the current point, without its infinitesimal part.
  [[nodiscard]] Rational value(Col col) const {
    const Value& value = simplex_.tableau()[col].value;
    return is_ground(col) ? Word::fraction(value.real, value.denominator) : value.real_part();
  }
  /// The columns that have become ground since `start`. They may include slacks.
  [[nodiscard]] std::span<const Col> grounded_since(const Point& start) const noexcept {
    return simplex_.grounded_since(start.simplex);
  }
  /// Replaces each ground variable in `row` by its value.
  void replace_ground(Row& row) const;

  // Rows

  /// Queues a normalised row for settle().
  void post(Row row, Tag tag = {}) { post(row.sense, tag) = std::move(row); }
  /// Queues a row without entries, whose form the caller then fills in.
  Row& post(Sense sense, Tag tag);
  /// Decides the queued rows, and returns whether they are consistent with the earlier ones.
  [[nodiscard]] bool settle(Monitor& monitor);
  [[nodiscard]] bool tell(Row row, Monitor& monitor) {
    post(std::move(row));
    return settle(monitor);
  }
  /// Whether tell would succeed. The solver stays as it is.
  [[nodiscard]] bool admits(Row row, Monitor& monitor);
  /// Fills a new solver with the columns and rows of `system`, and settles it.
  [[nodiscard]] bool load(const System& system, Monitor& monitor);
  /// True only if no row is strict or a disequation.
  [[nodiscard]] bool is_closed() const noexcept { return first_open_ >= posted_.size(); }
  /// Calls visit(row, tag) for the rows posted since `start` that were not rewound.
  template <class Visitor>
  void for_each_since(const Point& start, Visitor visit) const {
    for (std::size_t i = start.rows.size; i < posted_.size(); ++i) {
      if (states_[i].status != Status::withdrawn) visit(posted_[i].row, posted_[i].tag);
    }
  }

  // Optimisation, on a settled solver

  /// Moves the point to where the form of `objective` is least, and returns its infimum. Returns
  /// nothing if the form is unbounded below.
  std::optional<Rational> minimize(const Row& objective, Monitor& monitor);
  /// After minimize, moves `cols` to a vertex of the closure at which the objective is still least.
  void move_to_vertex(std::span<const Col> cols, Monitor& monitor) {
    simplex_.move_to_vertex(cols, monitor);
  }
  /// Whether minimize might have to pivot along hundreds of links, which is quadratic.
  [[nodiscard]] bool touches_long_chain(const Row& form) const {
    return simplex_.touches_long_chain(form);
  }

  // Backtracking, as for Trailed. The solver must be settled at a checkpoint.

  [[nodiscard]] Point point() const noexcept { return {simplex_.point(), states_.point()}; }
  [[nodiscard]] Point floor() const noexcept { return {simplex_.floor(), states_.floor()}; }
  Point checkpoint() noexcept {
    CLPQ_ASSERT(states_.size() == posted_.size());
    return {simplex_.checkpoint(), states_.checkpoint()};
  }
  void set_floor(const Point& floor) noexcept;
  void undo(const Point& target) noexcept;
  /// Withdraws the rows posted since `target`, as a change that undo can take back. For each column
  /// that has become ground since then, appends the equation for its value to `lost_values`.
  void rewind(const Point& target, Rows& lost_values);

  /// The solver must be settled.
  void check() const;

 private:
  friend class Component;
  friend struct Tamper;

  enum class Status : std::uint8_t { withdrawn, entailed, active };
  struct RowState {
    Status status = Status::withdrawn;
    Col carrier{};  // See Simplex::add.
  };
  struct Posted {
    Row row;
    Tag tag{};
    std::uint64_t search = 0;  // The latest Component that saw the row.
  };
  struct Visit {
    std::uint64_t search = 0;  // The latest Component that saw the column.
    Col local{};
  };

  [[nodiscard]] bool enter(std::size_t position, Monitor& monitor);
  void link_rows();
  /// Sense::zero if the row has become an implied equality, and nothing if the others imply it.
  [[nodiscard]] std::optional<Sense> present_sense(std::size_t position) const;

  Simplex simplex_;
  SmallVector<Posted, 32> posted_;
  Trailed<RowState> states_;  // One for each settled row.

  std::size_t first_open_ = SIZE_MAX;  // The first posted row that is strict or a disequation.

  // For Component. The first `linked_` rows are in occurrences_.
  Occurrences occurrences_;
  std::size_t linked_ = 0;
  SmallVector<Visit, 64> visits_;
  std::uint64_t searches_ = 0;
};

}  // namespace clpq::detail
