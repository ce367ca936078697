#pragma once

#include "../conflict/tracer.hpp"
#include "../nonlinear/expander.hpp"
#include "../nonlinear/waiting.hpp"
#include "row_sources.hpp"
#include "variables.hpp"

namespace clpq::detail {

/// A store's variables and constraints. It hands linear constraints to the solver, keeps the others
/// waiting, and has a Waker follow up each change.
///
/// Between calls the solver is settled, and no waiting constraint watches a ground variable.
/// A caller makes each change under a Trial, since a call that fails or throws may leave it half
/// done.
class Propagator {
 public:
  struct Point {
    Solver::Point solver;
    Waiting::Point waiting;
    Variables::Point variables{};
    std::size_t origins = 0;

    friend bool operator==(const Point&, const Point&) = default;
  };

  [[nodiscard]] const Variables& variables() const noexcept { return variables_; }
  [[nodiscard]] const Waiting& waiting() const noexcept { return waiting_; }
  /// For questions, which leave the solver as it is.
  [[nodiscard]] Solver& solver() noexcept { return solver_; }

  Var new_var(Stamps& stamps) { return variables_.add(solver_, stamps); }
  Vars new_vars(std::size_t count, Stamps& stamps) {
    return variables_.add(count, solver_, stamps);
  }
  void release(Var var) { variables_.release(var); }
  /// Throws UnknownVariable.
  [[nodiscard]] std::optional<Rational> value(Var var) const {
    const Col col = variables_.live(var);
    return solver_.is_ground(col) ? std::optional(solver_.value(col)) : std::nullopt;
  }
  /// As Store::simplify.
  [[nodiscard]] Expr simplify(const Expr& expr, Monitor& monitor);
  /// Returns the variables of `expr`. Throws UnknownVariable.
  Vars live_variables(const Expr& expr) const;

  /// As Store::tell; this call needs no Trial. If it succeeds, it sets `grounded` to the variables
  /// that became ground.
  [[nodiscard]] bool tell_atomically(std::span<const Constraint> constraints, Tag tag,
                                     std::optional<Label> label, SmallVector<Var, 16>& grounded,
                                     Monitor& monitor);
  /// The same, and calls `before_keeping` with the earlier state if it succeeds.
  [[nodiscard]] bool tell_observed(std::span<const Constraint> constraints, Tag tag,
                                   std::optional<Label> label, SmallVector<Var, 16>& grounded,
                                   const std::function<void(const Point&)>& before_keeping,
                                   Monitor& monitor);
  /// Why tell_atomically last failed. It is empty if nothing was labelled then.
  [[nodiscard]] const Conflict& conflict() const noexcept { return conflict_; }
  /// Adds the constraints, each with `tag`, and returns whether the store is still consistent.
  [[nodiscard]] bool tell(std::span<const Constraint> constraints, Tag tag, Monitor& monitor,
                          Tracer* tracer = nullptr);
  /// The same for one constraint whose divisors need no posting.
  [[nodiscard]] bool tell_normal(const Constraint& constraint, Monitor& monitor);
  /// Tells that each of `cols` has its value, and looks at every waiting constraint again.
  [[nodiscard]] bool assign(std::span<const Col> cols, std::span<const Rational> values,
                            Monitor& monitor);

  /// Returns the constraints that were told since `start`, have a tag of at least `least`, and
  /// still mention a free variable.
  [[nodiscard]] Constraints told_since(const Point& start, Tag least, Monitor& monitor);
  /// Withdraws the constraints told since `target`. Ground variables keep their values, by new
  /// equations with `tag`.
  void rewind(const Point& target, Tag tag, Monitor& monitor);

  // Where a row came from. These calls need an earlier call of point().

  [[nodiscard]] RowSource source(RowId row) const noexcept { return sources_[row]; }
  [[nodiscard]] std::optional<Label> label(RowId row) const noexcept;
  /// The constraint as it was told, or else the row.
  [[nodiscard]] Constraint as_told(RowId id) const;
  /// The number of rows that a draft decided. They come first.
  [[nodiscard]] std::size_t drafted() const noexcept { return drafted_; }
  /// The cause of the latest Derivation, or 0 if there is none.
  [[nodiscard]] std::size_t last_derivation() const noexcept;

  // Backtracking, as for Trailed

  [[nodiscard]] Point point() {
    return {solver_.point(), waiting_.point(), variables_.point(), origins_.size()};
  }
  [[nodiscard]] Point floor() const noexcept { return {solver_.floor(), waiting_.floor()}; }
  Point checkpoint() {
    return {solver_.checkpoint(), waiting_.checkpoint(), variables_.point(), origins_.size()};
  }
  void set_floor(const Point& floor) noexcept;
  void undo(const Point& target) noexcept;

  /// A measure of what check() costs.
  [[nodiscard]] std::size_t size() const noexcept { return solver_.size() + waiting_.end(); }
  void check() const;

 private:
  friend class Collector;
  friend struct Tamper;

  [[nodiscard]] bool add_to_draft(const Constraint& constraint, Draft& draft,
                                  Monitor& monitor) const;

  [[nodiscard]] bool tell_traced(std::span<const Constraint> constraints, Tag tag,
                                 std::optional<Label> label, Monitor& monitor);
  [[nodiscard]] Constraint constraint_of(Row row) const;
  void report(std::span<const Col> cols, SmallVector<Var, 16>& grounded) const;
  void note_drafted(std::span<const Constraint> constraints);

  Variables variables_;
  Solver solver_;
  Waiting waiting_;
  Origins origins_;
  RowSources sources_;
  std::size_t drafted_ = 0;
  Conflict conflict_;
};

}  // namespace clpq::detail
