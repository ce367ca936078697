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

/// A store's live variables. A variable's index is its column in the solver; the solver's other
/// columns are slacks.
class Variables {
 public:
  /// One more than the last variable's index.
  [[nodiscard]] std::size_t end() const noexcept { return by_column_.size(); }
  Var add(Solver& solver, Stamps& stamps) {
    const std::size_t needed = solver.width() + 1;
    by_column_.reserve(needed);
    return name(solver.add_variable(), stamps);
  }
  Vars add(std::size_t count, Solver& solver, Stamps& stamps);
  /// Forgets the variables from index `end` on.
  void truncate(std::size_t end) noexcept { by_column_.truncate(end); }

  /// False for a slack.
  [[nodiscard]] bool is_variable(Col col) const noexcept {
    return index(col) < by_column_.size() && by_column_[index(col)] != 0;
  }
  [[nodiscard]] Var at(Col col) const noexcept {
    CLPQ_ASSERT(is_variable(col));
    return stamped(index(col), by_column_[index(col)]);
  }
  [[nodiscard]] bool contains(Var var) const noexcept {
    const auto stamp = static_cast<std::uint32_t>(var.id());
    return var.index() < by_column_.size() && by_column_[var.index()] == stamp && stamp != 0;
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
  // by_column_ must have room for `col`.
  Var name(Col col, Stamps& stamps) {
    if (by_column_.size() < index(col)) by_column_.resize(index(col));
    by_column_.push_back(stamps.next());
    return at(col);
  }
  [[noreturn]] static void reject(Var var);

  SmallVector<std::uint32_t, 64> by_column_;  // A variable's stamp, or 0 for a slack.
};

}  // namespace clpq::detail
