#pragma once

#include "../../policy/policy.hpp"
#include "../../support/arena.hpp"
#include "short_rows.hpp"

namespace clpq::detail {

/// Gaussian and Fourier-Motzkin elimination on ShortRows, of any width. It gives up when a number
/// grows too long, or when its work is no longer in proportion to the given rows.
class ShortElimination {
 public:
  enum class Stop : std::uint8_t { no, contradiction, gave_up };

  /// A row that was given or derived.
  struct LinkedRow {
    Cell* cells;
    std::uint32_t length;
    Sense sense;
    bool is_given;  ///< Whether its cells are those of a given row, and so must not change.
    std::array<LinkedRow*, 2> parents;  ///< The inequalities of which it is a positive combination.
    LinkedRow* next;                    ///< In the list that holds it.
    const Cell* listed;                 ///< Its term in the column whose list that is.

    /// Sets all but the members that a list uses. A row without parents is a given one.
    void assign(Cell* first, std::uint32_t count, Sense kind,
                std::array<LinkedRow*, 2> from) noexcept {
      cells = first;
      length = count;
      sense = kind;
      is_given = from[0] == nullptr;
      parents = from;
    }
    [[nodiscard]] std::span<const Cell> entries() const noexcept { return {cells, length}; }
    [[nodiscard]] std::int32_t constant() const noexcept { return cells[length].coefficient; }
  };

  /// All of the `width` columns but `targets` are hidden. The rows must outlive this.
  ShortElimination(ShortRows& rows, std::size_t width, std::span<const Col> targets,
                   Monitor& monitor);

  /// Whether elimination has stopped early, and why. The results are then of no use.
  [[nodiscard]] Stop stop() const noexcept { return stop_; }
  /// The first in the list of the rows that are left. Each has an entry.
  [[nodiscard]] const LinkedRow* left() const noexcept { return left_; }
  /// The equations that were solved, each for its listed term. None has the variable of another.
  /// If there are targets, an equation with a hidden variable of its own is left out.
  [[nodiscard]] std::span<LinkedRow* const> definitions() const noexcept { return definitions_; }

  /// Solves each equation for a hidden variable, and substitutes that into the other rows. This
  /// comes first.
  void use_equations();
  /// Eliminates hidden variables for as long as that adds at most `extra_rows` rows in all. Returns
  /// whether all are gone.
  bool eliminate(std::size_t extra_rows);
  /// Keeps only the inequalities that seem to stand in the way of an inner point, and eliminates
  /// those exactly. Returns true if it has proved that there is an inner point instead.
  bool seek_inner_point();
  /// Turns into equations the given inequalities that have added up to 0 >= 0. Returns whether
  /// there were any.
  bool tighten_implied();

 private:
  static constexpr std::uint32_t undefined = UINT32_MAX;

  struct Column {
    LinkedRow* list;  // The rows in which this is the last hidden variable still to come.
    std::uint32_t definition;
    std::uint32_t uses;  // The given rows that mention it, or `undefined` for a target.

    [[nodiscard]] bool is_hidden() const noexcept { return uses != undefined; }
  };
  struct Sweep {
    std::size_t most_growth = 0;  // Of one step.
    std::size_t extra_rows = 0;
    std::size_t least_refused = SIZE_MAX;
    bool has_changed_refused = false;
  };

  void spend(std::size_t work);
  void poll();
  LinkedRow* combine(LinkedRow& target, LinkedRow& source);
  LinkedRow* cut_off_last(LinkedRow& row, LinkedRow& bound);
  void test_constant(LinkedRow& row);
  void make_equation(LinkedRow& row) noexcept;
  LinkedRow* replace(LinkedRow& earlier, LinkedRow& later) noexcept;
  LinkedRow* substitute(LinkedRow* row);
  void define(LinkedRow* equation);
  void enlist(LinkedRow& row, const Cell* end) noexcept;
  void step(Col col, Sweep& sweep);
  bool drop_parallel();

  ShortRows& rows_;
  Monitor& monitor_;
  std::int64_t work_left_;
  std::int64_t work_to_poll_;
  bool has_targets_;
  Stop stop_ = Stop::no;
  Arena<LinkedRow, 128> linked_rows_;
  Arena<Cell, 512> cells_;
  Arena<Column, 64> column_room_;
  std::span<Column> columns_;
  std::span<LinkedRow> given_;
  LinkedRow* left_ = nullptr;
  LinkedRow* zero_sums_ = nullptr;
  SmallVector<LinkedRow*, 32> definitions_;
};

}  // namespace clpq::detail
