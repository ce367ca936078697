#pragma once

#include <bit>

#include "../expr/linear.hpp"

namespace clpq::detail {

/// Gives out stamps: nonzero numbers that tell a variable or mark from an undone one in the same
/// place, or from another store's. They only detect misuse, and no answer depends on them.
class Stamps {
 public:
  Stamps() noexcept { reseed(); }
  /// A copy gives out other stamps than the original.
  Stamps(const Stamps& /*other*/) noexcept { reseed(); }
  Stamps& operator=(const Stamps&) = delete;
  ~Stamps() = default;

  std::uint32_t next() noexcept { return ++last_ != 0 ? last_ : ++last_; }

 private:
  void reseed() noexcept;

  std::uint32_t last_ = 0;
};

/// A store's variables. A variable's index is its column in the solver.
///
/// A released variable keeps its name until a collection drops it. Its column then goes to the
/// pool, from which new variables take their columns before the solver gets any more.
class Variables {
 public:
  struct Point {
    std::uint32_t end = 0;    ///< The number of columns.
    std::uint32_t taken = 0;  ///< The columns that were taken from the pool.
    friend bool operator==(const Point&, const Point&) = default;
  };

  [[nodiscard]] Point point() const noexcept {
    return {static_cast<std::uint32_t>(by_column_.size()), taken_};
  }
  /// The number of columns in the pool that no variable has.
  [[nodiscard]] std::size_t free() const noexcept { return pool_.size() - taken_; }

  Var add(Solver& solver, Stamps& stamps) {
    if (free() != 0) return take_from_pool(stamps);
    by_column_.reserve(solver.width() + 1);
    const Col col = solver.add_variable();
    by_column_.push_back(stamps.next());
    return at(col);
  }
  /// The variables ascend.
  Vars add(std::size_t count, Solver& solver, Stamps& stamps);
  /// Forgets the variables that were added since `target`.
  void undo(Point target) noexcept {
    by_column_.truncate(target.end);
    if (!pool_.empty() || !is_released_.empty()) undo_reuse(target);
  }
  /// Calls visit(col) for the columns that were added or taken between two points.
  template <class Visit>
  void for_each_made(Point start, Point end, Visit visit) const {
    for (std::size_t i = start.end; i < end.end; ++i) visit(col_at(i));
    for (std::size_t i = start.taken; i < end.taken; ++i) visit(pool_[i]);
  }

  /// Undo does not take this back. Throws UnknownVariable.
  void release(Var var);
  [[nodiscard]] bool is_released(Col col) const noexcept {
    return index(col) < is_released_.size() && is_released_[index(col)];
  }
  /// Drops the columns from `end` on, and the variables of the ascending `free`. The variables that
  /// are left of those added since `base` count as taken from the pool, in the order of `made`.
  void repool(Point base, std::span<const Col> made, std::span<const Col> free, std::size_t end);

  /// True also for a released variable that is not dropped yet.
  [[nodiscard]] bool is_variable(Col col) const noexcept {
    return index(col) < by_column_.size() && by_column_[index(col)] != 0;
  }
  [[nodiscard]] Var at(Col col) const noexcept {
    CLPQ_ASSERT(is_variable(col));
    return stamped(index(col), by_column_[index(col)]);
  }
  [[nodiscard]] bool contains(Var var) const noexcept {
    const auto stamp = static_cast<std::uint32_t>(var.id());
    return var.index() < by_column_.size() && by_column_[var.index()] == stamp && stamp != 0 &&
           !is_released(col_of(var));
  }
  /// Returns the column of a live variable. Throws UnknownVariable for any other.
  [[nodiscard]] Col live(Var var) const {
    if (!contains(var)) reject(var);
    return col_of(var);
  }
  [[nodiscard]] Cols live(const Vars& vars) const;

 private:
  // This follows the layout of Var::id.
  static Var stamped(std::uint32_t column, std::uint32_t stamp) noexcept {
    return std::bit_cast<Var>(std::uint64_t{column} << 32 | stamp);
  }
  Var take_from_pool(Stamps& stamps) noexcept {
    const Col col = pool_[taken_++];
    by_column_[index(col)] = stamps.next();
    return at(col);
  }
  void undo_reuse(Point target) noexcept;
  [[noreturn]] static void reject(Var var);

  SmallVector<std::uint32_t, 64> by_column_;  // A variable's stamp, or 0 for a free column.
  std::vector<bool> is_released_;             // May be shorter.
  std::vector<Col> pool_;
  std::uint32_t taken_ = 0;
  std::size_t pool_end_ = 0;  // Each column of the pool is below this.
};

}  // namespace clpq::detail
