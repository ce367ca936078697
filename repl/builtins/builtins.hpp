#pragma once

#include <array>
#include <compare>
#include <string>
#include <string_view>

#include "engine/machine.hpp"

namespace repl {

/// Adds built-in predicates to a machine's library: add("var", 1, ...).
class Registry {
 public:
  explicit Registry(Machine& machine) : machine_(machine) {}

  void operator()(std::string_view name, std::size_t arity, Builtin builtin) const;

  /// The six relations of an order on two arguments, named for =, ≠, <, >, ≤ and ≥.
  void relations(const std::array<std::string_view, 6>& names,
                 std::partial_ordering (*order)(Machine&, Term, Term)) const;

 private:
  Machine& machine_;
};

// Each of these adds the predicates of one file of this folder.
void add_arithmetic(const Registry& add);
void add_assignment(const Registry& add);
void add_clauses(const Registry& add);
void add_control(const Registry& add);
void add_globals(const Registry& add);
void add_lists(const Registry& add);
void add_polyhedra(const Registry& add);
void add_proofs(const Registry& add);
void add_store(const Registry& add);
void add_terms(const Registry& add);
void add_text(const Registry& add);
void add_writing(const Registry& add);

/// The value of an expression, as by is/2.
Term evaluate(Machine& m, Term term);
/// A character code, or an atom of one character.
char32_t expect_character(Term term);
/// The text of an atom, a string or a number.
std::string atomic_text(Term term);
/// The same, or that of a list of codes or characters.
std::string any_text(Term term);
/// What format/2 writes, when it starts at `column`.
std::string format(Machine& machine, Term control, Term arguments, std::size_t column);

}  // namespace repl
