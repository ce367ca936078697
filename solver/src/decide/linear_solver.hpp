#pragma once

#include <memory>

#include "../support/trial.hpp"
#include "component.hpp"
#include "partition.hpp"
#include "tableau/tableau_engine.hpp"

namespace clpq::detail {

class SparseEngine;

/// Decides linear constraints incrementally, and remembers them as they were posted. Projection
/// starts from the posted rows, since they keep the sparsity that pivoting destroys.
///
/// The solver itself holds only facts: the rows, and the values of the ground variables. Engines do
/// the deciding. Each independent part of the rows has one engine in charge, and engine_choice.cpp
/// changes that engine when the other may be quicker. The engine in charge has loaded all the
/// part's rows, except that an undo may have unloaded some; the next call then catches up.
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

  // Variables

  [[nodiscard]] std::size_t width() const noexcept { return facts_.size(); }
  void reserve(std::size_t variables, std::size_t rows) {
    facts_.reserve(variables);
    partition_.reserve(variables);
    posted_.reserve(rows);
  }
  Col add_variable() {
    facts_.reserve(width() + 1);
    partition_.add_variable();
    facts_.emplace_back();
    return col_at(width() - 1);
  }
  [[nodiscard]] bool is_ground(Col col) const noexcept { return facts_[index(col)].rows != 0; }
  /// The value of a ground variable. For any other, this is its value in a solution or in a limit
  /// of solutions, provided that nothing was undone since the latest settle or optimisation.
  [[nodiscard]] Rational value(Col col) const;
  /// The variables that have become ground since `start`.
  [[nodiscard]] std::span<const Col> grounded_since(const Point& start) const noexcept {
    return std::span(grounded_).subspan(start.grounded);
  }
  /// Asks the solver to notice when `col` becomes equal to another observed variable.
  void observe(Col col, Monitor& monitor);
  /// A hash that is the same for observed variables that are equal in every solution. It is valid
  /// from a call of observe or settle until the next call that is not const.
  [[nodiscard]] std::size_t fingerprint(Col col) const;
  /// Includes each variable that the latest settle grounded, and one of any two observed variables
  /// that it made equal.
  [[nodiscard]] std::span<const Col> touched() const noexcept { return touched_; }
  /// Returns the variables that are connected to the rows posted since `start`, or nothing if
  /// finding them would take more than `budget` steps.
  [[nodiscard]] std::optional<Cols> affected_since(const Point& start, std::size_t budget);
  /// False only if the rows posted since `start` imply no new equality. It follows their settle.
  [[nodiscard]] bool has_equality_since(const Point& start) const;
  /// Replaces each ground variable in `row` by its value.
  void replace_ground(Row& row) const;
  [[nodiscard]] EngineKind engine_of(Col col) const noexcept {
    return partition_.engine(partition_.root(col));
  }

  // Rows

  /// Queues a normalised row for settle().
  void post(Row row, Tag tag = {}) { post(row.sense, tag) = std::move(row); }
  /// Queues a row without entries, whose form the caller then fills in.
  Row& post(Sense sense, Tag tag) { return posted_.post(sense, tag); }
  /// Decides the queued rows, and returns whether they are consistent with the earlier ones.
  [[nodiscard]] bool settle(Monitor& monitor);
  /// Settles a new solver without any work. The caller knows that the queued rows are consistent,
  /// and then names each ground variable.
  void accept();
  void accept_ground(Col col, Rational value);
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

  // Proofs. They are found on request, so a caller that asks for none pays nothing.

  /// Follows a settle that failed, before the undo. Appends rows that are inconsistent together.
  void trace_conflict(RowIds& rows, Monitor& monitor);
  /// Appends rows that imply the value of a ground variable. None was posted after it was ground.
  void trace_ground(Col col, RowIds& rows, Monitor& monitor);

  // Optimisation, on a settled solver

  /// Moves the point to where the form of `objective` is least, and returns its infimum. Returns
  /// nothing if the form is unbounded below.
  std::optional<Rational> minimize(const Row& objective, Monitor& monitor);
  /// Follows minimize, and moves `cols` to a vertex of the closure at which the same objective is
  /// still least.
  void move_to_vertex(const Row& objective, std::span<const Col> cols, Monitor& monitor);

  // Backtracking, as for Trailed. The solver must be settled at a checkpoint.

  [[nodiscard]] Point point() const noexcept { return make_point(facts_.point(), posted_.point()); }
  [[nodiscard]] const Point& floor() const noexcept { return floor_; }
  const Point& checkpoint() noexcept {
    return floor_ = make_point(facts_.checkpoint(), posted_.checkpoint());
  }
  void set_floor(const Point& floor) noexcept;
  void undo(const Point& target) noexcept;
  /// Withdraws the rows posted since `target`, as a change that undo can take back. For each column
  /// that has become ground since then, appends the equation for its value to `lost_values`.
  void rewind(const Point& target, Rows& lost_values);

  /// The solver must be settled.
  void check() const;
  /// Writes both engines for a debugger.
  void print(std::ostream& out) const;

 private:
  friend class Component;
  friend struct Tamper;

  struct Fact {
    Rational value;
    std::uint32_t rows = 0;  // The number of posted rows when it became ground, or 0 if it is not.
  };

  [[nodiscard]] Point make_point(TrailPoint columns, TrailPoint rows) const noexcept {
    return {columns, rows, static_cast<std::uint32_t>(grounded_.size()), observed_.size()};
  }
  [[nodiscard]] Col root_of(RowId row) const noexcept {
    return partition_.root(posted_[row].entries[0].col);
  }
  [[nodiscard]] Engine& engine(EngineKind kind);
  [[nodiscard]] const Engine& engine(EngineKind kind) const noexcept;
  [[nodiscard]] bool is_loaded(RowId row, EngineKind kind) const noexcept {
    return kind == EngineKind::tableau ? tableau_.has(row) : sparse_ && sparse_->has(row);
  }
  void retreat(std::uint32_t rows) noexcept;
  void list_connected(Col col, std::size_t end, RowIds& rows);

  // engine_choice.cpp
  void catch_up(Monitor& monitor) {
    if (index(first_unloaded_) < posted_.sealed()) reload(monitor);
  }
  void forget_vertex() noexcept;
  void reload(Monitor& monitor);
  [[nodiscard]] bool load_parts(RowIds& rows, std::size_t stages, Monitor& monitor);
  template <class Question>
  [[nodiscard]] bool serve(Col root, std::span<const RowId> rows, std::size_t stages,
                           Monitor& monitor, Question question);
  [[nodiscard]] Decision load_in_stages(Engine& engine, std::span<const RowId> rows,
                                        std::size_t stages, const Attempt& attempt);
  void hand_over(Col root, RowIds& missing, Monitor& monitor);

  PostedRows posted_;
  Trailed<Fact> facts_;  // By column.
  Cols grounded_;        // A log, which only undo shortens.
  Numbering<Col> observed_;
  Partition partition_;
  Point floor_;

  TableauEngine tableau_;
  std::unique_ptr<Engine> sparse_;  // Null, or a SparseEngine.
  // The engine in charge has each earlier row that is neither constant nor withdrawn.
  RowId first_unloaded_ = RowId::none;
  bool has_reloaded_ = false;

  // Of the latest settle
  Cols touched_;
  Cols found_ground_;
  RowId false_row_ = RowId::none;  // The constant row that it failed on, if any.
  EngineKind failed_engine_ = EngineKind::tableau;

  // What the latest walk along the rows has seen. A Component keeps them from call to call.
  Numbering<Col> seen_cols_;
  Numbering<RowId> seen_rows_;
};

}  // namespace clpq::detail
