// StoreState: telling, waking and entailment.

#include <algorithm>

#include "isolate.hpp"
#include "state.hpp"

namespace clpq::detail {
namespace {

// As a set of bits: negative, zero, positive.
unsigned signs_allowed(Relation relation) noexcept {
  constexpr std::array signs{0b010U, 0b101U, 0b110U, 0b100U, 0b011U, 0b001U};
  return signs[static_cast<std::size_t>(relation)];
}

}  // namespace

bool StoreState::tell(std::span<const Constraint> constraints) {
  Monitor monitor(control_, Phase::solving);
  if (const auto told = tell_draft(constraints, monitor)) return *told;
  if (!draft_.empty()) leave_draft();
  Trial trial(*this);
  // Columns that are made within the trial need no saving, which spares a large first batch much.
  if (is_draft_) solver_.reserve(stamps_.size(), constraints.size());
  leave_draft();
  if (!tell_quietly(constraints, monitor)) return false;
  Cols& grounded = solver_.simplex().grounded();
  newly_ground_.reserve(grounded.size());
  newly_ground_.clear();
  for (const Col col : grounded) {
    if (is_variable(col)) newly_ground_.push_back(var_at(col));
  }
  grounded.clear();
  trial.keep();
  return true;
}

std::optional<bool> StoreState::tell_draft(std::span<const Constraint> constraints,
                                           Monitor& monitor) {
  if (!is_draft_ || !draft_.empty() || constraints.size() > SmallSystem::max_rows) {
    return std::nullopt;
  }
  std::optional<bool> told;
  try {
    draft_.reserve(constraints.size());
    if (std::ranges::all_of(constraints, [&](const auto& each) { return add_to_draft(each); })) {
      told = draft_.decide(monitor);
    }
    if (told == true) newly_ground_.reserve(std::size_t(std::popcount(draft_.ground())));
  } catch (...) {
    draft_.clear();
    throw;
  }
  if (told != true) draft_.clear();
  for_each_bit(draft_.ground(),
               [&](std::uint32_t i) { newly_ground_.push_back(var_at(col_at(i))); });
  return told;
}

bool StoreState::add_to_draft(const Constraint& constraint) {
  const Expr& expr = constraint.expr();
  const Relation relation = constraint.relation();
  if (!expr.is_linear() || relation == Relation::not_equal) return false;
  if (const Integer scale = common_denominator(expr); !scale.is_one()) {
    return add_to_draft({expr * scale, relation});
  }
  const std::int64_t sign = relation == Relation::less_equal || relation == Relation::less ? -1 : 1;
  const auto convert = [&](const Rational& number, std::int32_t& result) {
    const std::int64_t word = sign * Word::of(number.numerator());
    result = static_cast<std::int32_t>(word);
    return SmallRow::fits(word);
  };
  SmallRow& row = draft_.add(sense_of(relation));
  for (const auto& [coefficient, var] : expr.terms()) {
    const std::uint32_t col = index(live(var));
    if (col >= Draft::max_width || !convert(coefficient, row.coefficients[col])) return false;
    (row.coefficients[col] > 0 ? row.positive : row.negative) |= Mask{1} << col;
  }
  return convert(expr.constant(), row.constant);
}

// All are posted even after one fails, so that a dead variable is reported wherever it stands.
bool StoreState::tell_quietly(std::span<const Constraint> constraints, Monitor& monitor) {
  bool possible = true;
  for (const Constraint& constraint : constraints) {
    possible = post(constraint, current_tag(), monitor) && possible;
  }
  return possible && propagate(monitor);
}

bool StoreState::post(const Constraint& constraint, Tag tag, Monitor& monitor) {
  const Expr& expr = constraint.expr();
  if (!expr.is_linear()) return post_nonlinear(constraint, tag, std::nullopt, monitor);
  for (const Term& term : expr.terms()) std::ignore = live(term.var);
  Row& row = solver_.post(sense_of(constraint.relation()), tag);
  fill_row(row, expr, constraint.relation());
  check_numbers(monitor, row.entries, row.constant);
  return true;
}

Expander StoreState::expander(Monitor& monitor, Expander::Quotients quotients) const {
  return {[this](Var var) { return value(var); }, monitor, quotients};
}

// A constraint that woke has had its divisors posted, and keeps its place if it must wait on.
bool StoreState::post_nonlinear(const Constraint& constraint, Tag tag,
                                std::optional<Waiting::Id> woken, Monitor& monitor) {
  using Quotients = Expander::Quotients;
  const Phase phase = monitor.enter(Phase::expanding);
  Expander normaliser = expander(monitor, woken ? Quotients::vouched_for : Quotients::fresh);
  const auto polynomial = normaliser.expand(constraint.expr());
  monitor.enter(phase);
  if (!polynomial) return false;
  for (const Expr& divisor : normaliser.divisors()) {
    if (!post_normal(divisor != 0, tag, std::nullopt, monitor)) return false;
  }
  const Constraint normal(normaliser.write(*polynomial), constraint.relation());
  if (!normal.expr().is_linear() && normal.relation() == Relation::equal) {
    const auto [kind, zero] = isolate(*polynomial, normaliser, monitor);
    if (kind == Isolation::Kind::impossible) return false;
    if (kind == Isolation::Kind::solved) return post(zero == 0, tag, monitor);
  }
  return post_normal(normal, tag, woken, monitor);
}

bool StoreState::post_normal(const Constraint& constraint, Tag tag,
                             std::optional<Waiting::Id> woken, Monitor& monitor) {
  if (constraint.expr().is_linear()) return post(constraint, tag, monitor);
  if (woken) {
    waiting_.refill(*woken, monic(constraint));
  } else {
    waiting_.add(monic(constraint), tag);
  }
  return true;
}

bool StoreState::wake(Waiting::Id id, Monitor& monitor) {
  const auto [constraint, tag] = Waiting::Entry(waiting_[id]);
  waiting_.remove(id);
  return post_nonlinear(*constraint, tag, id, monitor);
}

// Settles the solver and wakes what its new values touch, until nothing more follows.
bool StoreState::propagate(Monitor& monitor) {
  const Cols& grounded = solver_.simplex().grounded();
  for (std::size_t seen = 0; solver_.settle(monitor);) {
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

// A disjunction is entailed when its negation fails. A disjunct that might divide by zero has no
// negation to tell, and is left out.
bool StoreState::entailed_any(std::span<const Constraint> constraints) {
  leave_draft();
  Monitor monitor(control_, Phase::solving);
  Constraints negations;
  for (const Constraint& constraint : constraints) {
    if (has_value_everywhere(constraint.expr(), monitor)) negations.push_back(!constraint);
  }
  const Trial trial(*this);
  const Waiting::Id first = waiting_.end();
  if (!tell_quietly(negations, monitor)) return true;
  for (Waiting::Id id = first; id < waiting_.end(); ++id) {
    if (contradicts_another(id)) return true;
  }
  return false;
}

bool StoreState::has_value_everywhere(const Expr& expr, Monitor& monitor) {
  if (expr.is_linear()) return true;
  Expander normaliser = expander(monitor);
  if (!normaliser.expand(expr)) return false;
  return std::ranges::all_of(normaliser.divisors(), [&](const Expr& divisor) {
    const Trial trial(*this);
    const Waiting::Id id = waiting_.end();
    return !post_normal(divisor == 0, current_tag(), std::nullopt, monitor) ||
           !propagate(monitor) || (id < waiting_.end() && contradicts_another(id));
  });
}

// Whether the waiting constraints on the same polynomial leave it no sign.
bool StoreState::contradicts_another(Waiting::Id id) const {
  const Constraint* const own = waiting_[id].constraint.get();
  if (own == nullptr) return false;
  const Vars vars = variables(own->expr());
  if (vars.empty()) return false;
  unsigned signs = signs_allowed(own->relation());
  waiting_.for_each_on(col_of(vars.back()), [&](Waiting::Id other_id) {
    const Constraint& other = *waiting_[other_id].constraint;
    if (identical(other.expr(), own->expr())) signs &= signs_allowed(other.relation());
  });
  return signs == 0;
}

Expr StoreState::simplify(const Expr& expr, Monitor& monitor) const {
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
