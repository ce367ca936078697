#pragma once

// SWI-Prolog's terms, as terms/ reads and writes them.

#include <unordered_map>

#include <terms/builder.hpp>
#include <terms/parser.hpp>

#include "prolog.hpp"

namespace swipl {

/// Like get_attr(Variable, clpq, Attribute).
[[nodiscard]] bool get_attribute(term_t variable, term_t attribute);

/// A terms::Reader. A variable is '$slot'(N), or a Prolog variable whose attribute has that slot.
/// Slots count from 1.
class TermReader {
 public:
  using Term = term_t;

  /// Counts the compounds of all the terms that one reader reads.
  struct Guard {
    void step();

    term_t root;
    std::size_t* steps;
  };

  /// Slot N is the N-th of `vars`.
  explicit TermReader(std::span<const clpq::Var> vars) noexcept : vars_(vars), has_store_(true) {}
  /// Slot N is Var(N - 1).
  TermReader() noexcept = default;

  /// Makes each atom a variable of its own.
  void accept_atoms() noexcept { accepts_atoms_ = true; }

  static bool is_number(term_t term) { return PL_is_number(term) != 0; }
  static clpq::Rational number(term_t term) { return number_in(term); }
  static terms::Symbol symbol(term_t term);
  static term_t argument(term_t term, std::size_t position) {
    return swipl::argument(position + 1, term);
  }
  clpq::Var var(term_t name);
  /// The results of var() for Prolog variables, in order.
  [[nodiscard]] const clpq::Vars& met() const noexcept { return met_; }
  [[noreturn]] static void reject_expression(term_t term);
  [[noreturn]] static void reject_constraint(term_t term);
  Guard guard(term_t root) { return {root, &steps_}; }
  static std::size_t number_bits() { return clpq::Limits().number_bits; }
  static void poll() { handle_signals(); }

 private:
  [[nodiscard]] clpq::Var var_at(std::size_t slot) const;

  std::span<const clpq::Var> vars_;
  bool has_store_ = false;
  bool accepts_atoms_ = false;
  std::unordered_map<atom_t, std::uint32_t> atoms_;
  std::size_t steps_ = 0;
  clpq::Vars met_;
};

/// A terms::Writer.
struct TermWriter {
  using Term = term_t;

  static term_t number(const clpq::Rational& value) { return swipl::number(value); }
  static term_t variable() { return fresh(); }
  static term_t compound(std::size_t word, std::span<const term_t> arguments);
};

using Parser = terms::Parser<TermReader>;
using Builder = terms::Builder<TermWriter>;

/// Reads a list of constraints.
[[nodiscard]] clpq::Constraints constraints_in(term_t list, Parser& parser);
[[nodiscard]] clpq::Constraints constraints_in(term_t list, TermReader reader = {});
/// The list of the constraints, where the i-th of `names` stands for Var(i).
[[nodiscard]] term_t list_of(const clpq::Constraints& constraints, std::span<const term_t> names);

}  // namespace swipl
