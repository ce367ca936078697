#pragma once

#include "../conflict/tracer.hpp"
#include "expander.hpp"
#include "waiting.hpp"

namespace clpq::detail {

/// Carries one change through the nonlinear constraints, until nothing more follows from them.
///
/// It works in rounds. A round examines constraints against the settled solver, and gathers the
/// rows that they give. Settling those rows shows which constraints are due in the next round.
/// After a call that returns false or throws, the caller must undo.
class Waker {
 public:
  /// `tracer` may be null, if nobody will ask for a conflict that involves this change.
  Waker(Solver& solver, Waiting& waiting, Monitor& monitor, Tracer* tracer = nullptr) noexcept
      : solver_(solver), waiting_(waiting), monitor_(monitor), tracer_(tracer) {}

  /// Adds a constraint, which must live until run() returns.
  void add(const Constraint& constraint, Tag tag, Expander::Quotients quotients) {
    added_.push_back({&constraint, {tag, quotients}});
  }
  /// For a solver that has changed since before its floor.
  void wake_all();
  /// Settles the solver, and follows up all that has changed since its floor. Returns whether the
  /// constraints are still consistent.
  [[nodiscard]] bool run();

 private:
  struct Source {
    Tag tag;
    Expander::Quotients quotients;
    std::optional<Waiting::Id> woken{};  // The place that a constraint keeps if it waits again.
  };
  struct Added {
    const Constraint* constraint;
    Source source;
  };
  enum class Verdict : std::uint8_t { waits, impossible, settled };

  [[nodiscard]] bool settle();
  [[nodiscard]] bool fail(Tag impossible);
  void find_due(const Solver::Point& start);
  [[nodiscard]] bool is_due(const Residual& residual, Col touched);
  [[nodiscard]] bool run_round();
  [[nodiscard]] bool examine(const Constraint& constraint, Source source);
  [[nodiscard]] Verdict judge_numbers(const Residual& residual, Tag tag);
  [[nodiscard]] bool decide_or_wait(Residual residual, const Source& source);
  [[nodiscard]] bool examine_equation(Residual residual, const Polynomial& polynomial,
                                      const Expander& expander, const Source& source);
  [[nodiscard]] Verdict judge(const Residual& residual, Tag tag);
  void gather(const Constraint& linear, Tag tag);
  void wait(Residual residual, const Source& source);

  Solver& solver_;
  Waiting& waiting_;
  Monitor& monitor_;
  Tracer* tracer_;
  SmallVector<Added, 4> added_;
  SmallVector<Waiting::Id, 8> to_expand_;
  SmallVector<Waiting::Id, 8> to_judge_;
  SmallVector<std::pair<Row, Tag>, 4> rows_;
};

}  // namespace clpq::detail
