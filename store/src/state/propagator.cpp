#include "propagator.hpp"

#include <algorithm>

#include "../nonlinear/normal_form.hpp"
#include "../nonlinear/waker.hpp"

namespace clpq::detail {

bool Propagator::tell_atomically(std::span<const Constraint> constraints, Tag tag,
                                 std::optional<Label> label, SmallVector<Var, 16>& grounded,
                                 Monitor& monitor) {
  const auto fill = [&](std::size_t i, Draft& draft) {
    return add_to_draft(constraints[i], draft, monitor);
  };
  const auto report = [&](std::span<const Col> cols) {
    grounded.reserve(cols.size());
    grounded.clear();
    for (const Col col : cols) {
      if (variables_.is_variable(col)) grounded.push_back(variables_.at(col));
    }
  };
  const bool is_traced = label || !origins_.empty();
  std::optional<bool> told;
  if (!is_traced) told = solver_.tell_draft(constraints.size(), fill, report, monitor);
  if (!told) {
    Trial trial(*this);
    told =
        is_traced ? tell_traced(constraints, tag, label, monitor) : tell(constraints, tag, monitor);
    if (*told) {
      report(solver_.grounded_since(trial.start().solver));
      trial.keep();
    }
  }
  if (!*told && !is_traced) conflict_ = {};
  return *told;
}

bool Propagator::tell_traced(std::span<const Constraint> constraints, Tag tag,
                             std::optional<Label> label, Monitor& monitor) {
  Tracer tracer(origins_, solver_, monitor);
  if (label) tag = tracer.label(tag, *label, constraints);
  if (tell(constraints, tag, monitor, &tracer)) return true;
  for (Row& row : tracer.unlabelled_rows())
    tracer.conflict().unlabelled.push_back(constraint_of(std::move(row)));
  conflict_ = std::move(tracer.conflict());
  return false;
}

bool Propagator::add_to_draft(const Constraint& constraint, Draft& draft, Monitor& monitor) const {
  const Expr& expr = constraint.expr();
  const Relation relation = constraint.relation();
  if (!expr.is_linear() || relation == Relation::not_equal) return false;
  const std::int64_t sign = relation == Relation::less_equal || relation == Relation::less ? -1 : 1;
  const std::span<const Term> terms = expr.terms();
  std::int64_t denominators = Word::of(expr.constant().denominator());
  for (const Term& term : terms) denominators |= Word::of(term.coefficient.denominator());
  monitor.step(1 + terms.size() / 8);
  const auto add = [&](auto whole) {
    return draft.add(sense_of(relation), whole(expr.constant()), terms.size(), [&](std::size_t i) {
      return std::pair(whole(terms[i].coefficient), variables_.live(terms[i].var));
    });
  };
  if (denominators == 1)
    return add([&](const Rational& number) { return sign * Word::of(number.numerator()); });
  const Integer scale = common_denominator(expr, monitor);
  return all_small(scale) && add([&](const Rational& number) {
           return sign * Word::of(number.numerator() * exact_quotient(scale, number.denominator()));
         });
}

bool Propagator::tell(std::span<const Constraint> constraints, Tag tag, Monitor& monitor,
                      Tracer* tracer) {
  bool is_linear = true;
  for (const Constraint& constraint : constraints) {
    const Expr& expr = constraint.expr();
    if (!expr.is_linear()) {
      live_variables(expr);
      is_linear = false;
      continue;
    }
    monitor.step();
    for (const Term& term : expr.terms()) std::ignore = variables_.live(term.var);
    fill_row(solver_.post(sense_of(constraint.relation()), tag), expr, constraint.relation(),
             monitor);
  }
  if (is_linear && !waiting_.any() && tracer == nullptr) return solver_.settle(monitor);
  Waker waker(solver_, waiting_, monitor, tracer);
  for (const Constraint& constraint : constraints) {
    if (!constraint.expr().is_linear()) waker.add(constraint, tag, Expander::Quotients::fresh);
  }
  return waker.run();
}

bool Propagator::tell_normal(const Constraint& constraint, Monitor& monitor) {
  Waker waker(solver_, waiting_, monitor);
  waker.add(constraint, {}, Expander::Quotients::vouched_for);
  return waker.run();
}

// The integer search grounds variables in the solver alone, so any waiting constraint may be due.
bool Propagator::assign(std::span<const Col> cols, std::span<const Rational> values,
                        Monitor& monitor) {
  for (std::size_t i = 0; i < cols.size(); ++i) solver_.post(equation(cols[i], values[i]));
  Waker waker(solver_, waiting_, monitor);
  waker.wake_all();
  return waker.run();
}

Constraint Propagator::constraint_of(Row row) const {
  if (row.entries.empty()) return Expr(holds(row.constant.sign(), row.sense) ? 0 : 1) == 0;
  Vars names;
  for (Entry& entry : row.entries) {
    names.push_back(variables_.at(std::exchange(entry.col, col_at(names.size()))));
  }
  return to_constraint(row, names);
}

Constraints Propagator::told_since(const Point& start, Tag least, Monitor& monitor) {
  Constraints told;
  solver_.for_each_since(start.solver, [&](Row&& row, Tag tag) {
    monitor.step();
    if (tag.marks >= least.marks && !row.entries.empty())
      told.push_back(constraint_of(std::move(row)));
  });
  for (Waiting::Id id = start.waiting.entries.size; id < waiting_.end(); ++id) {
    const auto& [residual, tag] = waiting_[id];
    if (residual && tag.marks >= least.marks)
      told.push_back(residual->present_form(solver_, monitor));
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
  Tracer tracer(origins_, solver_, monitor);
  require_consistent(Waker(solver_, waiting_, monitor, origins_.empty() ? nullptr : &tracer).run());
}

void Propagator::set_floor(const Point& floor) noexcept {
  solver_.set_floor(floor.solver);
  waiting_.set_floor(floor.waiting);
}

void Propagator::undo(const Point& target) noexcept {
  solver_.undo(target.solver);
  waiting_.undo(target.waiting);
  variables_.truncate(target.variables);
  while (origins_.size() > target.origins) origins_.pop_back();
}

void Propagator::check() const {
  solver_.check();
  waiting_.check(solver_);
  ensure(variables_.end() <= solver_.width(), "every variable has a column");
  ensure(origins_.empty() || solver_.is_sparse(), "a store with labels keeps proofs");
}

Vars Propagator::live_variables(const Expr& expr) const {
  Vars vars = clpq::variables(expr);
  for (const Var var : vars) std::ignore = variables_.live(var);
  return vars;
}

Expr Propagator::simplify(const Expr& expr, Monitor& monitor) {
  live_variables(expr);
  return detail::simplify(expr, solver_, monitor);
}

}  // namespace clpq::detail
