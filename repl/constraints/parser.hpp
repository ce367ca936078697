#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <clpq/constraint.hpp>
#include <clpq/control.hpp>

#include "constraints/numbers.hpp"
#include "term/inspect.hpp"

namespace repl {

/// The relation that a term such as A =< B states, if it is one.
std::optional<clpq::Relation> relation_of(Term term);
/// Appends the parts of (A, B, ...), from left to right.
void flatten_conjunction(Term term, std::vector<Term>& parts);

/// Turns terms into the library's expressions and constraints, in one pass without recursion.
/// Once its buffers have grown, a linear term costs no allocation.
class ConstraintParser {
 public:
  /// Gives the Var for a variable or an atom. It may throw bad_operand().
  using Namer = std::function<clpq::Var(Term)>;

  /// The sum of these and of a constant is the linear part of what was read.
  struct Addend {
    clpq::Rational coefficient;
    Term variable;
  };

  ConstraintParser(Namer namer, const clpq::Limits& limits)
      : namer_(std::move(namer)), limits_(&limits) {}

  clpq::Expr expression(Term term);
  clpq::Constraint constraint(Term term);

  /// The two halves of constraint(), so that a caller can settle a trivial one in between, before
  /// any variable is named. read() takes the left side less the right.
  clpq::Relation read(Term constraint);
  clpq::Expr take();
  bool is_linear() const { return nonlinear_.empty(); }
  const std::vector<Addend>& addends() const { return addends_; }
  const clpq::Rational& constant() const { return sums_.back().constant; }

  NumberConverter& numbers() { return numbers_; }
  /// Throws clpq::LimitExceeded for a number that is too long.
  clpq::Rational checked(clpq::Rational value) const;
  [[noreturn]] static void bad_operand(Term term);

 private:
  enum class Step : std::uint8_t {
    add,      // factor * term, to the open sum
    operand,  // the same, to a new sum
    combine,  // the operands of term are the top sums
  };
  struct Task {
    Step step;
    Term term;
    clpq::Rational factor;
  };
  /// An open sum owns the ends of addends_ and nonlinear_, from these positions.
  struct Sum {
    std::size_t first_addend;
    std::size_t first_nonlinear;
    clpq::Rational constant;
  };

  void start();
  void add(Term term, clpq::Rational factor, CycleGuard& guard);
  Term expand(Term compound, clpq::Rational& factor);
  void combine(Term compound, const clpq::Rational& factor);
  bool combine_linear(bool is_quotient, const clpq::Rational& factor);

  Namer namer_;
  const clpq::Limits* limits_;
  NumberConverter numbers_;
  std::vector<Task> tasks_;
  std::vector<Sum> sums_;
  std::vector<Addend> addends_;
  std::vector<clpq::Expr> nonlinear_;
  std::vector<clpq::Term> named_;
};

}  // namespace repl
