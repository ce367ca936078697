#pragma once

#include <array>

#include "tableau.hpp"

namespace clpq::detail {

enum class Side : std::uint8_t { lower, upper };

/// Bounds on the variables of a Tableau, and the pivoting that keeps its point within them.
///
/// Once settled, the point keeps an infinitesimal away from every bound of every variable that is
/// not ground. The solutions then have the full dimension of the nonbasic variables, so no
/// equality is implied that the tableau does not state. Where the point cannot keep that distance
/// but can reach the bounds themselves, the bounds in its way are implied equalities, and their
/// variables become ground (Bromberger and Weidenbach, 2016).
///
/// After a call that returns false or throws, only undo is meaningful.
class Simplex {
 public:
  struct Point {
    TrailPoint tableau;
    TrailPoint bounds;

    friend bool operator==(const Point&, const Point&) = default;
  };

  /// A way for a nonbasic variable to move without end.
  struct Ray {
    Col col;
    Side toward;
  };

  /// The result of minimize: a ray along which the objective falls, or else its infimum.
  struct Minimum {
    std::optional<Ray> ray;
    Rational value{};
  };

  /// What became of a constraint.
  enum class Outcome : std::uint8_t { inconsistent, entailed, added };

  [[nodiscard]] const Tableau& tableau() const noexcept { return tableau_; }
  Col add_variable();
  /// A new variable that is a positive multiple of the form of `row`, and obeys its sense, which
  /// is not Sense::zero. The form must not be constant.
  Col add_slack(const Row& row, Monitor& monitor);

  /// Adds any constraint. For one that is added and is no equation, `carrier` becomes a variable
  /// that is ground exactly when the form is constant.
  Outcome add(const Row& row, Col& carrier, Monitor& monitor);
  /// Keeps a variable that is not ground on the given side of `limit`.
  Outcome add_bound(Col col, Side side, Rational limit, bool strict, Monitor& monitor);
  /// Removes all that restricts `col` itself.
  void relax(Col col) { bounds_.replace(index(col), {}); }
  /// The same for a slack that is of no more use.
  void retire(Col slack);

  /// Decides what was added, and finds the equalities that it implies.
  [[nodiscard]] bool settle(Monitor& monitor);
  /// The variables that became ground, for the caller to read and to clear.
  Cols& grounded() noexcept { return grounded_; }

  /// Moves a settled point to where the form of `objective` is least.
  Minimum minimize(const Row& objective, Monitor& monitor);
  /// Moves the point, without changing an objective that is least there, until `cols` depend only
  /// on variables that are at a bound or can never meet one.
  void move_to_vertex(std::span<const Col> cols, Monitor& monitor);

  [[nodiscard]] Point point() const noexcept { return {tableau_.point(), bounds_.point()}; }
  [[nodiscard]] Point floor() const noexcept { return {tableau_.floor(), bounds_.floor()}; }
  void set_floor(const Point& floor) noexcept;
  void undo(const Point& target) noexcept;
  /// As Tableau::rewind.
  void rewind(const Point& target, Rows& lost_values);

 private:
  struct Bound {
    Rational limit;
    bool present = false;
    bool strict = false;
  };
  struct Bounds {
    std::array<Bound, 2> sides;
    bool nonzero = false;
  };
  /// What stops a moving variable first: `col`, at one of its bounds, after `distance`.
  struct Block {
    Col col;
    Side side;
    Value distance;
  };

  [[nodiscard]] const Bound& bound(Col col, Side side) const noexcept {
    return bounds_[index(col)].sides[static_cast<std::size_t>(side)];
  }
  [[nodiscard]] Value innermost(Col col, Side side) const;
  [[nodiscard]] Value room(Col col, Side side) const;
  [[nodiscard]] int sign_of_room(Col col, Side side) const;
  [[nodiscard]] std::optional<Side> violated_side(Col col) const;
  [[nodiscard]] bool admits_ground_value(Col col) const;

  Col add_slack(Tableau::Definition form, Sense sense);
  Outcome add_equation(Tableau::Definition form, Monitor& monitor);
  Outcome add_bound(const Entry& term, const Rational& rest, Sense sense, Monitor& monitor);
  [[nodiscard]] bool review_changes();

  enum class Rule : std::uint8_t { sparsest, steepest, bland };
  [[nodiscard]] std::optional<Ray> choose_entering(Col basic, Side toward, Rule rule) const;
  [[nodiscard]] std::optional<Block> first_block(Ray ray) const;
  void advance(Ray ray, const Block& block, Monitor& monitor);
  [[nodiscard]] bool repair(Col basic, Side violated, Monitor& monitor);
  [[nodiscard]] bool resolve_conflict(Col basic, Side violated, Monitor& monitor);

  Tableau tableau_;
  Trailed<Bounds> bounds_;
  Cols suspects_;  // Every basic variable that is out of bounds is here or in tableau_.changed().
  Cols grounded_;
};

/// For the outcome of settling constraints that are known to be consistent.
inline void require_consistent(bool settled) {
  if (!settled) throw std::logic_error("clpq: consistent constraints were refused");
}

constexpr Side opposite(Side side) noexcept {
  return side == Side::lower ? Side::upper : Side::lower;
}

/// The side to which a variable moves when another, on which it depends, moves `toward` a side.
inline Side follow(Side toward, const Integer& coefficient) noexcept {
  return coefficient.sign() > 0 ? toward : opposite(toward);
}

}  // namespace clpq::detail
