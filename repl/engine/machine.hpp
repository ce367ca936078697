#pragma once

#include <memory>
#include <vector>

#include "constraints/copy.hpp"
#include "constraints/solver.hpp"
#include "engine/database.hpp"
#include "engine/output.hpp"
#include "syntax/reader.hpp"
#include "syntax/writer.hpp"
#include "term/pinned.hpp"

namespace repl {

/// What throw/1 throws.
struct Ball : std::exception {
  explicit Ball(Copy copy) : term(std::make_shared<const Copy>(std::move(copy))) {}

  std::shared_ptr<const Copy> term;
  Origin origin = no_origin;  // of the goal that threw it
};

/// Ends the process. Like any exception without a Prolog form, it passes catch/3.
struct Halt : std::exception {
  explicit Halt(std::optional<int> exit_status) : status(exit_status) {}

  std::optional<int> status;
};

/// Runs goals by resolution, with no recursion on the C++ stack.
///
/// The goals still to do are a chain of '$frame'(Goal, Scope, Next) terms on the heap. A call
/// matches a clause's head in place and copies its body to the heap, so call/1 needs no compiler
/// and a running clause can be retracted. Backtracking and the garbage collector reclaim frames.
class Machine {
 public:
  /// What a built-in left for its next solution.
  struct Retry {
    std::size_t count = 0;
    Predicate::Cursor cursor = {};
  };

  /// What the user should hear about the optima that a query has asked for.
  struct Optima {
    std::string failure;  // why the latest one failed; empty if the program expected that
    std::uint64_t failed_under = 0;  // the newest choice point at that time
    bool passed_over_waiting = false;
  };

  Machine() = default;

  bool unify(Term a, Term b) { return bindings.unify(a, b); }
  /// A term as text. Unless the options name them, variables go by their places on the heap.
  std::string text(Term term, WriteOptions options) const;

  // For built-ins, while they run:

  /// Makes `goal` the next to run, as by call/1, among the predicates that `layer` sees.
  void call(Term goal, Layer layer = Layer::program);
  /// Calls `goal` as the first argument of the catch/3 that is running.
  void call_protected(Term goal);
  /// On backtracking, runs the current goal again with this state. Call it before any binding.
  void retry_with(Retry retry);
  /// Returns the state given to retry_with(), or the default state on a goal's first run.
  Retry take_retry() { return std::exchange(retry_, {}); }

  /// For use in a catch block: the exception as a Prolog term. Rethrows one that has none.
  Ball current_ball();
  /// Gives back memory after a query that used much. Does nothing while a query is open.
  void release_memory();
  std::size_t choice_count() const { return choices_.size(); }

  Heap heap;
  Bindings bindings{heap};
  Solver solver{heap, bindings};
  /// The list of the assignments that b_setval/2 has made. Its cell is older than any choice point.
  Term* const assignments = &(*heap.allocate(1) = nil);
  /// Holds the ground values of nb_setarg/3, out of reach of backtracking, until the query ends.
  std::optional<Heap> lasting;
  Database database;
  Syntax syntax;
  Output output;
  std::vector<std::vector<Copy>> bags;  // of the findall calls in progress
  Optima optima;
  std::function<void()> after_catch;  // runs when catch/3 has taken back the work of its goal
  std::uint64_t inferences = 0;
  bool unknown_fails = false;
  bool prefers_rationals = false;

 private:
  friend class Checkpoint;
  friend class Query;

  /// Where a cut in a goal cuts to, whether the goal is the library's own, and the nearest clause
  /// of the program that led to it.
  struct Scope {
    std::size_t cut;
    bool in_library;
    Origin origin = no_origin;

    Term pack() const {
      return Term::small((cut * origin_count + origin) * 2 + (in_library ? 1 : 0));
    }
    static Scope unpack(Term term) {
      const std::uint64_t bits = term.payload();
      return {bits / 2 / origin_count, bits % 2 == 1, static_cast<Origin>(bits / 2 % origin_count)};
    }
  };
  struct Registers {
    Term goal;  // empty once it has succeeded
    Term next = nil;
    Scope scope{};
  };
  struct Choice {
    enum class Kind : std::uint8_t {
      barrier,  // backtracking stops here
      goal,
      otherwise,  // a goal that runs if a condition fails
      clauses,
      builtin,
      spent,  // no alternative: it serves catch/3, or was soft-cut
    };
    Kind kind;
    Registers registers;
    Term* heap_top;
    std::size_t trail_size;
    std::uint64_t serial;
    Retry retry;
  };

  bool run(bool backtrack_first);
  bool step();
  bool call_predicate(Term goal);
  bool resolve(Term goal, Predicate::Cursor cursor);
  bool settle();
  bool backtrack();
  bool deliver(const Ball& ball);
  void if_then(Term branches, std::size_t commit_to);
  void push_frame(Term goal, Scope scope);
  void push_choice(Choice::Kind kind, Term goal, Retry&& retry);
  void commit(std::size_t height);
  void cut_to(std::size_t height);
  void undo_to(const Choice& choice);
  void collect();

  Registers at_;
  Term current_;  // the goal being called
  Retry retry_;
  std::vector<Choice> choices_;
  std::uint64_t serial_ = 0;
  std::vector<Term> values_;  // of the variables of the clause being tried
  static constexpr std::ptrdiff_t least_garbage = 1 << 18;
  std::ptrdiff_t collect_at_ = least_garbage;  // cells above the newest choice point
  Heap spare_{1 << 20};                        // for error terms, as the heap may be full
};

/// Takes the machine back to the present state when it goes out of scope.
class Checkpoint : Pinned {
 public:
  explicit Checkpoint(Machine& machine);
  ~Checkpoint();

 protected:
  Machine& machine_;
  std::size_t height_;  // of the choice stack, with the barrier

 private:
  Term current_;
  std::ptrdiff_t collect_at_;
};

/// The solutions of a goal, one by one. Queries nest.
class Query : Checkpoint {
 public:
  Query(Machine& machine, Term goal);

  /// Throws the Ball that no catch/3 took.
  bool next() { return machine_.run(std::exchange(started_, true)); }
  bool has_alternatives() const { return machine_.choices_.size() > height_; }

 private:
  bool started_ = false;
};

}  // namespace repl
