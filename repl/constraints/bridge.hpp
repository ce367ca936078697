#pragma once

// The machine's terms, as terms/ reads and writes them.

#include <functional>

#include <clpq/control.hpp>
#include <terms/builder.hpp>
#include <terms/parser.hpp>

#include "constraints/numbers.hpp"
#include "term/inspect.hpp"

namespace repl {

/// The functor of each word of the vocabulary.
inline constexpr auto word_functors = []() consteval {
  std::array<Functor, terms::vocabulary.size()> functors{};
  for (std::size_t i = 0; i < functors.size(); ++i) {
    const terms::Word& word = terms::vocabulary[i];
    functors[i] = operator""_a(word.name.data(), word.name.size()) / word.arity;
  }
  return functors;
}();

/// The symbol of each known atom, with one argument and with two.
inline constexpr auto known_symbols = [] {
  std::array<std::array<terms::Symbol, 2>, std::ranges::count(known_atoms, ' ')> symbols;
  for (auto& pair : symbols) pair.fill(terms::Kind::unknown);
  for (std::size_t i = 0; i < word_functors.size(); ++i) {
    const auto atom = static_cast<std::size_t>(name_of(word_functors[i]));
    symbols[atom][arity_of(word_functors[i]) - 1] = terms::vocabulary[i].symbol;
  }
  return symbols;
}();

/// A terms::Reader.
class TermReader {
 public:
  using Term = repl::Term;
  /// Gives the Var for a variable or an atom. It may call reject_expression().
  using Namer = std::function<clpq::Var(Term)>;

  TermReader(Namer namer, const clpq::Limits& limits)
      : namer_(std::move(namer)), limits_(&limits) {}

  static bool is_number(Term term) { return term.is_number(); }
  clpq::Rational number(Term term) { return numbers.read(term); }
  static terms::Symbol symbol(Term term) {
    if (!term.is_compound()) return terms::Kind::name;
    const auto atom = static_cast<std::size_t>(term.name());
    const std::size_t column = term.arity() - 1;
    if (atom >= known_symbols.size() || column >= 2) return terms::Kind::unknown;
    return known_symbols[atom][column];
  }
  static Term argument(Term term, std::size_t position) { return term[position]; }
  clpq::Var var(Term name) { return namer_(name); }
  [[noreturn]] static void reject_expression(Term term);
  [[noreturn]] static void reject_constraint(Term term);
  static CycleGuard guard(Term root) { return CycleGuard(root); }
  std::size_t number_bits() const { return limits_->number_bits; }
  static void poll() { repl::poll(); }

  NumberConverter numbers;

 private:
  Namer namer_;
  const clpq::Limits* limits_;
};

/// A terms::Writer.
class TermWriter {
 public:
  using Term = repl::Term;

  TermWriter(Heap& heap) : heap_(heap) {}

  Term number(const clpq::Rational& value) { return from_rational(heap_, value); }
  Term variable() { return heap_.var(); }
  Term compound(std::size_t word, std::span<const Term> arguments) {
    return heap_.make(name_of(word_functors[word]), arguments);
  }

 private:
  Heap& heap_;
};

using ConstraintParser = terms::Parser<TermReader>;
using ConstraintBuilder = terms::Builder<TermWriter>;

/// Whether a term has the form of A =< B, or of another relation.
inline bool is_relation(Term term) {
  return TermReader::symbol(term).kind == terms::Kind::relation;
}
/// Appends the parts of (A, B, ...), from left to right.
void flatten_conjunction(Term term, std::vector<Term>& parts);

}  // namespace repl
