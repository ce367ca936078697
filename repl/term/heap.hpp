#pragma once

#include <initializer_list>
#include <span>
#include <string_view>
#include <utility>

#include "term/error.hpp"
#include "term/pinned.hpp"
#include "term/term.hpp"

namespace repl {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

/// The stack of cells that holds every live term. It is one reservation of address space, so
/// cells stay where they are as it grows, and a higher address means a younger cell.
class Heap : Pinned {
 public:
  static constexpr std::size_t default_limit = std::size_t{1} << 30;

  /// Reserves this much address space, or less if the system insists.
  explicit Heap(std::size_t reservation = 64 * default_limit);
  ~Heap();

  /// Uninitialised cells. Throws a resource error past the limit.
  Term* allocate(std::size_t cells) {
    if (cells > static_cast<std::size_t>(end_ - top_)) [[unlikely]]
      overflow();
    return std::exchange(top_, top_ + cells);
  }
  Term* top() const { return top_; }
  void truncate(Term* top) { top_ = top; }
  std::size_t index_of(const Term* cell) const { return static_cast<std::size_t>(cell - base_); }
  std::size_t bytes_used() const { return index_of(top_) * sizeof(Term); }

  std::size_t limit() const { return limit_; }
  void set_limit(std::size_t bytes);
  [[noreturn]] void overflow() const;
  /// Returns unused pages to the system.
  void release();

  Term var() {
    Term* cell = allocate(1);
    return *cell = Term::ref(cell);
  }
  /// Returns a fresh variable for the argument cell `cell`, which the caller then stores there.
  Term var_for(const Term* cell) { return separates_variables ? var() : Term::ref(cell); }
  Term make(Atom name, std::span<const Term> arguments) {
    if (arguments.empty()) return name;
    Term* const cells = allocate(arguments.size() + 1);
    cells[0] = Term(name / arguments.size());
    for (std::size_t i = 0; i < arguments.size(); ++i) cells[i + 1] = arguments[i];
    return Term::pointer(Tag::compound, cells);
  }
  Term make(Atom name, std::initializer_list<Term> arguments) {
    return make(name, std::span(arguments.begin(), arguments.size()));
  }
  Term cons(Term head, Term tail) { return make("[|]"_a, {head, tail}); }
  Term list(std::span<const Term> items, Term tail = nil);
  /// (A, B, ...), or `true` for no goals.
  Term conjunction(std::span<const Term> goals);
  /// Name/Arity.
  Term indicator(Functor functor);
  Term string(std::string_view text);
  /// A list of fresh variables.
  Term fresh_list(std::size_t length);
  /// A box whose raw words are left for the caller to fill.
  Term box(Box kind, std::size_t words);
  bool contains(const Term* cell) const { return cell >= base_ && cell < top_; }

  /// A variable usually lives in the first argument that holds it, so overwriting that argument
  /// would change its other occurrences too. While this is set, each variable gets its own cell.
  bool separates_variables = false;

 private:
  std::size_t reserved_;
  std::size_t limit_ = 0;
  Term* base_ = nullptr;
  Term* top_ = nullptr;
  Term* end_ = nullptr;
};

}  // namespace repl
