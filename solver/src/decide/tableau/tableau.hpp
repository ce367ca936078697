#pragma once

#include "../../support/trailed.hpp"
#include "column.hpp"
#include "value.hpp"

namespace clpq::detail {

/// The equations of a system in solved form, together with one point that satisfies them.
///
/// A nonbasic variable has a value of its own. A basic variable has a row, which says how it moves
/// when the nonbasic ones move from their values. With y = 2 and z = 0 nonbasic, and d for the
/// infinitesimal, x = (y + 3z)/4 is held as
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
    scratch_.reserve(width);
  }
  /// A nonbasic variable with the value 0.
  Col add_variable() {
    definitions_.reserve(size() + 1);
    if (scratch_.size() == size()) scratch_.push_back(0);
    columns_.emplace_back();
    definitions_.emplace_back();
    return col_at(size() - 1);
  }
  /// Gives a row to a nonbasic variable that no row mentions.
  void define(Col col, Definition&& definition) { replace(col, std::move(definition)); }
  /// Takes away the row of a basic variable. It becomes nonbasic, and no row mentions it.
  void erase(Col col) { replace(col, {}); }

  /// Gives a value to a nonbasic variable that no row mentions.
  void place(Col col, Value value) {
    CLPQ_ASSERT(!(*this)[col].basic && column(col).size() == 0);
    definitions_.edit(index(col)).value = std::move(value);
  }

  /// The form of `row` in terms of the nonbasic variables.
  [[nodiscard]] Definition express(const Row& row, Monitor& monitor) const;

  // Each of these four adds the variables whose values it changes to changed(). If the monitor
  // stops a shift or a pivot, that happens either in full or not at all.

  /// Adds `step` to a nonbasic variable.
  void shift(Col col, Value step, Monitor& monitor);
  /// Imposes form = 0, by making `entering`, one of its variables, basic.
  void impose(Definition&& form, Col entering, Monitor& monitor);
  /// Exchanges a basic variable with one in its row, and gives it `value`.
  void pivot(Col leaving, Col entering, Value value, Monitor& monitor);
  /// Grounds nonbasic variables, whose values have a whole infinitesimal part, at their real parts.
  void ground(std::span<const Col> cols, Monitor& monitor);

  /// The variables whose values changed since the last clear_changed(), perhaps with repeats.
  [[nodiscard]] std::span<const Col> changed() const noexcept { return changed_; }
  void clear_changed() noexcept { changed_.clear(); }

  [[nodiscard]] TrailPoint floor() const noexcept { return definitions_.floor(); }
  TrailPoint checkpoint() noexcept { return definitions_.checkpoint(); }
  void set_floor(TrailPoint floor) noexcept { definitions_.set_floor(floor); }
  void undo(TrailPoint target) noexcept;
  /// Whether memory ran out in the middle of a change. Only undo can mend that.
  [[nodiscard]] bool is_torn() const noexcept { return is_torn_; }

  void check() const;

 private:
  friend struct Tamper;
  void replace(Col col, Definition&& definition);
  [[nodiscard]] Definition without(Col entering, Col basic, const Definition& form,
                                   const Integer& coefficient) const;
  void solve_for(Col entering, Definition& form) const;
  void substitute_value(Col basic, const Definition& form, Monitor& monitor);
  void store(Col col, Definition&& definition);

  Trailed<Definition> definitions_;
  SmallVector<Column, 32> columns_;
  Cols changed_;
  SmallVector<Definition, 1> new_rows_;  // Those that a pivot has computed and not yet stored.
  bool is_torn_ = false;
  mutable SmallVector<std::uint32_t, 32> scratch_;  // For add_multiples.
};

}  // namespace clpq::detail
