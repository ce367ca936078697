#pragma once

// SWI-Prolog's foreign interface, with exceptions in place of its return codes.

#include <gmp.h>  // Before SWI-Prolog.h, which offers its GMP functions only then.

#include <SWI-Prolog.h>

#include <span>
#include <vector>

#include <clpq/control.hpp>
#include <clpq/rational.hpp>

#include "allocator.hpp"

namespace swipl {

/// Prolog has an exception pending, which the predicate must return to it.
struct Raised {};

/// Takes the result of a call that fails only by raising an exception.
inline void must(int succeeded) {
  if (succeeded == 0) throw Raised();
}

[[nodiscard]] functor_t functor(std::string_view name, std::size_t arity);
/// Returns 0 for a term that is not compound.
[[nodiscard]] functor_t functor_of(term_t term);

[[nodiscard]] term_t fresh();
/// Counted from 1.
[[nodiscard]] term_t argument(std::size_t position, term_t compound);
[[nodiscard]] std::size_t natural(term_t term);
[[nodiscard]] std::vector<term_t> items_of(term_t list);
[[nodiscard]] std::string text_of(term_t term);
/// The value of a number inside a constraint. A float stands for its shortest decimal.
[[nodiscard]] clpq::Rational number_in(term_t term);

[[nodiscard]] term_t atom(const char* name);
[[nodiscard]] term_t number(const clpq::Rational& value);
[[nodiscard]] term_t numbers(std::span<const clpq::Rational> values);
[[nodiscard]] term_t list(std::span<const term_t> items);
[[nodiscard]] term_t compound(const char* name, std::initializer_list<term_t> arguments);

/// Throws if the handler of a pending signal raises an exception.
inline void handle_signals() {
  const NumbersOf numbers(NumbersOf::Owner::prolog);
  must(PL_handle_signals() >= 0 ? TRUE : FALSE);
}
/// The counters of the calls that this thread has made.
[[nodiscard]] clpq::Statistics& thread_statistics();
/// Lets Ctrl-C and call_with_time_limit/2 stop a call, and counts it in thread_statistics().
[[nodiscard]] const clpq::Control& interruptible();

/// For use in a catch block: raises the C++ exception in Prolog.
foreign_t raise_current() noexcept;

/// Defines a predicate of the module clpq_store. Its arguments are `first`, `first + 1` and so on.
template <bool (*Predicate)(term_t first)>
void define(const char* name, int arity) {
  const auto guarded = +[](term_t first, int, control_t) noexcept -> foreign_t {
    const NumbersOf numbers(NumbersOf::Owner::store);
    try {
      return Predicate(first) ? TRUE : FALSE;
    } catch (...) {
      return raise_current();
    }
  };
  PL_register_foreign_in_module("clpq_store", name, arity, reinterpret_cast<pl_function_t>(guarded),
                                PL_FA_VARARGS);
}

// One for each file that has predicates.
void define_batches();
void define_store();
void define_settle();
void define_polyhedra();
void define_statistics();

}  // namespace swipl
