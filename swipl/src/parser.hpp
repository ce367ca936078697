#pragma once

#include <unordered_map>

#include <clpq/constraint.hpp>

#include "prolog.hpp"

namespace swipl {

/// Like get_attr(Variable, clpq, Attribute).
[[nodiscard]] bool get_attribute(term_t variable, term_t attribute);

/// Turns terms into the library's expressions and constraints.
///
/// A variable is '$slot'(N), or a Prolog variable whose attribute has that slot. Slots count
/// from 1.
class Parser {
 public:
  /// Slot N is the N-th of `vars`.
  explicit Parser(std::span<const clpq::Var> vars) noexcept : vars_(vars), has_store_(true) {}
  /// Slot N is Var(N - 1).
  Parser() noexcept = default;

  /// Makes each atom a variable of its own.
  void accept_atoms() noexcept { accepts_atoms_ = true; }

  [[nodiscard]] clpq::Var var(term_t term);
  [[nodiscard]] clpq::Expr expression(term_t term);
  [[nodiscard]] clpq::Constraints constraints(term_t list);

 private:
  struct Addend {
    term_t term;
    clpq::Rational factor;
  };

  [[nodiscard]] clpq::Expr sum(std::vector<Addend> unread);
  [[nodiscard]] bool split(const Addend& addend, functor_t functor, std::vector<Addend>& unread);
  [[nodiscard]] clpq::Expr call(term_t term, functor_t functor);
  [[nodiscard]] clpq::Var var_at(std::size_t slot) const;
  void step(term_t term);

  std::span<const clpq::Var> vars_;
  bool has_store_ = false;
  bool accepts_atoms_ = false;
  std::unordered_map<atom_t, std::uint32_t> atoms_;
  std::size_t steps_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace swipl
