#pragma once

#include "rational_form.hpp"
#include "simplex.hpp"

namespace clpq::detail {

/// Finds the equations that a proof needs.
///
/// The tableau substitutes each equation, and does not record where it went. So a stuck row names
/// only the inequalities of a conflict. Their forms are dependent once the equations are added, and
/// the equations with a nonzero multiplier in that dependency complete the proof. For example,
/// x >= 1 and y <= 0 are dependent with x = y, and need no other equation.
///
/// This class keeps the simplex's log of equalities in triangular form, by Gaussian elimination. It
/// takes in the log only when a proof is wanted.
class Echelon {
 public:
  /// Appends `dependent` to `proof`, with the rows behind the equations that make them dependent.
  /// `dependent` is as Simplex::conflict gives it.
  void complete(std::span<const RowId> dependent, const PostedRows& posted,
                std::span<const Simplex::Equality> log, RowIds& proof, Monitor& monitor);
  /// Appends the rows behind the equations that give `col` a value. Returns false if there are
  /// none.
  [[nodiscard]] bool prove_ground(Col col, const PostedRows& posted,
                                  std::span<const Simplex::Equality> log, RowIds& proof,
                                  Monitor& monitor);
  /// Forgets the log from this position on.
  void truncate(std::size_t size) noexcept;

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Term {
    Rational coefficient;
    std::uint32_t index;
  };
  using Terms = SmallVector<Term, 1>;
  // One for each row of the log. The row equals `terms` plus the multiples of earlier steps.
  struct Step {
    RowId row;
    Terms terms{};                 // By column. The first is the pivot. A closing row has none.
    Terms multiples{};             // By step.
    bool has_new_pivot = false;    // No earlier step mentions the pivot, and none was subtracted.
    std::uint32_t closing = none;  // For an implied row, the step of its closing row.
  };
  struct Use {
    std::uint32_t pivot_of = none;
    std::uint32_t first_step = none;
  };

  void take_in(const PostedRows& posted, std::span<const Simplex::Equality> log, Monitor& monitor);
  void push(RowId row, const Entries& entries, Monitor& monitor);
  void reduce(const Entries& entries, Step& step, Monitor& monitor);
  void follow(std::size_t last, RowIds& proof, Monitor& monitor);

  SmallVector<Step, 1> steps_;
  std::size_t taken_in_ = 0;  // Later steps are not of the log, but of the latest proof.
  SmallVector<Use, 1> uses_;  // By column.
  RationalForm form_;
  Numbering<std::uint32_t> followed_;
};

}  // namespace clpq::detail
