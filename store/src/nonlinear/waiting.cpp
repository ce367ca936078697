#include "waiting.hpp"

#include <algorithm>

#include "normal_form.hpp"

namespace clpq::detail {
namespace {

// While two terms with two variables stand, and one of them is nonlinear, nothing can be deduced.
// Only a term with all of another's variables can cancel it, so the variables of such terms are
// watched. So are those of a term that may have no value.
//
// The two are picked as if at random. Then, in whatever order n variables are ground, the
// constraint is expanded about log n times.
Vars enough_to_watch(const Expr& expr, const Vars& all) {
  const auto pick = [&](std::size_t count) { return (all.size() * golden_ratio >> 32) % count; };
  const auto includes = [](const Vars& a, const Vars& b) {
    return std::ranges::includes(a, b, std::less<Var>());
  };
  Vars watched;
  std::vector<Vars> terms;
  for (const NonlinearTerm& term : expr.nonlinear_terms()) {
    const Expr call = call_of(term);
    const Vars& own = terms.emplace_back(variables(call));
    if (!is_rational_valued(call)) watched.insert(watched.end(), own.begin(), own.end());
  }
  const Vars first = terms[pick(terms.size())];
  for (const Term& term : expr.terms()) terms.push_back({term.var});
  const std::size_t start = pick(terms.size());
  std::ranges::rotate(terms, terms.begin() + static_cast<std::ptrdiff_t>(start));
  const auto second =
      std::ranges::find_if(terms, [&](const Vars& term) { return !includes(first, term); });
  if (second == terms.end()) return all;
  for (const Vars& term : terms) {
    if (includes(term, first) || includes(term, *second))
      watched.insert(watched.end(), term.begin(), term.end());
  }
  std::ranges::sort(watched, std::less<Var>());
  watched.erase(std::ranges::unique(watched, std::equal_to<Var>()).begin(), watched.end());
  return watched;
}

}  // namespace

Residual::Residual(Constraint normal, std::optional<Solutions> known)
    : constraint(std::move(normal)),
      vars(variables(constraint.expr())),
      watched(vars),
      solutions(std::move(known)) {}

void Residual::narrow_watch(const Monitor& monitor) {
  if (vars.size() <= policy_of(monitor).always_watched) return;
  watched = enough_to_watch(constraint.expr(), vars);
  if (watched.size() < vars.size()) count(monitor, &Counters::partial_watches);
}

Constraint Residual::present_form(Solver& solver, Monitor& monitor) const {
  if (watched.size() == vars.size()) return constraint;
  Expander expander = expander_for(vars, solver, Expander::Quotients::vouched_for, monitor);
  return normal_form(constraint, expander);
}

std::vector<Waiting::Id> Waiting::changed_since(const Point& start) const {
  std::vector<Id> ids;
  entries_.for_each_touched(start.entries,
                            [&](std::size_t id) { ids.push_back(static_cast<Id>(id)); });
  std::ranges::sort(ids);
  ids.erase(std::ranges::unique(ids).begin(), ids.end());
  return ids;
}

void Waiting::add(Residual residual, Tag tag) {
  const Id id = end();
  entries_.emplace_back();
  if (!residual.vars.empty()) watchers_.widen(std::size_t{residual.vars.back().index()} + 1);
  for (const Var var : residual.vars) watchers_.add(col_of(var), id);
  refill(id, std::move(residual), tag);
}

void Waiting::remove(Id id) {
  CLPQ_ASSERT(entries_[id].residual);
  if (entries_[id].residual->solutions) --solved_count_;
  entries_.edit(id).residual = nullptr;
  --count_;
}

void Waiting::refill(Id id, Residual residual, Tag tag) {
  if (residual.solutions) {
    solved_log_.push_back(id);
    ++solved_count_;
  }
  entries_.edit(id) = {std::make_shared<const Residual>(std::move(residual)), tag};
  ++count_;
}

void Waiting::check(const Solver& solver) const {
  entries_.check();
  watchers_.check();
  std::size_t count = 0;
  std::size_t solved = 0;
  for (Id id = 0; id < end(); ++id) {
    const Residual* const residual = entries_[id].residual.get();
    if (residual == nullptr) continue;
    ++count;
    if (residual->solutions) ++solved;
    ensure(!residual->constraint.expr().is_linear(), "a waiting constraint is nonlinear");
    for (const Var var : residual->watched) {
      ensure(var.index() < solver.width() && !solver.is_ground(col_of(var)),
             "a waiting constraint watches only free variables");
    }
  }
  ensure(count == count_ && solved == solved_count_, "the counts of waiting constraints are right");
}

}  // namespace clpq::detail
