#pragma once

#include <iosfwd>
#include <memory>

#include "../../linear/row.hpp"
#include "../../lp/factor/fields.hpp"
#include "../point.hpp"

namespace clpq::detail {

/// The state of a SparseEngine: its rows, and two vectors that witness what it claims about them.
///
/// The point satisfies each equation exactly and each inequality strictly. So the rows are
/// consistent, and no inequality is an implied equality.
///
/// The direction satisfies the homogeneous equations modulo a prime, and is nonzero at each
/// variable that is not ground. The equations were independent modulo that prime when they were
/// added, so a rational direction exists with the same property, and those variables can move.
///
/// This class only keeps the data consistent with each other. Its users restore the two claims.
class Witness {
 public:
  enum class Role : std::uint8_t {
    absent,  ///< Not entered yet, or implied by the equations.
    inequality,
    disequation,
    new_equation,  ///< The direction does not satisfy it yet.
    equation,
  };
  /// A row that mentions a column, and the position of that entry.
  struct Use {
    RowId row;
    std::uint32_t entry;
  };
  /// The rows from which a fact follows, together with the facts that were known before it.
  struct Proof {
    std::vector<RowId> rows;
    std::uint64_t time = 0;
  };
  using SharedProof = std::shared_ptr<const Proof>;

  Witness() { prime_number_.emplace_back() = 0; }

  // Variables

  [[nodiscard]] std::size_t width() const noexcept { return columns_.size(); }
  Col add_variable();
  [[nodiscard]] const Rational& value(Col col) const noexcept { return columns_[index(col)].value; }
  [[nodiscard]] bool is_ground(Col col) const noexcept { return why_ground(col) != nullptr; }
  [[nodiscard]] const Proof* why_ground(Col col) const noexcept {
    return columns_[index(col)].why_ground.get();
  }
  /// The number of rows with Role::equation that mention `col`.
  [[nodiscard]] std::uint32_t equations_on(Col col) const noexcept {
    return columns_[index(col)].equations;
  }
  /// Includes absent rows.
  [[nodiscard]] std::span<const Use> uses(Col col) const noexcept { return uses_[index(col)]; }
  [[nodiscard]] const Integer& coefficient(Use use) const noexcept {
    return row(use.row).entries[use.entry].coefficient;
  }

  // Rows

  [[nodiscard]] std::size_t size() const noexcept { return states_.size(); }
  /// Adds an absent row.
  void append(Row row);
  [[nodiscard]] const Row& row(RowId id) const noexcept { return rows_[index(id)].row; }
  [[nodiscard]] Role role(RowId id) const noexcept { return states_[index(id)].role; }
  [[nodiscard]] bool is_equation(RowId id) const noexcept { return role(id) >= Role::new_equation; }
  /// The value of the row's form at the point.
  [[nodiscard]] const Rational& activity(RowId id) const noexcept {
    return states_[index(id)].activity;
  }
  /// The number of the row's variables that are not ground.
  [[nodiscard]] std::uint32_t free_count(RowId id) const noexcept {
    return states_[index(id)].free_count;
  }
  /// Null unless the row is an inequality that became an equation.
  [[nodiscard]] const Proof* why_tight(RowId id) const noexcept {
    return states_[index(id)].why_tight.get();
  }
  /// Whether the point would satisfy the row as it must, if its activity had this sign.
  [[nodiscard]] bool accepts(RowId id, int sign) const noexcept {
    return is_equation(id) ? sign == 0 : role(id) != Role::inequality || sign > 0;
  }
  [[nodiscard]] bool is_satisfied(RowId id) const noexcept {
    return accepts(id, activity(id).sign());
  }
  /// A hint that undo does not restore: the entry at which to start looking for a variable to move.
  std::uint32_t& cursor(RowId id) noexcept { return rows_[index(id)].cursor; }

  /// Gives an absent row the role of its sense.
  void activate(RowId id, Monitor& monitor);
  void set_role(RowId id, Role role);
  [[nodiscard]] SharedProof make_proof(std::vector<RowId> rows) {
    return std::make_shared<const Proof>(Proof{std::move(rows), ++clock_});
  }
  /// Appends to `trace` the rows of `proof`, and those of the earlier proofs that it rests on.
  void follow(const Proof& proof, RowIds& trace, Monitor& monitor) const;
  /// Makes an inequality a new equation.
  void tighten(RowId id, SharedProof proof);
  void ground(Col col, SharedProof proof);
  /// The rows of Role::new_equation, and perhaps some that no longer have it.
  std::vector<RowId> take_new_equations() noexcept { return std::exchange(new_equations_, {}); }
  /// The disequations that are zero at the point and have changed since the last call, and perhaps
  /// others.
  std::vector<RowId> take_doubtful() noexcept { return std::exchange(doubtful_, {}); }

  // The point

  /// Adds `step` to a variable, and updates the activities.
  void move(Col col, const Rational& step, Monitor& monitor);
  /// These two let a caller that moves many variables compute each activity once.
  void set_value(Col col, Rational value) { columns_.edit(index(col)).value = std::move(value); }
  void set_activity(RowId id, Rational activity);

  // The direction

  [[nodiscard]] const PrimeField& field() const noexcept { return field_; }
  [[nodiscard]] PrimeField::Number direction(Col col) const noexcept {
    return is_ground(col) ? 0 : field_.sum(random_residue(col, 0), columns_[index(col)].turn);
  }
  /// The product of a form with the direction.
  [[nodiscard]] PrimeField::Number slope(const Entries& entries) const noexcept;
  /// Adds to one coordinate of the direction.
  void turn(Col col, PrimeField::Number change);
  /// A nonzero residue that looks random, and differs for each column, `salt` and prime.
  [[nodiscard]] PrimeField::Number random_residue(Col col, std::uint64_t salt) const noexcept;
  /// Starts again with another prime and a new direction. Every equation becomes new.
  void change_prime();

  // Backtracking, as for Trailed

  struct Point {
    TrailPoint columns;
    TrailPoint rows;
    TrailPoint other;
  };
  /// Calls visit(col) for the variables that have changed or were added since the floor `start`.
  template <class Visit>
  void for_each_touched(const Point& start, Visit visit) const {
    columns_.for_each_touched(start.columns, [&](std::size_t i) { visit(col_at(i)); });
  }

  Point checkpoint() noexcept {
    return {columns_.checkpoint(), states_.checkpoint(), prime_number_.checkpoint()};
  }
  void set_floor(const Point& floor) noexcept;
  void undo(const Point& target) noexcept;

  /// Checks both claims too.
  void check() const;
  void print(std::ostream& out) const;

 private:
  friend struct Tamper;

  struct ColumnState {
    Rational value;
    SharedProof why_ground;
    PrimeField::Number turn = 0;  // The direction is a random residue plus this.
    std::uint32_t equations = 0;
  };
  struct RowState {
    Rational activity;
    SharedProof why_tight;
    std::uint32_t free_count = 0;
    Role role = Role::absent;
  };
  struct StoredRow {
    Row row;
    std::uint32_t cursor = 0;
  };

  [[nodiscard]] Rational evaluate(const Row& row) const;
  void doubt_if_zero(RowId id);
  void restore_field(std::uint32_t number_before) noexcept;

  Trailed<ColumnState, 1> columns_;
  Trailed<RowState, 1> states_;
  Trailed<std::uint32_t, 1> prime_number_;  // Its one element says which prime field_ has.
  PrimeField field_{0};
  SmallVector<StoredRow, 1> rows_;
  SmallVector<SmallVector<Use, 3>, 1> uses_;  // By column, in ascending order of row.
  std::vector<RowId> new_equations_;
  std::vector<RowId> doubtful_;
  std::uint64_t clock_ = 0;
};

}  // namespace clpq::detail
