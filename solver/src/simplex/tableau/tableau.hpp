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

  /// Limits on the work and on the fill. Undo does not restore them.
  struct Budget {
    std::int64_t debt = 0;  ///< Each entry that is written adds to this.
    std::int64_t most_debt = INT64_MAX;
    std::size_t most_entries = SIZE_MAX;
  };
  /// Thrown by a change that would go over the budget.
  struct OverBudget {};

  Budget& budget() noexcept { return budget_; }
  /// Adds to the debt, in entries.
  void charge(std::size_t work) {
    budget_.debt += static_cast<std::int64_t>(work);
    if (budget_.debt > budget_.most_debt || entries_ > budget_.most_entries) throw OverBudget();
  }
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
  Col add_variable(Definition&& definition);
  /// Removes the last variable, which must be basic and newer than the floor.
  void remove_last();

  /// Gives a value to a nonbasic variable that no row mentions.
  void place(Col col, Value value) {
    CLPQ_ASSERT(!(*this)[col].basic && column(col).size() == 0);
    definitions_.edit(index(col)).value = std::move(value);
  }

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

  /// The variables whose values changed since the last clear_changed(), perhaps with repeats.
  [[nodiscard]] std::span<const Col> changed() const noexcept { return changed_; }
  void clear_changed() noexcept { changed_.clear(); }

  void list_touched(TrailPoint start, Cols& touched) const {
    definitions_.for_each_touched(start, [&](std::size_t i) { touched.push_back(col_at(i)); });
  }

  [[nodiscard]] TrailPoint point() const noexcept { return definitions_.point(); }
  [[nodiscard]] TrailPoint floor() const noexcept { return definitions_.floor(); }
  TrailPoint checkpoint() noexcept { return definitions_.checkpoint(); }
  void set_floor(TrailPoint floor) noexcept { definitions_.set_floor(floor); }
  void undo(TrailPoint target) noexcept;
  void rewind(TrailPoint target);

  void check() const;

 private:
  friend struct Tamper;
  void replace(Col col, Definition&& definition);
  void substitute(Definition&& form, Col entering, std::size_t free_entries, Monitor& monitor);
  void substitute_value(Col basic, const Definition& form, Monitor& monitor);
  void account_for(const Definition& definition, std::size_t free_entries, Monitor& monitor);
  void store(Col col, Definition&& definition, std::size_t free_entries, Monitor& monitor);

  Budget budget_;
  std::size_t entries_ = 0;  // Of all rows together.
  Trailed<Definition> definitions_;
  SmallVector<Column, 32> columns_;
  Cols changed_;
  mutable SmallVector<std::uint32_t, 32> scratch_;  // For add_multiples.
};

}  // namespace clpq::detail
