#pragma once

#include "column.hpp"
#include "trailed.hpp"
#include "value.hpp"

namespace clpq::detail {

/// The equations of a system in solved form, together with one point that satisfies them.
///
/// A variable is nonbasic, and has a value of its own, or is basic, and depends on how far the
/// nonbasic ones move from theirs. With y = 2 and z = 0 nonbasic, x = (y + 3z)/4 is held as
///
///     value (2 + 0d)/4,  entries {1 y, 3 z},    that is  4x = 2 + 1(y - 2) + 3(z - 0).
///
/// Value and entries share one denominator, so one integer row operation updates both.
/// A basic variable without entries is ground; no row mentions it. No definition has a common
/// factor.
class Tableau {
 public:
  struct Definition {
    Entries entries;
    Value value{};
    bool basic = false;

    [[nodiscard]] bool is_ground() const noexcept { return basic && entries.empty(); }
  };

  [[nodiscard]] std::size_t size() const noexcept { return definitions_.size(); }
  const Definition& operator[](Col col) const noexcept { return definitions_[index(col)]; }
  [[nodiscard]] const Column& column(Col col) const noexcept { return columns_[index(col)]; }

  void reserve(std::size_t width) {
    definitions_.reserve(width);
    columns_.reserve(width);
  }
  /// A nonbasic variable with the value 0.
  Col add_variable() {
    definitions_.reserve(size() + 1);
    columns_.emplace_back();
    definitions_.emplace_back();
    return col_at(size() - 1);
  }
  Col add_variable(Definition&& definition);
  /// For a basic variable added since the floor.
  void remove_last();
  /// Drops a basic variable's row, which leaves it unrelated to the rest.
  void forget(Col col) { replace(col, {}); }

  /// Gives a value to a nonbasic variable that no row mentions.
  void place(Col col, Value value) { definitions_.edit(index(col)).value = std::move(value); }

  /// The form of `row` in terms of the nonbasic variables.
  [[nodiscard]] Definition express(const Row& row, Monitor& monitor) const;

  // Each of these four adds the variables whose values it changes to changed().

  /// Adds `step` to a nonbasic variable.
  void shift(Col col, Value step, Monitor& monitor);
  /// Imposes form = 0, by making `entering`, one of its variables, basic.
  void impose(Definition&& form, Col entering, Monitor& monitor);
  /// Exchanges a basic variable with one in its row, and gives it `value`.
  void pivot(Col leaving, Col entering, Value value, Monitor& monitor);
  /// Grounds nonbasic variables, whose values have a whole infinitesimal part, at their real parts.
  void ground(std::span<const Col> cols, Monitor& monitor);

  /// For the caller to read and to clear.
  Cols& changed() noexcept { return changed_; }

  [[nodiscard]] TrailPoint point() const noexcept { return definitions_.point(); }
  [[nodiscard]] TrailPoint floor() const noexcept { return definitions_.floor(); }
  void set_floor(TrailPoint floor) noexcept { definitions_.set_floor(floor); }
  void undo(TrailPoint target) noexcept;
  /// As Trailed::rewind. Appends an equation for each variable that it frees from being ground.
  void rewind(TrailPoint target, Rows& lost_values);

 private:
  bool express_wide(const Row& row, std::span<const Integer> weights, Definition& form) const;
  void replace(Col col, Definition&& definition);
  void store(Col col, Definition&& definition, Monitor& monitor);

  Trailed<Definition> definitions_;
  SmallVector<Column, 32> columns_;
  Cols changed_;
};

}  // namespace clpq::detail
