#pragma once

#include <optional>

#include "small_system.hpp"
#include "solver.hpp"

namespace clpq::detail {

/// One small batch of rows, decided and projected by elimination alone.
///
/// Most stores that project makes get one tell and one dump, on a dozen rows. Setting up a tableau
/// would be most of their cost, so a store starts as a draft, and builds its Solver only when it is
/// asked for more. Whatever a draft cannot do within its sizes, it leaves to the Solver.
class Draft {
 public:
  static constexpr std::size_t max_width = 64;

  [[nodiscard]] bool empty() const noexcept { return rows_.empty(); }
  void reserve(std::size_t count) { rows_.reserve(count); }
  /// Adds a row without entries, of at most SmallSystem::max_rows. No sense is Sense::nonzero.
  SmallRow& add(Sense sense) {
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

  /// Whether the rows are consistent, if it can tell. When they are, their implied equalities have
  /// become equations, and the ground variables are known.
  [[nodiscard]] std::optional<bool> decide(Monitor& monitor);
  [[nodiscard]] Mask ground() const noexcept { return ground_; }
  [[nodiscard]] bool is_ground(Col col) const noexcept {
    return index(col) < max_width && (ground_ >> index(col) & 1) != 0;
  }
  /// Of a ground variable.
  [[nodiscard]] Rational value(Col col) const {
    const auto [constant, coefficient] = values_[index(col)];
    return {-constant, coefficient};
  }

  /// Fills an empty system with rows that have the same projection onto `targets`, which become its
  /// first columns; the cheap eliminations are done. False if that would need longer numbers.
  [[nodiscard]] bool reduce(std::span<const Col> targets, System& system, Monitor& monitor) const;
  void post_to(Solver& solver) const;

 private:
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
