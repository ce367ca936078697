#include "propagator.hpp"

#include <algorithm>

#include "../nonlinear/isolate.hpp"

namespace clpq::detail {

bool Propagator::tell_atomically(std::span<const Constraint> constraints, Tag tag,
                                 SmallVector<Var, 16>& grounded, Monitor& monitor) {
  const auto fill = [&](std::size_t i, Draft& draft) {
    return add_to_draft(constraints[i], draft);
  };
  const auto report = [&](std::span<const Col> cols) {
    grounded.reserve(cols.size());
    grounded.clear();
    for (const Col col : cols) {
      if (variables_.is_variable(col)) grounded.push_back(variables_.at(col));
    }
  };
  if (const auto told = solver_.tell_small(constraints.size(), fill, report, monitor)) return *told;
  Trial trial(*this);
  if (!tell(constraints, tag, monitor)) return false;
  report(solver_.grounded_since(trial.start().solver));
  trial.keep();
  return true;
}

bool Propagator::add_to_draft(const Constraint& constraint, Draft& draft) const {
  const Expr& expr = constraint.expr();
  const Relation relation = constraint.relation();
  if (!expr.is_linear() || relation == Relation::not_equal) return false;
  if (const Integer scale = common_denominator(expr); !scale.is_one()) {
    return add_to_draft({expr * scale, relation}, draft);
  }
  const std::int64_t sign = relation == Relation::less_equal || relation == Relation::less ? -1 : 1;
  const auto convert = [&](const Rational& number, std::int32_t& result) {
    const std::int64_t word = sign * Word::of(number.numerator());
    result = static_cast<std::int32_t>(word);
    return SmallRow::fits(word);
  };
  SmallRow& row = draft.add(sense_of(relation));
  for (const auto& [coefficient, var] : expr.terms()) {
    const std::uint32_t col = index(variables_.live(var));
    if (col >= Draft::max_width || !convert(coefficient, row.coefficients[col])) return false;
    (row.coefficients[col] > 0 ? row.positive : row.negative) |= Mask{1} << col;
  }
  return convert(expr.constant(), row.constant);
}

// It posts every constraint even after one fails, so that an unknown variable is always reported.
bool Propagator::tell(std::span<const Constraint> constraints, Tag tag, Monitor& monitor) {
  bool possible = true;
  for (const Constraint& constraint : constraints)
    possible = post(constraint, tag, monitor) && possible;
  return possible && propagate(monitor);
}

bool Propagator::tell_normal(const Constraint& constraint, Monitor& monitor) {
  return post_normal(constraint, {}, std::nullopt, monitor) && propagate(monitor);
}

// The integer search grounds variables in the solver alone, so any waiting constraint may be due.
bool Propagator::assign(std::span<const Col> cols, std::span<const Rational> values,
                        Monitor& monitor) {
  for (std::size_t i = 0; i < cols.size(); ++i) solver_.post(equation(cols[i], values[i]));
  if (!solver_.settle(monitor)) return false;
  for (Waiting::Id id = waiting_.end(); id-- > 0;) {
    if (waiting_[id].constraint && !wake(id, monitor)) return false;
  }
  return propagate(monitor);
}

bool Propagator::post(const Constraint& constraint, Tag tag, Monitor& monitor) {
  const Expr& expr = constraint.expr();
  if (!expr.is_linear()) return post_nonlinear(constraint, tag, std::nullopt, monitor);
  for (const Term& term : expr.terms()) std::ignore = variables_.live(term.var);
  Row& row = solver_.post(sense_of(constraint.relation()), tag);
  fill_row(row, expr, constraint.relation());
  check_numbers(monitor, row.entries, row.constant);
  return true;
}

Expander Propagator::expander(Monitor& monitor, Expander::Quotients quotients) const {
  return {[this](Var var) { return value(var); }, monitor, quotients};
}

// `woken` names the waiting constraint that this one replaces. Its divisors are posted already, and
// if it is still nonlinear it keeps its Id.
bool Propagator::post_nonlinear(const Constraint& constraint, Tag tag,
                                std::optional<Waiting::Id> woken, Monitor& monitor) {
  using Quotients = Expander::Quotients;
  const Phase phase = monitor.enter(Phase::expanding);
  Expander expansion = expander(monitor, woken ? Quotients::vouched_for : Quotients::fresh);
  const auto polynomial = expansion.expand(constraint.expr());
  monitor.enter(phase);
  if (!polynomial) return false;
  for (const Expr& divisor : expansion.divisors()) {
    if (!post_normal(divisor != 0, tag, std::nullopt, monitor)) return false;
  }
  const Constraint normal(expansion.write(*polynomial), constraint.relation());
  if (!normal.expr().is_linear() && normal.relation() == Relation::equal) {
    const auto [kind, zero] = isolate(*polynomial, expansion, monitor);
    if (kind == Isolation::Kind::impossible) return false;
    if (kind == Isolation::Kind::solved) return post(zero == 0, tag, monitor);
  }
  return post_normal(normal, tag, woken, monitor);
}

bool Propagator::post_normal(const Constraint& constraint, Tag tag,
                             std::optional<Waiting::Id> woken, Monitor& monitor) {
  if (constraint.expr().is_linear()) return post(constraint, tag, monitor);
  if (woken) {
    waiting_.refill(*woken, monic(constraint));
  } else {
    waiting_.add(monic(constraint), tag);
  }
  return true;
}

bool Propagator::wake(Waiting::Id id, Monitor& monitor) {
  const auto [constraint, tag] = Waiting::Entry(waiting_[id]);
  waiting_.remove(id);
  return post_nonlinear(*constraint, tag, id, monitor);
}

// Settles the solver and wakes what its new values touch, until nothing more follows.
bool Propagator::propagate(Monitor& monitor) {
  if (!waiting_.any()) return solver_.settle(monitor);
  const Solver::Point start = solver_.point();
  for (std::size_t seen = 0; solver_.settle(monitor);) {
    const std::span<const Col> grounded = solver_.grounded_since(start);
    if (!waiting_.any() || seen == grounded.size()) return true;
    std::vector<Waiting::Id> due;
    for (; seen < grounded.size(); ++seen) {
      waiting_.for_each_on(grounded[seen], [&](Waiting::Id id) { due.push_back(id); });
    }
    std::ranges::sort(due);
    due.erase(std::ranges::unique(due).begin(), due.end());
    if (!std::ranges::all_of(due, [&](Waiting::Id id) { return wake(id, monitor); })) return false;
  }
  return false;
}

Constraints Propagator::told_since(const Point& start, Tag least) const {
  Constraints told;
  solver_.for_each_since(start.solver, [&](Row&& row, Tag tag) {
    if (tag < least || row.entries.empty()) return;
    Vars names;
    for (Entry& entry : row.entries) {
      names.push_back(variables_.at(std::exchange(entry.col, col_at(names.size()))));
    }
    told.push_back(to_constraint(row, names));
  });
  for (Waiting::Id id = start.waiting.entries.size; id < waiting_.end(); ++id) {
    const auto& [constraint, tag] = waiting_[id];
    if (constraint && tag >= least) told.push_back(*constraint);
  }
  return told;
}

void Propagator::rewind(const Point& target, Tag tag, Monitor& monitor) {
  Rows lost_values;
  solver_.rewind(target.solver, lost_values, monitor);
  waiting_.rewind(target.waiting);
  for (Row& row : lost_values) {
    if (variables_.is_variable(row.entries[0].col)) solver_.post(std::move(row), tag);
  }
  require_consistent(propagate(monitor));
}

void Propagator::set_floor(const Point& floor) noexcept {
  solver_.set_floor(floor.solver);
  waiting_.set_floor(floor.waiting);
}

void Propagator::undo(const Point& target) noexcept {
  solver_.undo(target.solver);
  waiting_.undo(target.waiting);
  variables_.truncate(target.variables);
}

void Propagator::check() const {
  solver_.check();
  waiting_.check();
  ensure(variables_.end() <= solver_.width(), "every variable has a column");
  for (Waiting::Id id = 0; id < waiting_.end(); ++id) {
    if (!waiting_[id].constraint) continue;
    for (const Var var : clpq::variables(waiting_[id].constraint->expr())) {
      ensure(variables_.contains(var) && !solver_.is_ground(col_of(var)),
             "a waiting constraint mentions only free variables");
    }
  }
}

Expr Propagator::simplify(const Expr& expr, Monitor& monitor) const {
  if (expr.is_linear()) {
    return substitute(expr, [&](Var var) {
      const auto known = value(var);
      return known ? Expr(*known) : Expr(var);
    });
  }
  Expander before = expander(monitor);
  const auto polynomial = before.expand(expr);
  if (!polynomial) return Expr(0) / 0;
  Expr normal = before.write(*polynomial);
  if (before.divisors().empty()) return normal;
  Expander after = expander(monitor);
  std::ignore = after.expand(normal);
  for (const Expr& divisor : before.divisors()) {
    if (!after.divisors().contains(divisor)) normal += 0 / divisor;
  }
  return normal;
}

}  // namespace clpq::detail
