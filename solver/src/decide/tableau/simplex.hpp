#pragma once

#include <array>

#include "../engine.hpp"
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
/// For x <= 1, y <= 1 and x + y >= 2, the slack s = x + y - 2 cannot rise above 0, since x and y
/// are at their bounds. So all three bounds are implied equalities. For x + y >= 3 the same stuck
/// row would be the conflict.
///
/// The basis lasts (Dutertre and de Moura, 2006). Abandoning a level restores the bounds, and keeps
/// the pivots: no move takes a variable out of a bound that it satisfied, so the point is still a
/// solution. Only a level that adds a variable or an equality saves the rows, and restores them.
///
/// After a call that fails, is unfinished or throws, the caller must abandon the level.
class Simplex {
 public:
  /// Stands for no variable.
  static constexpr Col none = col_at(UINT32_MAX);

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

  /// A row that holds with equality. The rows of the log that are not closing are independent.
  struct Equality {
    enum class Kind : std::uint8_t {
      definition,  ///< An equation that gives a name to an expression.
      equation,    ///< Any other equation.
      implied,     ///< An inequality that the next closing row has made tight.
      closing,     ///< An inequality that leaves no room to the implied ones before it.
    };
    RowId row;
    Kind kind;
  };

  /// What became of a constraint.
  enum class Outcome : std::uint8_t { inconsistent, entailed, added };

  [[nodiscard]] const Tableau& tableau() const noexcept { return tableau_; }
  /// Adds a free variable. `owner` is the caller's name for it.
  Col add_variable(Col owner);
  /// The same for a variable that equals the form of `row` divided by a positive number.
  Col add_variable(Col owner, const Row& row, const Integer& divisor, Monitor& monitor);
  /// Returns `none` for a slack.
  [[nodiscard]] Col owner(Col col) const noexcept { return bounds_[index(col)].owner; }
  /// Adds a slack for `row`, which is no equation and is not constant. The slack is a positive
  /// multiple of the row's form.
  Col add_slack(const Row& row, Monitor& monitor);

  /// Adds any constraint, and calls it `id`. If it adds an inequality or a disequation, it sets
  /// `carrier` to the variable that carries the bound. On entry, `carrier` may name a variable that
  /// is perhaps parallel to the row. If it is, the row needs no slack of its own.
  Outcome add(const Row& row, RowId id, Col& carrier, Monitor& monitor);
  /// Keeps a variable that is not ground on the given side of `limit`.
  Outcome add_bound(Col col, Side side, Rational limit, bool strict, RowId id, Monitor& monitor);
  /// Returns nothing if the row that `carrier` was given for has become needless.
  [[nodiscard]] std::optional<Sense> present_sense(Col carrier, RowId id, Sense sense) const;

  /// Decides what was added, and finds the equalities that it implies. It is unfinished if it would
  /// have to pivot after the monitor's work has passed `work_limit`.
  [[nodiscard]] Decision settle(Monitor& monitor, std::uint64_t work_limit = UINT64_MAX);
  /// The variables whose rows an equality has changed since the top level was opened, perhaps with
  /// repeats. They include those that became ground. The caller may empty the list.
  [[nodiscard]] Cols& rewritten() noexcept { return rewritten_; }
  [[nodiscard]] std::span<const Equality> equalities() const noexcept { return equalities_; }
  void note_definition(RowId id) { equalities_.emplace_back(id, Equality::Kind::definition); }
  /// After a failure: rows that conflict, given the equalities. Without the last, they and the
  /// equalities are independent.
  [[nodiscard]] RowIds& conflict() noexcept { return conflict_; }

  /// Moves a settled point to where the form of `objective` is least. Returns nothing if it is
  /// unfinished.
  std::optional<Minimum> minimize(const Row& objective, Monitor& monitor,
                                  std::uint64_t work_limit = UINT64_MAX);
  /// Moves the point towards a vertex, until `cols` depend only on variables that are at a bound or
  /// can never meet one. If minimize has just run, the objective keeps its value. Returns whether
  /// it finished.
  [[nodiscard]] bool move_to_vertex(std::span<const Col> cols, Monitor& monitor,
                                    std::uint64_t work_limit);

  // Levels, as for Engine. The simplex must be settled when one is opened.

  void open_level();
  void merge_level() noexcept;
  /// Returns false if the tableau is torn beyond repair. The simplex may then only be destroyed.
  bool abandon_level() noexcept;

  /// The simplex must be settled.
  void check() const;
  void print(std::ostream& out) const;

 private:
  friend struct Tamper;

  struct Bound {
    Rational limit;
    RowId row = RowId::none;
    bool present = false;
    bool strict = false;
  };
  struct Bounds {
    std::array<Bound, 2> sides;
    Col owner = none;
    RowId disequation = RowId::none;  // The row which says that the variable is not zero.
    bool nonzero = false;
  };
  struct Level {
    TrailPoint bounds;
    TrailPoint outer_floor;  // The tableau's floor when the level was opened.
    std::uint32_t equalities;
    bool has_saved_rows = false;  // If so, they are the tableau's floor.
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
  [[nodiscard]] std::optional<RowId> row_against_ground_value(Col col) const;

  // simplex_bounds.cpp
  Col add_slack(Tableau::Definition&& form, Sense sense, RowId id);
  [[nodiscard]] bool is_parallel(const Tableau::Definition& form, Col basic) const;
  [[nodiscard]] Col choose_basic(const Entries& entries) const;
  Outcome add_equation(Tableau::Definition&& form, Monitor& monitor);
  Outcome add_bound(const Entry& term, Rational rest, Sense sense, RowId id, Monitor& monitor);
  Outcome fail(std::initializer_list<RowId> rows);
  void note_violation(Col col);
  [[nodiscard]] bool review_equality();

  // simplex_levels.cpp
  [[nodiscard]] bool is_idle(Col col) const noexcept {
    return owner(col) == none && !is_bounded(col) && !bounds_[index(col)].nonzero;
  }
  void save_rows() noexcept;
  void note_idle(Col col) noexcept;
  void drop_idle_rows();
  [[nodiscard]] Col unused_variable();

  // simplex_search.cpp
  enum class Rule : std::uint8_t { sparsest, largest };
  class Pricing;
  [[nodiscard]] double steepness(const Entry& entry, const Integer& denominator,
                                 Monitor& monitor) const;
  [[nodiscard]] std::optional<Block> first_block(Ray ray, Monitor& monitor) const;
  void pivot(Violation leaving, Col entering, Monitor& monitor);
  void advance(Ray ray, const Block& block, Monitor& monitor);
  void move_inside(Violation violation, Monitor& monitor);
  [[nodiscard]] Decision repair(Violation violation, Monitor& monitor, std::uint64_t work_limit);
  [[nodiscard]] bool resolve_conflict(Violation violation, Monitor& monitor);

  Tableau tableau_;
  Trailed<Bounds> bounds_;
  SmallVector<Level, 8> levels_;
  SmallVector<Equality, 32> equalities_;
  // Every variable that is out of bounds is in one of these. Only the first has nonbasic ones.
  Cols displaced_;
  Cols unchecked_;
  Cols rewritten_;
  RowIds conflict_;

  // Slacks that have perhaps lost their bounds. Those before idle_with_rows_ have lost their rows
  // too, and can be used again. The list has room for every variable, so that undo can add to it.
  Cols idle_;
  std::size_t idle_with_rows_ = 0;
  SmallVector<bool, 32> is_listed_idle_;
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
  const auto& [limit, row, present, strict] = bound(col, side);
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
