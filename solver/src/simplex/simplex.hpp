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
  /// Whether minimize might have to pivot along hundreds of links, which is quadratic.
  [[nodiscard]] bool touches_long_chain(const Row& form) const;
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
  struct Violation {
    Col col;
    Side side;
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
  [[nodiscard]] Col choose_subject(const Entries& entries, std::optional<Col> spared) const;
  Outcome add_equation(Tableau::Definition&& form, Monitor& monitor,
                       std::optional<Col> spared = {});
  [[nodiscard]] bool needs_subtotals(const Row& row) const;
  Row with_subtotals(const Row& row, Monitor& monitor);
  Outcome add_bound(const Entry& term, Rational rest, Sense sense, Monitor& monitor);
  [[nodiscard]] bool review_changes();

  // simplex_search.cpp
  enum class Rule : std::uint8_t { sparsest, largest, steepest, bland };
  class Pace;
  [[nodiscard]] double steepness(const Entry& entry, const Integer& denominator) const;
  [[nodiscard]] std::optional<Ray> choose_entering(Col basic, Side toward, Rule rule) const;
  [[nodiscard]] std::optional<Block> first_block(Ray ray) const;
  void advance(Ray ray, const Block& block, Monitor& monitor);
  [[nodiscard]] bool repair(Violation violation, Monitor& monitor);
  [[nodiscard]] bool resolve_conflict(Violation violation, Monitor& monitor);

  // simplex_chains.cpp
  enum class Swept : std::uint8_t { repaired, conflict, stuck };
  struct Path;
  [[nodiscard]] std::size_t degree(Col col) const;
  [[nodiscard]] Col other_row(Col col, Col basic) const;
  [[nodiscard]] std::optional<Col> next_joint(Col basic, std::optional<Col> from) const;
  [[nodiscard]] bool leads_on(Col basic, Col col, std::size_t links, bool or_to_free_end) const;
  [[nodiscard]] bool starts_chain(Col basic, Col col) const;
  std::optional<Col> pass_on(const Violation& link, std::optional<Col> broken_by, Monitor& monitor);
  /// When stuck, `violation` is where it has got to.
  Swept sweep(Violation& violation, Monitor& monitor);
  Swept add_up(const Path& path, Monitor& monitor);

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

/// +1 where values beyond the bound are smaller.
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

// Positive where there is no bound.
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
