#pragma once

#include <optional>

#include "small_system.hpp"

namespace clpq::detail {

/// A store's first batch of rows, if it is small. A draft decides and projects it by elimination
/// alone.
///
/// Most stores that project makes get one tell and one dump, on a dozen rows. Setting up a tableau
/// would be most of their cost, so a Solver starts as a draft, and builds the simplex only when a
/// call needs more than the draft can do.
class Draft {
 public:
  static constexpr std::size_t max_width = 64;

  [[nodiscard]] bool empty() const noexcept { return rows_.empty(); }
  void reserve(std::size_t count) { rows_.reserve(count); }
  /// Adds a row without entries, for the caller to fill in. It may not be a disequation.
  SmallRow& add(Sense sense) {
    CLPQ_ASSERT(rows_.size() < SmallSystem::max_rows && sense != Sense::nonzero);
    SmallRow& row = rows_.emplace_back();
    static constexpr SmallRow zero{};
    row.assign(zero);
    row.sources = Mask{1} << (rows_.size() - 1);
    row.sense = sense;
    return row;
  }
  void clear() noexcept {
    rows_.clear();
    ground_ = 0;
  }

  /// Returns whether the rows are consistent, or nothing if they grow too much to tell. If they are
  /// consistent, it turns implied equalities into equations, and finds the ground variables.
  [[nodiscard]] std::optional<bool> decide(Monitor& monitor);
  [[nodiscard]] Mask ground() const noexcept { return ground_; }
  [[nodiscard]] bool is_ground(Col col) const noexcept {
    return index(col) < max_width && (ground_ >> index(col) & 1) != 0;
  }
  /// The value of a ground variable.
  [[nodiscard]] Rational value(Col col) const {
    CLPQ_ASSERT(is_ground(col));
    const auto [constant, coefficient] = values_[index(col)];
    return {-constant, coefficient};
  }

  /// Does the cheap eliminations of a projection onto `targets`, and fills the empty `system` with
  /// the rows that are left. The targets become its first columns. Returns false if the numbers
  /// grow too long for a SmallRow.
  [[nodiscard]] bool reduce(std::span<const Col> targets, System& system, Monitor& monitor) const;
  [[nodiscard]] std::size_t size() const noexcept { return rows_.size(); }
  /// Copies the row at `position` into a row without entries.
  void copy_row(std::size_t position, Row& row) const;

  void check() const {
    for (const SmallRow& row : rows_) row.check();
    for_each_bit(ground_, [&](std::uint32_t col) {
      ensure(values_[col].coefficient != 0, "a draft's ground variable has a value");
    });
  }

 private:
  friend struct Tamper;
  // coefficient * x + constant = 0
  struct Binding {
    std::int32_t constant;
    std::int32_t coefficient;
  };

  SmallVector<SmallRow, 24> rows_;
  Mask ground_ = 0;
  std::array<Binding, max_width> values_;
};

}  // namespace clpq::detail
