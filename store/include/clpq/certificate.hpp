#pragma once

#include <iosfwd>
#include <optional>
#include <utility>
#include <vector>

#include <clpq/constraint.hpp>
#include <clpq/control.hpp>

namespace clpq {

/// A host's own number for something that it tells.
enum class Label : std::uint64_t {};

/// A constraint with a multiplier. It stands for the multiplier times Constraint::expr(), which is
/// the constraint's left side minus its right side.
struct Summand {
  Rational multiplier;
  /// As it was told, unless it is a summary that a collection has made of told constraints.
  Constraint constraint;
  std::optional<Label> label{};
};

using Sum = std::vector<Summand>;

/// A number for each variable.
using Assignment = std::vector<std::pair<Var, Rational>>;

/// An answer about linear constraints, with the evidence for it. verify() checks that evidence.
///
/// Each summand of a sum is at least zero where its constraint holds, and so is the whole sum. The
/// exception is Claim::sup, where each is at most zero.
struct Certificate {
  enum class Claim : std::uint8_t {
    /// There is no certificate, because the answer rests on a nonlinear step.
    none,
    /// `sum` is a negative number, or is zero and has a strict constraint.
    inconsistent,
    /// `point` is a solution.
    consistent,
    /// `sum` is the bound that `goal` states, or a stronger one.
    entailed,
    /// `point` is a solution in which `goal` is false.
    not_entailed,
    /// `sum` is `objective - value`, and its multipliers are the shadow prices. The objective has
    /// that value at `point`, which is a solution or a limit of solutions.
    inf,
    sup,
    /// From the solution `point`, the objective falls, or rises, without end along `ray`.
    unbounded_below,
    unbounded_above,
  };

  Claim claim = Claim::none;
  std::optional<Constraint> goal{};
  Expr objective{};
  Rational value{};

  Sum sum{};
  /// Where one sum is not enough for `inconsistent` or `entailed`, this is a disequation `d != 0`
  /// that cannot hold: `sum` is `d`, and `opposite` is `-d`. The disequation, and a summand of
  /// these two sums, may be the negation of `goal`.
  std::optional<Summand> disequation{};
  Sum opposite{};

  Assignment point{};
  Assignment ray{};
};

/// Whether the certificate proves its claim about `constraints`. It uses only rational arithmetic.
[[nodiscard]] bool verify(const Certificate& certificate, const Constraints& constraints);

/// Certifies for each of `rows` that `constraints` entail it, as they do each row of their
/// projection. Any variables serve. If the constraints are inconsistent, each certificate says so.
[[nodiscard]] std::vector<Certificate> certify_rows(const Constraints& constraints,
                                                    const Constraints& rows,
                                                    const Control& control = {});

/// Writes the claim and its evidence, with a line for each summand.
std::ostream& operator<<(std::ostream& out, const Certificate& certificate);

}  // namespace clpq
