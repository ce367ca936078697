#pragma once

// The solver's boundary: all that the store may ask of it.

#include <memory>

#include "decide/component.hpp"
#include "decide/draft/draft.hpp"
#include "decide/point.hpp"
#include "integer/integer_infimum.hpp"
#include "integer/open_nodes.hpp"
#include "linear/occurrences.hpp"
#include "policy/policy.hpp"
#include "projection/disequations.hpp"
#include "support/trial.hpp"

namespace clpq::detail {

/// A store's linear constraints.
///
/// A new solver is a Draft, which can take one batch. The first call that needs more builds a
/// LinearSolver from the draft, and that serves every later call. Only this class knows which of
/// the two is in use.
///
/// Members without a comment do what LinearSolver's of the same name do.
class Solver {
 public:
  using Point = SolverPoint;

  Solver() noexcept;
  Solver(const Solver& other);
  Solver(Solver&& other) noexcept;
  Solver& operator=(const Solver&) = delete;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  /// Promises that one tell and one projection are all that will follow. The draft then takes a
  /// batch of any size, since no later call must build the simplex from it.
  void expect_one_shot() noexcept { is_one_shot_ = true; }
  [[nodiscard]] bool is_one_shot() const noexcept { return is_one_shot_; }
  [[nodiscard]] EngineKind engine_of(Col col) const noexcept;

  // Variables

  [[nodiscard]] std::size_t width() const noexcept { return full_ ? full_width() : draft_width_; }
  Col add_variable() { return full_ ? add_column() : col_at(draft_width_++); }
  /// Adds `count` variables with consecutive columns, or none if it throws. Returns the first.
  Col add_variables(std::size_t count);
  [[nodiscard]] bool is_ground(Col col) const noexcept {
    return full_ ? is_ground_column(col) : draft_.is_ground(col);
  }
  /// The value of a ground variable.
  [[nodiscard]] Rational value(Col col) const;
  void observe(Col col, Monitor& monitor);
  [[nodiscard]] std::size_t fingerprint(Col col) const;
  [[nodiscard]] std::span<const Col> touched() const noexcept;
  [[nodiscard]] std::optional<Cols> affected_since(const Point& start, std::size_t budget);

  // Rows

  /// Decides `count` rows at once, if they are the solver's first and suit a draft. Calls
  /// fill(i, draft) to add row i; that returns false if the row does not fit a draft.
  /// Returns whether the rows are consistent, or nothing if the caller must post them instead.
  /// If they are consistent, it calls grounded(cols) with the variables that they ground.
  template <class Fill, class Grounded>
  [[nodiscard]] std::optional<bool> tell_draft(std::size_t count, Fill fill, Grounded grounded,
                                               Monitor& monitor);
  Row& post(Sense sense, Tag tag);
  void post(Row row, Tag tag = {}) { post(row.sense, tag) = std::move(row); }
  [[nodiscard]] bool settle(Monitor& monitor);

  [[nodiscard]] std::span<const Col> grounded_since(const Point& start) const noexcept;
  /// Calls visit(row, tag) for the rows posted since the checkpoint `start`, with the values of
  /// ground variables put in.
  void for_each_since(const Point& start, const std::function<void(Row&&, Tag)>& visit) const;

  [[nodiscard]] bool has_equality_since(const Point& start) const;
  /// The number of rows that were posted. The calls below need an earlier call of point().
  [[nodiscard]] std::size_t rows() const noexcept;
  [[nodiscard]] bool is_withdrawn(RowId id) const noexcept;
  [[nodiscard]] const Row& row(RowId id) const noexcept;
  [[nodiscard]] Tag tag(RowId id) const noexcept;

  // Proofs

  void trace_conflict(RowIds& rows, Monitor& monitor);
  void trace_ground(Col col, RowIds& rows, Monitor& monitor);

  // Questions, which leave the constraints as they are

  /// Whether some solution satisfies all of `rows`. If none does and `why_not` is given, the posted
  /// rows that exclude them are appended to it.
  [[nodiscard]] bool admits(std::span<const Row> rows, Monitor& monitor, RowIds* why_not = nullptr);
  /// Starts to gather a connected part, which project_with_disequations can take.
  [[nodiscard]] Component component(Monitor& monitor);
  /// Returns the projection onto `targets` if the draft can give it, and otherwise nothing.
  [[nodiscard]] std::optional<Rows> project_draft(std::span<const Col> targets, Monitor& monitor);
  /// Returns the infimum of the form of `objective`, with the values of `vertex_of` as its vertex.
  [[nodiscard]] Optimum infimum(const Row& objective, std::span<const Col> vertex_of,
                                Monitor& monitor);
  /// Returns short values of `cols` in some solution.
  [[nodiscard]] std::vector<Rational> sample(std::span<const Col> cols, Monitor& monitor);
  /// See integer_infimum.hpp.
  [[nodiscard]] Optimum integer_infimum(const IntegerGoal& goal, Monitor& monitor);

  // Backtracking, as for Trailed

  [[nodiscard]] Point point();
  [[nodiscard]] Point floor() const noexcept;
  Point checkpoint();
  void set_floor(const Point& floor) noexcept;
  void undo(const Point& target) noexcept;
  void rewind(const Point& target, Rows& lost_values);

  /// The number of columns and rows, which is what check() costs.
  [[nodiscard]] std::size_t size() const noexcept;
  void check() const;

 private:
  /// Builds the LinearSolver from the draft, if that has not been done.
  LinearSolver& full();
  /// A draft reads all the store's variables, and an engine must later load its rows again. So the
  /// draft of an ordinary store is small.
  [[nodiscard]] bool suits_draft(std::size_t rows, const Monitor& monitor) const noexcept {
    const Policy& policy = policy_of(monitor);
    return is_one_shot_ || (rows <= policy.draft_rows && draft_width_ <= policy.draft_columns);
  }
  [[nodiscard]] std::size_t full_width() const noexcept;
  Col add_column();
  [[nodiscard]] bool is_ground_column(Col col) const noexcept;

  std::unique_ptr<LinearSolver> full_;  // Null while the draft is in use.
  std::size_t draft_width_ = 0;
  bool is_one_shot_ = false;
  Draft draft_;
};

template <class Fill, class Grounded>
std::optional<bool> Solver::tell_draft(std::size_t count, Fill fill, Grounded grounded,
                                       Monitor& monitor) {
  if (full_ || !draft_.empty() || !suits_draft(count, monitor)) return std::nullopt;
  std::optional<bool> told;
  try {
    draft_.reserve(count);
    std::size_t filled = 0;
    while (filled < count && fill(filled, draft_)) ++filled;
    if (filled == count) told = draft_.decide(draft_width_, monitor);
    if (told == true) grounded(draft_.ground());
  } catch (...) {
    draft_.clear();
    throw;
  }
  if (told != true) draft_.clear();
  return told;
}

/// Decides `system`, and returns its projection as project_with_disequations does, over the
/// system's own columns. Returns nothing if the system is inconsistent.
std::optional<Rows> decide_and_project(const System& system, Monitor& monitor);

}  // namespace clpq::detail
