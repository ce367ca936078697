// Carries the model's constraints to the library and its answers back.
#pragma once

#include <clpq/clpq.hpp>

#include "support/case_file.hpp"

namespace model {

clpq::Rational to_library(const mpq_class& number);
mpq_class from_library(const clpq::Rational& number);

// Var(first), Var(first + 1), ...
clpq::Vars names(std::size_t count, std::size_t first = 0);

// Variable i is vars[i].
clpq::Expr to_library(const Form& form, const clpq::Vars& vars);
clpq::Constraint to_library(const Row& row, const clpq::Vars& vars);
clpq::Constraints to_library(const System& system, const clpq::Vars& vars);

// vars[i] is variable i, and any others take the numbers after those. Constraints must be linear.
System from_library(const clpq::Constraints& constraints, clpq::Vars vars);

// A case converted once to the library's types, so that run() is one call of project or
// convex_hull.
class LibraryCall {
 public:
  explicit LibraryCall(const PolyhedronCase& input);

  std::optional<clpq::Constraints> run(const clpq::Control& control = {}) const;
  std::optional<System> answer(const clpq::Control& control = {}) const;

 private:
  std::vector<clpq::Vars> listed_;  // for each operand, and for a hull's answer
  std::vector<clpq::Constraints> operands_;
};

}  // namespace model
