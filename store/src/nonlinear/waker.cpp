#include "waker.hpp"

#include <algorithm>

#include "isolate.hpp"
#include "normal_form.hpp"

namespace clpq::detail {
namespace {

using Quotients = Expander::Quotients;

// Judging one equation's solutions again costs about as much as visiting this many entries.
constexpr std::size_t steps_per_judgement = 32;

SmallVector<Row, 2> bounds_of(const Interval& piece, const Vars& unknown) {
  SmallVector<Row, 2> rows;
  if (piece.low && piece.low == piece.high) return {equation(col_of(unknown[0]), *piece.low)};
  if (piece.low)
    rows.push_back(with_sense(equation(col_of(unknown[0]), *piece.low), Sense::nonnegative));
  if (piece.high) {
    rows.push_back(with_sense(equation(col_of(unknown[0]), *piece.high), Sense::nonnegative));
    negate_form(rows.back());
  }
  return rows;
}

template <class Ids>
Ids take_distinct(Ids& ids) {
  Ids taken = std::exchange(ids, {});
  std::ranges::sort(taken);
  taken.truncate(static_cast<std::size_t>(std::ranges::unique(taken).begin() - taken.begin()));
  return taken;
}

}  // namespace

void Waker::wake_all() {
  for (Waiting::Id id = 0; id < waiting_.end(); ++id) {
    if (waiting_[id].residual && !waiting_[id].residual->vars.empty()) to_expand_.push_back(id);
  }
}

bool Waker::settle() {
  if (solver_.settle(monitor_)) return true;
  if (tracer_ != nullptr) tracer_->blame_solver();
  return false;
}

bool Waker::fail(Tag impossible) {
  if (tracer_ != nullptr) tracer_->blame(impossible);
  return false;
}

bool Waker::run() {
  if (!settle()) return false;
  find_due(solver_.floor());
  while (!added_.empty() || !to_expand_.empty() || !to_judge_.empty()) {
    Trial round(solver_);
    if (!run_round()) return false;
    if (!rows_.empty()) {
      for (auto& [row, tag] : rows_) solver_.post(std::move(row), tag);
      rows_.clear();
      if (!settle()) return false;
      find_due(round.start());
    }
    round.keep();
  }
  return true;
}

// New rows can exclude a solution only of an unknown that they are connected to. Where finding
// those would cost more than judging every equation, all are judged.
void Waker::find_due(const Solver::Point& start) {
  if (!waiting_.any()) return;
  for (const Col col : solver_.touched()) {
    waiting_.for_each_on(col, [&](Waiting::Id id) {
      if (is_due(*waiting_[id].residual, col)) to_expand_.push_back(id);
    });
  }
  if (waiting_.solved_count() == 0) return;
  const auto affected =
      solver_.affected_since(start, steps_per_judgement * waiting_.solved_count());
  if (!affected) return to_judge_.append(waiting_.ever_solved());
  for (const Col col : *affected)
    waiting_.for_each_on(col, [&](Waiting::Id id) { to_judge_.push_back(id); });
}

bool Waker::is_due(const Residual& residual, Col touched) {
  monitor_.step();
  const bool is_watched = std::ranges::binary_search(residual.watched, touched, {}, col_of);
  if (solver_.is_ground(touched)) return is_watched;
  const std::size_t fingerprint = solver_.fingerprint(touched);
  return std::ranges::any_of(is_watched ? residual.vars : residual.watched, [&](Var other) {
    return col_of(other) != touched && solver_.fingerprint(col_of(other)) == fingerprint;
  });
}

bool Waker::run_round() {
  const auto expanded = take_distinct(to_expand_);
  for (const Waiting::Id id : take_distinct(to_judge_)) {
    const auto& [residual, tag] = waiting_[id];
    if (!residual || !residual->solutions || std::ranges::binary_search(expanded, id)) continue;
    const Verdict verdict = judge(*residual, tag);
    if (verdict == Verdict::impossible) return false;
    if (verdict == Verdict::settled) waiting_.remove(id);
  }
  for (const Waiting::Id id : expanded) {
    const auto [residual, tag] = Waiting::Entry(waiting_[id]);
    waiting_.remove(id);
    if (!examine(residual->constraint, {tag, Quotients::vouched_for, id})) return false;
  }
  return std::ranges::all_of(std::exchange(added_, {}), [&](const Added& each) {
    return examine(*each.constraint, each.source);
  });
}

bool Waker::examine(const Constraint& constraint, Source source) {
  const Phase phase = monitor_.enter(Phase::expanding);
  const Vars vars = variables(constraint.expr());
  RowIds why_equal;
  Expander expander = expander_for(vars, solver_, source.quotients, monitor_,
                                   tracer_ != nullptr ? &why_equal : nullptr);
  if (tracer_ != nullptr) source.tag = tracer_->derive(constraint, source.tag, vars, why_equal);
  const auto polynomial = expander.expand(constraint.expr());
  monitor_.enter(phase);
  if (!polynomial) return fail(source.tag);
  const Source aside{source.tag, Quotients::vouched_for};
  for (const Expr& divisor : expander.divisors()) {
    if (divisor.is_linear()) {
      gather(divisor != 0, source.tag);
    } else if (!decide_or_wait(Residual(monic(divisor != 0)), aside)) {
      return false;
    }
  }
  const Constraint normal(expander.write(*polynomial), constraint.relation());
  for (const Expr& power : expander.powers_missing_from(normal.expr()))
    wait(Residual(is_defined(power)), aside);
  if (normal.expr().is_linear()) {
    gather(normal, source.tag);
    return true;
  }
  return normal.relation() == Relation::equal
             ? examine_equation(Residual(monic(normal)), *polynomial, expander, source)
             : decide_or_wait(Residual(monic(normal)), source);
}

// Only a constraint that has no variable left can be settled or impossible here.
Waker::Verdict Waker::judge_numbers(const Residual& residual, Tag tag) {
  if (!residual.vars.empty()) return Verdict::waits;
  const Constraint& constraint = residual.constraint;
  const auto is_true = RealJudge(monitor_).decide(constraint.expr(), constraint.relation());
  if (!is_true) return Verdict::waits;
  return *is_true || fail(tag) ? Verdict::settled : Verdict::impossible;
}

bool Waker::decide_or_wait(Residual residual, const Source& source) {
  const Verdict verdict = judge_numbers(residual, source.tag);
  if (verdict == Verdict::waits) wait(std::move(residual), source);
  return verdict != Verdict::impossible;
}

bool Waker::examine_equation(Residual residual, const Polynomial& polynomial,
                             const Expander& expander, const Source& source) {
  if (const Verdict verdict = judge_numbers(residual, source.tag); verdict != Verdict::waits)
    return verdict == Verdict::settled;
  if (residual.vars.size() <= 1)
    residual.solutions = solve_for_one(residual.constraint.expr(), monitor_);
  if (residual.solutions) {
    const Verdict verdict = judge(residual, source.tag);
    if (verdict != Verdict::waits) return verdict == Verdict::settled;
  } else {
    using Kind = Isolation::Kind;
    const auto [kind, zero] = isolate(polynomial, expander, monitor_);
    if (kind == Kind::solved) return examine(zero == 0, {source.tag, Quotients::vouched_for});
    if (kind == Kind::irrational && monitor_.control().irrational_is_error)
      throw IrrationalSolution();
    if (kind != Kind::waits) return fail(source.tag);
  }
  wait(std::move(residual), source);
  return true;
}

// If the solver admits one piece of the solutions and no more, that piece replaces the equation.
Waker::Verdict Waker::judge(const Residual& residual, Tag tag) {
  const auto& [pieces, may_have_irrational] = *residual.solutions;
  const Interval* admitted = nullptr;
  RowIds exclusions;
  RowIds* const why_not = tracer_ != nullptr ? &exclusions : nullptr;
  for (const Interval& piece : pieces) {
    if (!solver_.admits(bounds_of(piece, residual.vars), monitor_, why_not)) continue;
    if (admitted != nullptr || may_have_irrational) return Verdict::waits;
    admitted = &piece;
  }
  if (may_have_irrational) throw IrrationalSolution();
  if (tracer_ != nullptr) tag = tracer_->derive(residual.constraint, tag, {}, exclusions);
  if (admitted == nullptr) {
    std::ignore = fail(tag);
    return Verdict::impossible;
  }
  for (Row& row : bounds_of(*admitted, residual.vars)) rows_.emplace_back(std::move(row), tag);
  return Verdict::settled;
}

void Waker::gather(const Constraint& linear, Tag tag) {
  fill_row(rows_.emplace_back(Row(), tag).first, linear.expr(), linear.relation(), monitor_);
}

void Waker::wait(Residual residual, const Source& source) {
  residual.narrow_watch(monitor_);
  source.woken ? waiting_.refill(*source.woken, std::move(residual), source.tag)
               : waiting_.add(std::move(residual), source.tag);
}

}  // namespace clpq::detail
