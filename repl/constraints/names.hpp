#pragma once

#include <unordered_map>
#include <vector>

#include "constraints/bridge.hpp"
#include "term/bindings.hpp"
#include "term/pinned.hpp"

namespace repl {

/// Reads constraints whose variables are only names, as project/3 and its kin take them: whatever
/// the store knows about those variables plays no part. The i-th name met is clpq::Var(i).
class Names : Pinned {
 public:
  /// Whether an atom is a name too, as in the answer of dump([X], [x], Cs).
  enum class Atoms : std::uint8_t { rejected, accepted };

  explicit Names(const clpq::Limits& limits, Atoms atoms = Atoms::rejected);

  clpq::Var var(Term name);
  /// A Var that stands for no term.
  clpq::Var fresh();
  /// The relations in a list, whose items may be conjunctions.
  static std::vector<Term> relations(Term list);
  clpq::Constraints constraints(Term list);

 private:
  ConstraintParser parser_;
  Atoms atoms_;
  std::uint32_t count_ = 0;
  std::unordered_map<std::uint64_t, clpq::Var> vars_;
};

/// Constraints over a list of dimensions, of which the i-th is clpq::Var(i).
struct Operand {
  clpq::Vars vars;
  clpq::Constraints constraints;
};
/// A number among the dimensions stands for a variable with that value.
Operand read_operand(Term dimensions, Term constraints, const clpq::Limits& limits,
                     Names::Atoms atoms = Names::Atoms::rejected);

/// Throws a domain error if a name occurs twice among the items of `list`.
void expect_distinct(Term list);
void expect_length(Term list, std::size_t length);
/// The items of a list that names the dimensions of an answer. An open end gets fresh variables.
std::vector<Term> names_for(Heap& heap, Bindings& bindings, Term list, std::size_t length);

}  // namespace repl
