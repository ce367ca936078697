#pragma once

#include <array>

#include "../point.hpp"
#include "tableau.hpp"

namespace clpq::detail {

/// Bounds on the variables of a Tableau, and the pivoting that keeps its point within them.
///
/// Each inequality on several variables gets a slack: a new variable that equals its form and is
/// bounded by zero. The simplex is settled when settle() has accepted all that was added. The point
/// is then an infinitesimal inside every bound of every variable that is not ground. That proves
/// that the solutions have as many dimensions as there are nonbasic variables, so the tableau
/// states every implied equality. If the point can reach some bounds but cannot get inside them,
/// they are implied equalities, and their variables become ground (Bromberger and Weidenbach,
/// 2016).
///
/// After a call that returns false or throws, the caller must undo before it does anything else.
class Simplex {
 public:
  struct Point {
    TrailPoint tableau;
    TrailPoint bounds;
    std::uint32_t grounded = 0;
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
  Tableau::Budget& budget() noexcept { return tableau_.budget(); }
  void reserve(std::size_t width) {
    tableau_.reserve(width);
    bounds_.reserve(width);
  }
  Col add_variable() {
    bounds_.reserve(bounds_.size() + 1);
    const Col col = tableau_.add_variable();
    bounds_.emplace_back();
    return col;
  }
  /// Adds a slack for `row`, which is no equation and is not constant. The slack is a positive
  /// multiple of the row's form.
  Col add_slack(const Row& row, Monitor& monitor);

  /// Adds any constraint. If it adds an inequality or a disequation, it sets `carrier` to the
  /// variable that carries the bound. That variable is ground exactly when the row's form is
  /// constant.
  Outcome add(const Row& row, Col& carrier, Monitor& monitor);
  /// Keeps a variable that is not ground on the given side of `limit`.
  Outcome add_bound(Col col, Side side, Rational limit, bool strict, Monitor& monitor);

  /// Decides what was added, and finds the equalities that it implies.
  [[nodiscard]] bool settle(Monitor& monitor);
  /// The variables that have become ground since `start`, in that order.
  [[nodiscard]] std::span<const Col> grounded_since(const Point& start) const noexcept {
    return std::span(grounded_).subspan(start.grounded);
  }

  /// Appends the whole log of those variables to `log`, and empties it.
  void move_grounded_to(Cols& log) {
    log.append(grounded_);
    grounded_.clear();
  }

  /// Moves a settled point to where the form of `objective` is least.
  Minimum minimize(const Row& objective, Monitor& monitor);

  /// Moves the point towards a vertex, until `cols` depend only on variables that are at a bound or
  /// can never meet one. If minimize has just run, the objective keeps its value.
  void move_to_vertex(std::span<const Col> cols, Monitor& monitor);

  [[nodiscard]] Point point() const noexcept {
    return {tableau_.point(), bounds_.point(), static_cast<std::uint32_t>(grounded_.size())};
  }
  [[nodiscard]] Point floor() const noexcept { return {tableau_.floor(), bounds_.floor()}; }
  Point checkpoint() noexcept {
    return {tableau_.checkpoint(), bounds_.checkpoint(),
            static_cast<std::uint32_t>(grounded_.size())};
  }
  void set_floor(const Point& floor) noexcept;
  void undo(const Point& target) noexcept;
  void rewind(const Point& target);

  /// The simplex must be settled.
  void check() const;

 private:
  friend struct Tamper;

  struct Bound {
    Rational limit;
    bool present = false;
    bool strict = false;
  };
  struct Bounds {
    std::array<Bound, 2> sides;
    bool nonzero = false;
  };
  struct Violation {
    Col col;
    Side side;
  };
  /// The result of the ratio test: `col` is the first to reach a bound, when the entering variable
  /// has moved by `distance`.
  struct Block {
    Col col;
    Side side;
    Value distance;
  };

  [[nodiscard]] const Bound& bound(Col col, Side side) const noexcept {
    return bounds_[index(col)].sides[static_cast<std::size_t>(side)];
  }
  [[nodiscard]] bool is_bounded(Col col) const noexcept {
    return bound(col, Side::lower).present || bound(col, Side::upper).present;
  }
  [[nodiscard]] Value innermost(Col col, Side side) const;
  [[nodiscard]] Value room(Col col, Side side) const;
  [[nodiscard]] Value reach(Col basic, Side side, const Integer& coefficient) const;
  [[nodiscard]] int sign_of_room(Col col, Side side) const;
  [[nodiscard]] std::optional<Side> violated_side(Col col) const;
  [[nodiscard]] bool admits_ground_value(Col col) const;

  // simplex_bounds.cpp
  Col add_slack(Tableau::Definition&& form, Sense sense);
  [[nodiscard]] Col choose_basic(const Entries& entries) const;
  Outcome add_equation(Tableau::Definition&& form, Monitor& monitor);
  Outcome add_bound(const Entry& term, Rational rest, Sense sense, Monitor& monitor);
  [[nodiscard]] bool review_changes();

  // simplex_search.cpp
  enum class Rule : std::uint8_t { sparsest, largest, steepest, bland };
  class RuleChoice;
  [[nodiscard]] double steepness(const Entry& entry, const Integer& denominator) const;
  [[nodiscard]] std::optional<Ray> choose_entering(Col basic, Side toward, Rule rule) const;
  [[nodiscard]] std::optional<Block> first_block(Ray ray) const;
  void advance(Ray ray, const Block& block, Monitor& monitor);
  [[nodiscard]] bool repair(Violation violation, Monitor& monitor);
  [[nodiscard]] bool resolve_conflict(Violation violation, Monitor& monitor);

  Tableau tableau_;
  Trailed<Bounds> bounds_;
  // Every basic variable that is out of bounds is listed here or in tableau_.changed().
  Cols unchecked_;
  Cols grounded_;  // A log, which only undo shortens.
};

/// The direction from a bound into the allowed values: +1 for a lower bound, and -1 for an upper.
constexpr int inward(Side side) noexcept { return side == Side::lower ? 1 : -1; }

/// How many infinitesimals a variable keeps from its bounds. Any positive number would do; uneven
/// ones make ties rare, so that degenerate programs seldom stall.
constexpr std::int32_t margin(Col col) noexcept {
  return 1024 + static_cast<std::int32_t>((index(col) * index(col) + 1) * 0x9E3779B1U >> 22);
}

/// The side to which a variable moves when another, on which it depends, moves `toward` a side.
inline Side follow(Side toward, const Integer& coefficient) noexcept {
  return coefficient.sign() > 0 ? toward : opposite(toward);
}

// Returns the sign of room(), or 1 if `col` has no bound on that side.
inline int Simplex::sign_of_room(Col col, Side side) const {
  const auto& [limit, present, strict] = bound(col, side);
  if (!present) return 1;
  const Value& value = tableau_[col].value;
  const int by_real = limit.is_zero() ? value.real.sign()
                                      : compare_products(value.real, limit.denominator(),
                                                         limit.numerator(), value.denominator);
  if (by_real != 0) return inward(side) * by_real;
  return compare_products(inward(side), value.delta, margin(col), value.denominator);
}

inline std::optional<Side> Simplex::violated_side(Col col) const {
  if (sign_of_room(col, Side::lower) < 0) return Side::lower;
  if (sign_of_room(col, Side::upper) < 0) return Side::upper;
  return std::nullopt;
}

}  // namespace clpq::detail
