#pragma once

#include "../support/numbering.hpp"
#include "../support/trial.hpp"
#include "component.hpp"
#include "tableau/tableau_engine.hpp"

namespace clpq::detail {

class SparseEngine;

/// Decides linear constraints incrementally, and remembers them as they were posted. Projection
/// starts from the posted rows, since they keep the sparsity that pivoting destroys.
///
/// An Engine does the deciding, and only this class chooses which. It starts with the tableau, and
/// switches to the sparse engine when the tableau has cost about as much as the switch does.
/// Undoing to before the switch returns to the tableau.
///
/// The solver is settled when settle() has accepted every posted row. After a call that returns
/// false or throws, the caller must undo before it does anything else.
class LinearSolver {
 public:
  using Point = SolverPoint;

  LinearSolver() noexcept;
  LinearSolver(const LinearSolver& other);
  LinearSolver& operator=(const LinearSolver&) = delete;
  ~LinearSolver();

  /// Takes effect at the next settle or minimize. It never switches back to the tableau.
  void choose_engine(EngineChoice choice) noexcept { choice_ = choice; }
  [[nodiscard]] bool is_sparse() const noexcept { return sparse_ != nullptr; }

  // Variables

  [[nodiscard]] std::size_t width() const noexcept { return engine().width(); }
  void reserve(std::size_t variables, std::size_t rows) {
    if (!sparse_) tableau_.reserve(variables, rows);
    posted_.reserve(rows);
  }
  Col add_variable() { return engine().add_variable(); }
  [[nodiscard]] bool is_ground(Col col) const noexcept { return engine().is_ground(col); }
  /// The value at the current point, which is a solution or a limit of solutions.
  [[nodiscard]] Rational value(Col col) const { return engine().value(col); }
  /// The columns that have become ground since `start`. They may include slacks.
  [[nodiscard]] std::span<const Col> grounded_since(const Point& start) const noexcept {
    return std::span(grounded_).subspan(start.grounded);
  }
  /// A hash that is the same for variables that are equal in every solution. It is valid until the
  /// next call that changes the solver or asks it a question.
  [[nodiscard]] std::size_t fingerprint(Col col) const { return engine().fingerprint(col); }
  /// Returns columns that include each that has become ground since the floor `start`, and one of
  /// any two that have become equal.
  [[nodiscard]] Cols touched_since(const Point& start) const;
  /// Returns the variables that are connected to the rows posted since `start`, or nothing if
  /// finding them would take more than `budget` steps.
  [[nodiscard]] std::optional<Cols> affected_since(const Point& start, std::size_t budget);
  /// Replaces each ground variable in `row` by its value.
  void replace_ground(Row& row) const;

  // Rows

  /// Queues a normalised row for settle().
  void post(Row row, Tag tag = {}) { post(row.sense, tag) = std::move(row); }
  /// Queues a row without entries, whose form the caller then fills in.
  Row& post(Sense sense, Tag tag) { return posted_.post(sense, tag); }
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
  [[nodiscard]] bool is_closed() const noexcept { return posted_.is_closed(); }
  /// Calls visit(row, tag) for the rows posted since `start` that were not rewound.
  template <class Visitor>
  void for_each_since(const Point& start, Visitor visit) const {
    for (std::size_t i = start.rows.size; i < posted_.size(); ++i) {
      if (!posted_.is_withdrawn(row_at(i))) visit(posted_[row_at(i)], posted_.tag(row_at(i)));
    }
  }

  [[nodiscard]] const PostedRows& posted() const noexcept { return posted_; }

  // Proofs, which only the sparse engine keeps

  /// Switches a solver that is at its floor to the sparse engine, and stays with that.
  void keep_proofs(Monitor& monitor);
  /// Follows a settle that failed, before the undo. Adds inconsistent rows to `trace`.
  void trace_conflict(ProofTrace& trace, Monitor& monitor);
  /// Adds to `trace` rows that imply the value of a ground variable.
  void trace_ground(Col col, ProofTrace& trace, Monitor& monitor) const;

  // Optimisation, on a settled solver

  /// Moves the point to where the form of `objective` is least, and returns its infimum. Returns
  /// nothing if the form is unbounded below.
  std::optional<Rational> minimize(const Row& objective, Monitor& monitor);
  /// Follows minimize, and moves `cols` to a vertex of the closure at which the same objective is
  /// still least.
  void move_to_vertex(const Row& objective, std::span<const Col> cols, Monitor& monitor);

  // Backtracking, as for Trailed. The solver must be settled at a checkpoint.

  [[nodiscard]] Point point() const noexcept {
    return make_point(engine().point(), posted_.point());
  }
  [[nodiscard]] const Point& floor() const noexcept { return floor_; }
  const Point& checkpoint() noexcept {
    return floor_ = make_point(engine().checkpoint(), posted_.checkpoint());
  }
  void set_floor(const Point& floor) noexcept;
  void undo(const Point& target) noexcept;
  /// Withdraws the rows posted since `target`, as a change that undo can take back. For each column
  /// that has become ground since then, appends the equation for its value to `lost_values`.
  void rewind(const Point& target, Rows& lost_values, Monitor& monitor);

  /// The solver must be settled.
  void check() const;

 private:
  friend class Component;
  friend struct Tamper;

  // The same state in both engines. Undoing to it keeps the sparse one.
  struct Bridge {
    Point tableau;
    EnginePoint sparse;
  };

  [[nodiscard]] Engine& engine() noexcept { return sparse_ ? *sparse_ : tableau_; }
  [[nodiscard]] const Engine& engine() const noexcept {
    return sparse_ ? static_cast<const Engine&>(*sparse_) : tableau_;
  }
  [[nodiscard]] SparseEngine& sparse() const noexcept;
  [[nodiscard]] Point make_point(const EnginePoint& engine, TrailPoint rows) const noexcept {
    return {engine, rows, static_cast<std::uint32_t>(grounded_.size()), is_sparse()};
  }
  [[nodiscard]] std::optional<EnginePoint> sparse_point(const Point& point) const noexcept;
  template <class Work>
  auto run(std::size_t settled_rows, Monitor& monitor, Work work);
  void fund_tableau();
  void switch_to_sparse(std::size_t settled_rows, Monitor& monitor);

  PostedRows posted_;
  Cols grounded_;  // A log, which only undo shortens.
  Point floor_;

  EngineChoice choice_ = EngineChoice::automatic;
  TableauEngine tableau_;  // While sparse_ is in use, this stays at the floor of the switch.
  std::unique_ptr<Engine> sparse_;  // Null, or a SparseEngine.
  std::optional<Bridge> bridge_;

  // What the latest Component has seen.
  Numbering<Col> seen_cols_;
  Numbering<RowId> seen_rows_;
};

}  // namespace clpq::detail
