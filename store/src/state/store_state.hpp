#pragma once

#include <clpq/store.hpp>

#include "draft.hpp"
#include "expander.hpp"
#include "ordering.hpp"
#include "projection/project.hpp"
#include "waiting.hpp"

namespace clpq::detail {

/// All that a Store holds. Its members do what Store's of the same names promise.
///
/// Every change runs under a Trial, which takes it back unless it is committed. Between calls the
/// solver is settled, and no waiting constraint mentions a ground variable.
///
/// A new store is a Draft, with an empty solver. A call that needs the solver calls leave_draft.
class StoreState {
 public:
  struct Point {
    Solver::Point solver;
    Waiting::Point waiting;
    bool is_draft = false;
    std::size_t variables = 0;
    std::size_t orderings = 0;
    std::size_t residuations = 0;

    friend bool operator==(const Point&, const Point&) = default;
  };

  explicit StoreState(const Control& control);
  static StoreState& of(const Store& store) noexcept { return *store.state_; }
  /// Makes a copy's new variables and marks differ from the original's.
  void reseed() noexcept;
  Control& control() noexcept { return control_; }

  // state.cpp: variables and history
  Var new_var() {
    if (!is_draft_) return new_column();
    const auto position = static_cast<std::uint32_t>(stamps_.size());
    return {position, stamps_.emplace_back(next_stamp())};
  }
  Vars new_vars(std::size_t count);
  [[nodiscard]] bool contains(Var var) const noexcept {
    return var.index() < stamps_.size() && stamps_[var.index()] != 0 &&
           stamps_[var.index()] == static_cast<std::uint32_t>(var.id());
  }
  [[nodiscard]] std::optional<Rational> value(Var var) const {
    const Col col = live(var);
    if (!is_ground(col)) return std::nullopt;
    return is_draft_ ? draft_.value(col) : solver_.value(col);
  }
  [[nodiscard]] std::span<const Var> newly_ground() const noexcept { return newly_ground_; }
  Mark mark();
  void undo(Mark mark);
  Constraints residuate(Mark mark);
  void ordering(const Vars& vars);

  // tell.cpp
  bool tell(std::span<const Constraint> constraints);
  [[nodiscard]] bool has_waiting() const noexcept { return waiting_.any(); }
  bool entailed_any(std::span<const Constraint> constraints);
  Expr simplify(const Expr& expr, Monitor& monitor) const;

  // dump.cpp
  Constraints dump(const Vars& targets, const Vars& names, Method method = Method::automatic);
  Constraints constraints_on(const Vars& vars);
  Vars copy(const Vars& vars, Store& owner);

  // infima.cpp
  Optimum inf(const Expr& objective, const Vars& vertex_of);
  Optimum bb_inf(const Vars& integers, const Expr& objective);

  // For Trial
  [[nodiscard]] Point point() const noexcept {
    return {solver_.point(), waiting_.point(), is_draft_,
            stamps_.size(),  ordering_.size(), residuations_.size()};
  }
  [[nodiscard]] Point floor() const noexcept { return {solver_.floor(), waiting_.floor()}; }
  void set_floor(const Point& floor) noexcept;
  void undo(const Point& target) noexcept;

 private:
  using Tag = Solver::Tag;

  struct Marked {
    Point point;
    std::uint32_t stamp;
  };

  std::uint32_t next_stamp() noexcept { return ++last_stamp_ != 0 ? last_stamp_ : ++last_stamp_; }
  Var new_column();
  void leave_draft();
  [[nodiscard]] bool is_ground(Col col) const noexcept {
    return is_draft_ ? draft_.is_ground(col) : solver_.is_ground(col);
  }
  [[noreturn]] static void reject(Var var);
  /// Throws UnknownVariable.
  [[nodiscard]] Col live(Var var) const {
    if (!contains(var)) reject(var);
    return col_of(var);
  }
  [[nodiscard]] Cols live(const Vars& vars) const;
  /// Throws StaleMark.
  [[nodiscard]] std::size_t depth_of(Mark mark) const;
  /// False for a slack.
  [[nodiscard]] bool is_variable(Col col) const noexcept {
    return index(col) < stamps_.size() && stamps_[index(col)] != 0;
  }
  [[nodiscard]] Var var_at(Col col) const noexcept { return {index(col), stamps_[index(col)]}; }
  /// A constraint is tagged with the number of marks that there were when it was told.
  [[nodiscard]] Tag current_tag() const noexcept { return static_cast<Tag>(marks_.size()); }
  [[nodiscard]] Constraints told_since(std::size_t depth) const;

  [[nodiscard]] bool add_to_draft(const Constraint& constraint);
  [[nodiscard]] std::optional<bool> tell_draft(std::span<const Constraint> constraints,
                                               Monitor& monitor);
  [[nodiscard]] Expander expander(Monitor& monitor,
                                  Expander::Quotients quotients = Expander::Quotients::fresh) const;
  [[nodiscard]] bool post(const Constraint& constraint, Tag tag, Monitor& monitor);
  [[nodiscard]] bool post_nonlinear(const Constraint& constraint, Tag tag,
                                    std::optional<Waiting::Id> woken, Monitor& monitor);
  [[nodiscard]] bool post_normal(const Constraint& constraint, Tag tag,
                                 std::optional<Waiting::Id> woken, Monitor& monitor);
  [[nodiscard]] bool wake(Waiting::Id id, Monitor& monitor);
  [[nodiscard]] bool propagate(Monitor& monitor);
  [[nodiscard]] bool tell_quietly(std::span<const Constraint> constraints, Monitor& monitor);
  [[nodiscard]] bool contradicts_another(Waiting::Id id) const;
  [[nodiscard]] bool has_value_everywhere(const Expr& expr, Monitor& monitor);

  Constraints dump_component(const Cols& cols, const Vars& names, Method method, Monitor& monitor);
  /// Extends the walk through waiting constraints too, and returns those.
  std::vector<Waiting::Id> gather(Solver::Walk& walk, Monitor& monitor);
  [[nodiscard]] Expr linear_objective(const Expr& objective, Monitor& monitor) const;

  Control control_;
  bool is_draft_ = true;
  Draft draft_;
  Solver solver_;
  Waiting waiting_;
  Ordering ordering_;
  SmallVector<std::uint32_t, 64> stamps_;  // By column; 0 for a slack.
  SmallVector<Marked, 1> marks_;
  SmallVector<std::size_t, 1> residuations_;  // The depth of the mark that each one went back to.
  SmallVector<Var, 16> newly_ground_;
  std::uint32_t last_stamp_ = 0;
};

}  // namespace clpq::detail
