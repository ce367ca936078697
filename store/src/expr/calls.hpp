#pragma once

// A call is a nonlinear term without its coefficient. Copies of a term share their call, so n
// rounds of e = e*e make an expression of n calls that would unfold to 2^n. Whatever walks an
// expression must therefore meet each call once.

#include <unordered_set>

#include <clpq/expr.hpp>

namespace clpq::detail {

/// The same for all terms that share a call, for as long as one of them lives.
using CallId = const Expr*;

inline CallId call_id(const NonlinearTerm& term) noexcept { return term.arguments().data(); }

/// Whether the call has further calls inside. Other calls are quicker to redo than to remember.
inline bool is_nested(const NonlinearTerm& term) noexcept {
  return !term.arguments().front().is_linear() || !term.arguments().back().is_linear();
}

inline Expr call_of(const NonlinearTerm& term) {
  return {term.op(), {term.arguments().begin(), term.arguments().end()}};
}

/// Calls visit(term) for the nonlinear terms at every depth, but for few repeats of a shared call.
template <class Visit>
void for_each_call(const Expr& expr, Visit visit) {
  if (expr.is_linear()) return;
  std::unordered_set<CallId> seen;
  for (SmallVector<const Expr*, 16> open{&expr}; !open.empty();) {
    const Expr& next = *open.back();
    open.pop_back();
    for (const NonlinearTerm& term : next.nonlinear_terms()) {
      if (is_nested(term) && !seen.insert(call_id(term)).second) continue;
      visit(term);
      for (const Expr& argument : term.arguments()) open.push_back(&argument);
    }
  }
}

}  // namespace clpq::detail
