#pragma once

#include <optional>

#include "short_rows.hpp"

namespace clpq::detail {

/// A store's first batch of rows, if their numbers are short. A draft decides the rows, and starts
/// their projection, without a simplex.
///
/// The stores that project makes get one tell and one dump. Setting up a tableau would be most of
/// their cost, so a Solver starts as a draft, and builds the simplex only when a call needs more
/// than the draft can do.
class Draft {
 public:
  [[nodiscard]] bool empty() const noexcept { return size() == 0; }
  [[nodiscard]] std::size_t size() const noexcept { return rows_.heads.size(); }
  /// Makes room for `count` sparse rows.
  void reserve(std::size_t count) {
    rows_.heads.reserve(count);
    rows_.cells.reserve(4 * count);
  }
  /// Adds an equation or inequality. entry_at(i) returns the i-th coefficient, as a word, and its
  /// column; the columns ascend. Returns false, and adds nothing, if a number is too long.
  template <class EntryAt>
  [[nodiscard]] bool add(Sense sense, std::int64_t constant, std::size_t length, EntryAt entry_at) {
    CLPQ_ASSERT(sense != Sense::nonzero);
    Narrower narrow;
    rows_.cells.reserve(rows_.cells.size() + length + 1);
    Cell* const cells = rows_.cells.end();
    for (std::size_t i = 0; i < length; ++i) {
      const auto [coefficient, col] = entry_at(i);
      cells[i] = {narrow(coefficient), col};
    }
    cells[length] = {narrow(constant), Cell::constant_col};
    if (!narrow.fits_cells()) return false;
    rows_.heads.emplace_back(static_cast<std::uint32_t>(length), sense);
    rows_.cells.adopt(length + 1);
    return true;
  }
  void clear() noexcept {
    rows_.heads.clear();
    rows_.cells.clear();
    ground_.clear();
    ground_filter_ = 0;
  }

  /// Returns whether the rows, whose columns are below `width`, are consistent. Returns nothing if
  /// they grow too much to tell. If they are consistent, it turns implied equalities into
  /// equations, and finds the ground variables.
  [[nodiscard]] std::optional<bool> decide(std::size_t width, Monitor& monitor);
  /// The ground variables, in ascending order.
  [[nodiscard]] Cols ground() const;
  [[nodiscard]] bool is_ground(Col col) const noexcept {
    return (ground_filter_ >> index(col) % 64 & 1) != 0 && binding(col) != nullptr;
  }
  /// The value of a ground variable.
  [[nodiscard]] Rational value(Col col) const;

  /// Does the cheap eliminations of a projection onto `targets`, and fills the empty `system` with
  /// the rows that are left. The targets become its first columns. Returns false, and leaves the
  /// system empty, if the elimination gives up.
  [[nodiscard]] bool reduce(std::span<const Col> targets, std::size_t width, System& system,
                            Monitor& monitor);
  /// Fills the empty `system` with all the rows, with `targets` as its first columns.
  void copy(std::span<const Col> targets, std::size_t width, System& system) const;

  /// The rows, over the draft's own columns.
  [[nodiscard]] Rows rows() const;

  void check(std::size_t width) const;

 private:
  friend struct Tamper;
  // coefficient * col + constant = 0
  struct Binding {
    Col col;
    std::int32_t coefficient;
    std::int32_t constant;
  };

  [[nodiscard]] const Binding* binding(Col col) const noexcept;

  ShortRows rows_;
  SmallVector<Binding, 32> ground_;  // By ascending column.
  std::uint64_t ground_filter_ = 0;  // Has a bit for each of their columns, modulo 64.
};

}  // namespace clpq::detail
