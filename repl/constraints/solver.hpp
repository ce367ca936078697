#pragma once

#include <vector>

#include <clpq/store.hpp>

#include "constraints/bridge.hpp"
#include "term/bindings.hpp"
#include "term/pinned.hpp"

namespace repl {

/// Keeps a clpq::Store in step with the heap.
///
/// A constrained variable is a cell that holds slot n, where links_[n] pairs it with a clpq::Var.
/// Binding the cell tells the store, and a Var that the store grounds binds its cell.
///
/// A mark makes the store keep what it overwrites, so one is taken only before the first change
/// under a choice point. Choice points are known by their serial numbers, which only grow.
class Solver : Pinned {
 public:
  struct Link {
    Term variable;
    clpq::Var var;
  };

  Solver(Heap& heap, Bindings& bindings);

  const clpq::Store& store() const { return store_; }
  /// The store, for a change that backtracking will undo.
  clpq::Store& writable_store() {
    if (savepoints_.empty() || savepoints_.back().serial < choice_serial) save();
    return store_;
  }
  Heap& heap() { return heap_; }
  clpq::Control& control() { return store_.control(); }
  /// Counts the store's work, and that of any other call that is given control().
  clpq::Statistics& statistics() { return statistics_; }
  /// Names variables by var_of().
  ConstraintParser& parser() { return parser_; }

  /// The Var of an unbound variable, which becomes constrained if it was not.
  clpq::Var var_of(Term variable);
  void link(Term plain_variable, clpq::Var var);

  /// Whether the store entails a formula of constraints, joined by `,` and `;`. This changes the
  /// store, so the caller must take that back.
  bool entails(Term formula);
  /// Posts relations, given as terms.
  bool post(std::span<const Term> relations);
  /// Tells the store of the constrained variables that unification has bound.
  bool wake() {
    queue_wakeups();
    return tell_batch();
  }
  /// Queues those bindings for the next post(), which may then fail before the store does any work.
  void queue_wakeups();
  /// Binds the variables that the store's latest change grounded.
  void bind_ground();
  /// The constraints that the store projects on `variables`, written over `names`.
  std::vector<Term> dump(std::span<const Term> variables, std::span<const Term> names);

  /// What a Var stands for: a number, or the Var of the variable that it was unified with. Gives
  /// that variable's name to `builder`.
  clpq::Expr meaning(clpq::Var var, ConstraintBuilder& builder);
  /// Releases a Var that no Prolog variable stands for.
  void release_if_unlinked(clpq::Var var);

  /// Opens a scope for residuate(), which holds until then.
  std::size_t open_scope();
  /// Takes the constraints posted in a scope out of the store, and returns them.
  std::vector<Term> residuate(std::size_t scope);

  /// The list of the goals that wait for their objectives to become linear, latest first.
  Term suspended() const { return *suspended_; }
  void set_suspended(Term goals) { bindings_.set(suspended_, goals); }
  /// Those of the goals, oldest first, that are connected to `variables` through the store or
  /// through each other.
  std::vector<Term> suspended_on(std::span<const Term> variables);
  /// Removes and returns all the waiting goals if the store has changed since the last call.
  Term take_woken();

  /// Goes back to the state in which a choice point was made.
  void undo_to(std::uint64_t serial) {
    batch_.clear();
    if (!savepoints_.empty() && savepoints_.back().serial >= serial) restore(serial);
  }
  /// Frees all memory. There must be no choice point.
  void reset();
  std::span<const Link> links() const { return links_; }
  /// The links that were made since the newest choice point.
  std::span<Link> young_links();
  /// Between hold() and let_go() every link and savepoint stays in its place. Backtracking undoes
  /// both.
  void hold() { bindings_.set(holds_, Term::small(holds_->small_value() + 1)); }
  void let_go() { bindings_.set(holds_, Term::small(holds_->small_value() - 1)); }
  bool is_holding() const { return holds_->small_value() != 0; }
  /// Follows a collection of the heap, which has emptied the young links of dead variables.
  /// Releases their Vars, those of bound variables, and the marks of choice points that were cut.
  void release_garbage();

  std::uint64_t choice_serial = 0;  // of the newest choice point
  bool accepts_floats = false;      // as values of constrained variables, for library(clpr)

 private:
  struct Savepoint {
    clpq::Mark mark;
    std::uint64_t serial;
    std::size_t links;
    std::size_t aliases;
  };
  /// Two slots that were unified. The later one's cell now points to the earlier one's.
  struct Alias {
    std::size_t later;
    std::size_t earlier;
  };

  ConstraintParser make_parser();
  std::size_t save();
  /// The first of the savepoints that were made since the choice point.
  std::vector<Savepoint>::iterator savepoints_since(std::uint64_t serial);
  void restore(std::uint64_t serial);
  bool queue(std::span<const Term> relations);
  bool tell_batch();
  clpq::Constraint equation(const Alias& alias) const;
  const Link* find_link(clpq::Var var) const;

  Heap& heap_;
  Bindings& bindings_;
  clpq::Statistics statistics_;
  clpq::Store store_{clpq::Control{.statistics = &statistics_}};
  ConstraintParser parser_;
  std::vector<Link> links_;
  std::vector<std::uint32_t> slots_;  // by Var::index(); find_link() weeds out stale entries
  std::vector<Alias> aliases_;
  std::vector<Savepoint> savepoints_;
  clpq::Constraints batch_;  // queued for the next tell
  Term* suspended_;
  Term* holds_;
  bool has_changed_ = false;
};

}  // namespace repl
