#pragma once

// What a Prolog system provides, so that this folder can read and write its terms. A Term is a
// handle that is cheap to copy. Each host raises its own errors, as C++ exceptions.

#include <concepts>
#include <span>

#include <terms/vocabulary.hpp>

namespace terms {

template <class Host>
concept Reader = requires(Host host, typename Host::Term term, std::size_t position) {
  { host.is_number(term) } -> std::same_as<bool>;
  // The value of a number. Here the host decides what a float stands for.
  { host.number(term) } -> std::same_as<clpq::Rational>;
  { host.symbol(term) } -> std::same_as<Symbol>;
  // Counted from 0.
  { host.argument(term, position) } -> std::same_as<typename Host::Term>;
  // For a term of Kind::name. It throws if the term names no variable.
  { host.var(term) } -> std::same_as<clpq::Var>;
  // These two throw.
  host.reject_expression(term);
  host.reject_constraint(term);
  // A walk through `term` calls step() at each compound. The guard throws if the term is cyclic,
  // or too large as a tree.
  host.guard(term).step();
  // The longest numerator or denominator that a product may have.
  { host.number_bits() } -> std::same_as<std::size_t>;
  // Long loops call this. It throws if the user wants to stop.
  Host::poll();
};

template <class Host>
concept Writer = requires(Host host, clpq::Rational value, std::size_t word,
                          std::span<const typename Host::Term> arguments) {
  { host.number(value) } -> std::same_as<typename Host::Term>;
  { host.variable() } -> std::same_as<typename Host::Term>;
  // `word` is a position in the vocabulary.
  { host.compound(word, arguments) } -> std::same_as<typename Host::Term>;
};

}  // namespace terms
