#include "propagator.hpp"

#include <algorithm>

#include "../nonlinear/normal_form.hpp"
#include "../nonlinear/waker.hpp"

namespace clpq::detail {
namespace {

// As RowSources::note takes it.
const Rational* lead_unless_same(const Expr& expr, const Row& row) noexcept {
  if (row.entries.empty()) return nullptr;
  const Rational& told = expr.terms()[0].coefficient;
  const Integer& own = row.entries[0].coefficient;
  const bool is_same = told.is_integer() && all_small(own, told.numerator()) &&
                       magnitude(Word::of(own)) == magnitude(Word::of(told.numerator()));
  return is_same ? nullptr : &told;
}

}  // namespace

bool Propagator::tell_atomically(std::span<const Constraint> constraints, Tag tag,
                                 std::optional<Label> label, SmallVector<Var, 16>& grounded,
                                 Monitor& monitor) {
  const auto fill = [&](std::size_t i, Draft& draft) {
    return add_to_draft(constraints[i], draft, monitor);
  };
  const auto accept = [&](std::span<const Col> cols) {
    grounded.reserve(cols.size());
    if (!solver_.is_one_shot()) note_drafted(constraints);
    report(cols, grounded);
  };
  if (!label && origins_.empty()) {
    if (const auto told = solver_.tell_draft(constraints.size(), fill, accept, monitor)) {
      if (!*told) conflict_ = {};
      return *told;
    }
  }
  return tell_observed(constraints, tag, label, grounded, {}, monitor);
}

bool Propagator::tell_observed(std::span<const Constraint> constraints, Tag tag,
                               std::optional<Label> label, SmallVector<Var, 16>& grounded,
                               const std::function<void(const Point&)>& before_keeping,
                               Monitor& monitor) {
  Trial trial(*this);
  if (label || !origins_.empty()) {
    if (!tell_traced(constraints, tag, label, monitor)) return false;
  } else if (!tell(constraints, tag, monitor)) {
    conflict_ = {};
    return false;
  }
  grounded.reserve(solver_.grounded_since(trial.start().solver).size());
  if (before_keeping) before_keeping(trial.start());
  report(solver_.grounded_since(trial.start().solver), grounded);
  trial.keep();
  return true;
}

// `grounded` has room for `cols`, so this does not throw.
void Propagator::report(std::span<const Col> cols, SmallVector<Var, 16>& grounded) const {
  grounded.clear();
  for (const Col col : cols) {
    if (!variables_.is_released(col)) grounded.push_back(variables_.at(col));
  }
}

// A draft's rows come first and keep their order, but it drops those without a variable.
void Propagator::note_drafted(std::span<const Constraint> constraints) {
  RowSources sources;
  std::size_t count = 0;
  for (const Constraint& each : constraints) {
    if (each.expr().is_constant()) continue;
    sources.note(row_at(count++), {RowSource::Kind::told, each.relation()},
                 &each.expr().terms()[0].coefficient);
  }
  sources_ = std::move(sources);
  drafted_ = count;
}

bool Propagator::tell_traced(std::span<const Constraint> constraints, Tag tag,
                             std::optional<Label> label, Monitor& monitor) {
  Tracer tracer(origins_, solver_, monitor);
  if (label) tag = tracer.label(tag, *label, constraints);
  if (tell(constraints, tag, monitor, &tracer)) return true;
  for (const RowId row : tracer.unlabelled_rows())
    tracer.conflict().unlabelled.push_back(constraint_of(solver_.row(row)));
  conflict_ = std::move(tracer.conflict());
  return false;
}

bool Propagator::add_to_draft(const Constraint& constraint, Draft& draft, Monitor& monitor) const {
  const Expr& expr = constraint.expr();
  const Relation relation = constraint.relation();
  if (!expr.is_linear() || relation == Relation::not_equal) return false;
  const std::int64_t sign = row_sign(relation);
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
    const RowId id = row_at(solver_.rows());
    Row& row = solver_.post(sense_of(constraint.relation()), tag);
    fill_row(row, expr, constraint.relation(), monitor);
    sources_.note(id, {RowSource::Kind::told, constraint.relation()}, lead_unless_same(expr, row));
  }
  if (is_linear && !waiting_.any()) {
    if (solver_.settle(monitor)) return true;
    if (tracer != nullptr) tracer->blame_solver();
    return false;
  }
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

std::optional<Label> Propagator::label(RowId row) const noexcept {
  const auto cause = static_cast<std::size_t>(solver_.tag(row).cause);
  if (cause == 0 || !origins_[cause - 1].told) return std::nullopt;
  return origins_[cause - 1].told->label;
}

Constraint Propagator::as_told(RowId id) const {
  const Row& row = solver_.row(id);
  const auto [kind, relation] = sources_[id];
  if (kind != RowSource::Kind::told || row.entries.empty()) return constraint_of(row);
  std::vector<Term> terms;
  for (const auto& [coefficient, col] : row.entries)
    terms.push_back({coefficient, variables_.at(col)});
  const Rational* const lead = sources_.lead(id);
  const Rational scale = lead != nullptr ? *lead / row.entries[0].coefficient : row_sign(relation);
  return {Expr(terms, row.constant) * scale, relation};
}

std::size_t Propagator::last_derivation() const noexcept {
  std::size_t cause = origins_.size();
  while (cause > 0 && !origins_[cause - 1].derived) --cause;
  return cause;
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
  solver_.rewind(target.solver, lost_values);
  waiting_.rewind(target.waiting);
  for (Row& row : lost_values) solver_.post(std::move(row), tag);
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
  variables_.undo(target.variables);
  sources_.truncate(target.solver.rows.size);
  origins_.truncate(target.origins);
}

void Propagator::check() const {
  solver_.check();
  waiting_.check(solver_);
  ensure(variables_.point().end == solver_.width(), "every variable has a column");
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
