#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "term/atom.hpp"

namespace repl {

/// What the low three bits of a word say about the rest.
enum class Tag : std::uint8_t {
  ref,       // points to a cell; an unbound variable is a cell that points to itself
  compound,  // points to a header, which the arguments follow
  box,       // points to a box header, which raw words follow
  atom,
  small,   // an integer of 61 bits
  header,  // a name and an arity
  slot,    // on the heap, an unbound variable with constraints; in a Record, any variable
  box_header,
};

enum class Box : std::uint8_t { integer, fraction, floating, string };

/// A name with an arity, written "append"_a / 3. It is also the word that heads a compound.
enum class Functor : std::uint64_t {};

constexpr Functor operator/(Atom name, std::size_t arity) {
  return Functor{static_cast<std::uint64_t>(name) << 32 | arity << 3 |
                 static_cast<std::uint64_t>(Tag::header)};
}
constexpr Atom name_of(Functor f) { return static_cast<Atom>(static_cast<std::uint64_t>(f) >> 32); }
constexpr std::size_t arity_of(Functor f) { return static_cast<std::uint32_t>(f) >> 3; }

inline constexpr std::size_t max_arity = (std::size_t{1} << 29) - 1;
inline constexpr std::int64_t max_small = (std::int64_t{1} << 60) - 1;
inline constexpr std::int64_t min_small = -max_small - 1;

/// One tagged word: both a handle on a term and the content of a heap cell. The tests and
/// accessors look at the word as it is, so a term that may have been bound needs deref() first.
class Term {
 public:
  /// No term at all.
  constexpr Term() = default;
  constexpr Term(Atom atom) : Term(Tag::atom, static_cast<std::uint64_t>(atom)) {}
  constexpr explicit Term(Functor header) : word_(static_cast<std::uint64_t>(header)) {}
  constexpr Term(Tag tag, std::uint64_t payload)
      : word_(payload << 3 | static_cast<std::uint64_t>(tag)) {}

  static Term pointer(Tag tag, const Term* cell) {
    return from_word(std::bit_cast<std::uint64_t>(cell) | static_cast<std::uint64_t>(tag));
  }
  static Term ref(const Term* cell) { return pointer(Tag::ref, cell); }
  /// `value` must lie between min_small and max_small.
  template <class Int>
  static constexpr Term small(Int value) {
    return {Tag::small, static_cast<std::uint64_t>(value)};
  }
  static constexpr Term box_header(Box kind, std::size_t words) {
    return {Tag::box_header, words << 2 | static_cast<std::uint64_t>(kind)};
  }
  static constexpr Term from_word(std::uint64_t word) { return Term(Functor{word}); }

  constexpr std::uint64_t word() const { return word_; }
  constexpr Tag tag() const { return static_cast<Tag>(word_ & 7); }
  constexpr std::uint64_t payload() const { return word_ >> 3; }
  Term* cell() const { return std::bit_cast<Term*>(word_ & ~std::uint64_t{7}); }
  constexpr explicit operator bool() const { return word_ != 0; }
  /// Identity of words, which is equality for atoms, small integers and variables.
  constexpr bool operator==(const Term&) const = default;

  /// Follows bindings to a value or to an unbound variable.
  Term deref() const {
    Term term = *this;
    while (term.is_var()) {
      const Term content = *term.cell();
      if (content == term || content.tag() == Tag::slot) break;
      term = content;
    }
    return term;
  }

  bool is_var() const { return tag() == Tag::ref; }
  bool is_constrained() const { return is_var() && cell()->tag() == Tag::slot; }
  bool is_atom() const { return tag() == Tag::atom; }
  bool is_small() const { return tag() == Tag::small; }
  bool is_compound() const { return tag() == Tag::compound; }
  bool is_callable() const { return is_atom() || is_compound(); }
  bool is_atomic() const { return !is_var() && !is_compound(); }
  bool is_integer() const { return is_small() || is(Box::integer); }
  bool is_rational() const { return is_integer() || is(Box::fraction); }
  bool is_float() const { return is(Box::floating); }
  bool is_number() const { return is_small() || (tag() == Tag::box && !is(Box::string)); }
  bool is_cons() const { return is("[|]"_a / 2); }
  bool is(Functor f) const { return is_compound() && *cell() == Term(f); }
  bool is(Box kind) const {
    return tag() == Tag::box && static_cast<Box>(cell()->payload() & 3) == kind;
  }

  Atom atom() const { return static_cast<Atom>(payload()); }
  std::int64_t small_value() const { return static_cast<std::int64_t>(word_) >> 3; }
  double float_value() const { return std::bit_cast<double>(cell()[1].word_); }
  std::string_view string_value() const {
    return {reinterpret_cast<const char*>(cell() + 2), cell()[1].word_};
  }
  /// Of a box header: how many raw words follow it.
  std::size_t raw_words() const { return payload() >> 2; }

  /// Of a callable term; an atom has arity 0.
  Functor functor() const { return is_atom() ? atom() / 0 : Functor{cell()->word_}; }
  Atom name() const { return name_of(functor()); }
  std::size_t arity() const { return arity_of(functor()); }
  /// An argument of a compound, counted from 0 and dereferenced.
  Term operator[](std::size_t index) const { return ref(cell() + 1 + index).deref(); }

 private:
  std::uint64_t word_ = 0;
};

inline constexpr Term nil = "[]"_a;

}  // namespace repl
