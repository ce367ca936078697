#pragma once

#include <unordered_map>
#include <vector>

#include <clpq/constraint.hpp>

#include "term/heap.hpp"

namespace repl {

/// Turns the library's constraints into terms, in the grammar of the paper, so that an answer can
/// be fed back in. A Var that was given no name becomes a fresh variable, the same one each time.
class ConstraintBuilder {
 public:
  /// names[i] stands for clpq::Var(i).
  explicit ConstraintBuilder(Heap& heap, std::span<const Term> names = {});

  void name(clpq::Var var, Term term) { names_[var] = term; }
  Term constraint(const clpq::Constraint& constraint);
  std::vector<Term> constraints(const clpq::Constraints& constraints);

 private:
  Term expression(const clpq::Expr& expr);
  Term add(Term sum, const clpq::Rational& coefficient, Term factor);

  Heap& heap_;
  std::unordered_map<clpq::Var, Term> names_;
};

/// Var(first), Var(first + 1) and so on.
clpq::Vars numbered_vars(std::size_t count, std::size_t first = 0);

}  // namespace repl
