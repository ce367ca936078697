#pragma once

#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include <clpq/certificate.hpp>
#include <clpq/constraint.hpp>
#include <clpq/control.hpp>
#include <clpq/error.hpp>
#include <clpq/optimum.hpp>

namespace clpq {

/// A point in a store's history. It is valid until the store is undone to an earlier point, or
/// the mark is released.
class Mark {
 private:
  friend class detail::StoreState;
  Mark(std::uint32_t slot, std::uint32_t stamp) noexcept : slot_(slot), stamp_(stamp) {}

  std::uint32_t slot_;
  std::uint32_t stamp_;
};

/// An exact, incremental constraint store over the rationals, with backtracking.
///
/// The linear part is always satisfiable, and all the equalities that it implies are known.
/// Nonlinear constraints wait until they become linear, or have one unknown and one solution.
///
/// A call that fails or throws leaves the store as it was. Any call may throw UnknownVariable for
/// a variable that is not live here, and Cancelled or LimitExceeded as control() says.
/// One thread at a time may use a store, const calls included; separate stores share nothing.
class Store {
 public:
  Store();
  explicit Store(const Control& control);
  /// The copy accepts the variables and marks that are valid now. A store that was moved from may
  /// only be assigned to or destroyed.
  Store(const Store& other);
  Store(Store&& other) noexcept;
  Store& operator=(const Store& other);
  Store& operator=(Store&& other) noexcept;
  ~Store();

  [[nodiscard]] Control& control() & noexcept;
  [[nodiscard]] const Control& control() const& noexcept;
  [[nodiscard]] Control control() const&&;

  // Variables

  [[nodiscard]] Var new_var();
  [[nodiscard]] Vars new_vars(std::size_t count);
  /// Whether `var` is of this store and has not been undone or released.
  [[nodiscard]] bool contains(Var var) const noexcept;
  /// The only value that the linear part leaves to `var`, if it is ground.
  [[nodiscard]] std::optional<Rational> value(Var var) const;
  /// The variables that the latest change grounded: a successful tell, minimize or maximize.
  /// Empty after undo and residuate. The span is valid until the next of these calls.
  [[nodiscard]] std::span<const Var> newly_ground() const& noexcept;
  [[nodiscard]] detail::OwningSpan<Var> newly_ground() const&&;
  /// Asks the store to find the variables that each later tell makes equal. A tell that adds an
  /// equality then costs at least the number of variables that are connected to it.
  void report_equal(bool is_on);
  /// The variables that the latest change made equal without grounding them, if report_equal is on.
  /// Each pair joins two classes of equal variables, so no pair follows from earlier ones.
  [[nodiscard]] std::vector<std::pair<Var, Var>> newly_equal() const;

  // Telling and backtracking

  /// Adds all the constraints, or returns false and adds none.
  [[nodiscard]] bool tell(const Constraint& constraint);
  [[nodiscard]] bool tell(std::span<const Constraint> constraints);
  [[nodiscard]] bool tell(std::initializer_list<Constraint> constraints);
  /// Whether a nonlinear constraint still waits, so that success so far is conditional.
  [[nodiscard]] bool has_waiting() const noexcept;

  /// The store keeps what it needs to return here, until an undo to an earlier mark or a release.
  [[nodiscard]] Mark mark();
  /// Takes back all that was done since `mark`, new variables included, at a cost proportional to
  /// what changed. The mark stays valid. Throws StaleMark.
  void undo(Mark mark);
  /// Takes the constraints told since `mark` out of the store, and returns those that still
  /// mention a free variable. Variables stay, and ground ones keep their values. This is a step
  /// forward: later marks stay valid, and undo takes it back. Throws StaleMark.
  [[nodiscard]] Constraints residuate(Mark mark);

  // Forgetting. After the first of these calls, the store collects its garbage by itself, within
  // tell and new_var, at an amortised cost. What it says about live variables does not change.

  /// Promises that the host will not use `var` again, not even after an undo. A new variable may
  /// then get its index.
  void release(Var var);
  /// Promises that the host will not return to this result of mark(). Throws StaleMark.
  void release(Mark mark);
  /// Collects now, at a cost of at least the size of the store.
  void collect();

  // Why a tell failed

  /// As tell. The constraints carry `label` until they are undone, and other tells may share it.
  [[nodiscard]] bool tell_labelled(Label label, const Constraint& constraint);
  [[nodiscard]] bool tell_labelled(Label label, std::span<const Constraint> constraints);
  [[nodiscard]] bool tell_labelled(Label label, std::initializer_list<Constraint> constraints);
  bool tell_labelled(detail::refusals::write_Label_and_the_number_in_braces,
                     const Constraint&) = delete;
  bool tell_labelled(detail::refusals::write_Label_and_the_number_in_braces,
                     std::span<const Constraint>) = delete;
  bool tell_labelled(detail::refusals::write_Label_and_the_number_in_braces,
                     std::initializer_list<Constraint>) = delete;
  /// The ascending labels of the latest failed tell's conflict. Their constraints are inconsistent
  /// with the unlabelled ones, where the failed tell counts as told. Only a failed tell changes it.
  [[nodiscard]] std::vector<Label> conflict() const;
  /// A subset of conflict() that is inconsistent too. No label can be left out of it, as far as the
  /// tells that took part in the conflict show. For k labels it costs about k log k tells.
  [[nodiscard]] std::vector<Label> minimal_conflict() const;

  // Questions

  /// Whether every solution satisfies the constraint. Exact on linear constraints and stores;
  /// where something waits, true is certain and false means "not shown".
  [[nodiscard]] bool entailed(const Constraint& constraint) const;
  /// The same for a conjunction, and for a disjunction.
  [[nodiscard]] bool entailed_all(const Constraints& constraints) const;
  [[nodiscard]] bool entailed_any(const Constraints& constraints) const;
  /// Values of `vars` in some solution of the linear part, with its strict bounds and disequations.
  /// They are short where that is easy, and whole for preference.
  [[nodiscard]] std::vector<Rational> sample(const Vars& vars) const;
  /// `expr` in polynomial normal form, with ground variables replaced by their values. If `expr`
  /// is not linear, variables that the store makes equal become one. A divisor that cancels stays
  /// as a term 0/divisor, and a power that may be undefined as 0*power.
  [[nodiscard]] Expr simplify(const Expr& expr) const;

  /// The exact, irredundant projection of the store onto distinct free variables.
  ///
  /// Equalities come first, as definitions; an inequality's first coefficient, in the order of
  /// the targets, is 1. A hidden variable that cannot be eliminated appears as a fresh one, which
  /// no store knows. Throws RepeatedTarget or GroundTarget.
  [[nodiscard]] Constraints dump(const Vars& targets) const;
  /// The same with names[i] in place of targets[i]; any distinct variables serve as names.
  /// Also throws DimensionMismatch.
  [[nodiscard]] Constraints dump(const Vars& targets, const Vars& names) const;
  /// Asks dump to define these variables rather than others, and earlier ones rather than later.
  /// Throws CyclicOrdering.
  void ordering(const Vars& vars);

  // Optimisation, over the linear part. An objective that simplify() does not make linear throws
  // NotLinear.

  /// Optimum::vertex gives the values of `vertex_of`.
  [[nodiscard]] Optimum inf(const Expr& objective, const Vars& vertex_of = {}) const;
  [[nodiscard]] Optimum sup(const Expr& objective, const Vars& vertex_of = {}) const;
  /// Tells that the objective equals its infimum, or supremum. False if that is not attained.
  [[nodiscard]] bool minimize(const Expr& objective);
  [[nodiscard]] bool maximize(const Expr& objective);
  /// The infimum over the solutions in which `integers` are integers, with their values as the
  /// vertex. The search ends unless constraints wait, but may take long: control() can stop it.
  [[nodiscard]] Optimum bb_inf(const Vars& integers, const Expr& objective) const;

  // Certificates. The store finds one only when it is asked, and stays as it is.

  /// Why a tell of `constraints` would fail, or else a solution of the store and of them.
  [[nodiscard]] Certificate certify_tell(const Constraints& constraints) const;
  /// Why `goal` is entailed, or else a counterexample.
  [[nodiscard]] Certificate certify_entailed(const Constraint& goal) const;
  /// The optimum with its shadow prices, or else a ray along which the objective is unbounded.
  [[nodiscard]] Certificate certify_inf(const Expr& objective) const;
  [[nodiscard]] Certificate certify_sup(const Expr& objective) const;

  // Copying. For a copy without constraints, use new_vars or a Renaming.

  /// All that holds on `vars`, without projecting: the constraints connected to them, over them
  /// and over other variables of this store. Its cost is the size of the result. Tell it through
  /// a Renaming, now or after an undo, to rebuild them.
  [[nodiscard]] Constraints constraints_on(const Vars& vars) const;
  /// Fresh variables on which the same constraints hold as on `vars`, independently of those.
  [[nodiscard]] Vars copy(const Vars& vars);

 private:
  friend class detail::StoreState;
  std::unique_ptr<detail::StoreState> state_;
};

}  // namespace clpq
