#pragma once

#include "occurrences.hpp"
#include "simplex.hpp"
#include "trial.hpp"

namespace clpq::detail {

/// Decides linear constraints incrementally, and remembers them as they were posted.
///
/// The Simplex decides. The posted rows keep the sparsity and the structure that pivoting
/// destroys, so projection starts from them.
class Solver {
 public:
  struct Point {
    Simplex::Point simplex;
    TrailPoint standings;

    friend bool operator==(const Point&, const Point&) = default;
  };

  /// A number of the caller's, kept with a row.
  enum class Tag : std::uint32_t {};

  class Walk;

  [[nodiscard]] std::size_t width() const noexcept { return simplex_.tableau().size(); }
  [[nodiscard]] bool is_ground(Col col) const noexcept {
    return simplex_.tableau()[col].is_ground();
  }
  /// The value at the current point, without its infinitesimal part.
  [[nodiscard]] Rational value(Col col) const {
    const Value& value = simplex_.tableau()[col].value;
    return is_ground(col) ? Word::fraction(value.real, value.denominator) : value.real_part();
  }
  /// Puts the values of ground variables in their place.
  void replace_ground(Row& row) const;
  /// True only if no row is strict or a disequation.
  [[nodiscard]] bool is_closed() const noexcept { return first_open_ >= posted_.size(); }
  Simplex& simplex() noexcept { return simplex_; }
  void reserve(std::size_t variables, std::size_t rows) {
    simplex_.reserve(variables + rows);
    posted_.reserve(rows);
    standings_.reserve(rows);
  }
  Col add_variable() { return simplex_.add_variable(); }

  /// Queues a normalised row for settle().
  void post(Row row, Tag tag = {}) { post(row.sense, tag) = std::move(row); }
  /// The same for a row whose form the caller then fills in.
  Row& post(Sense sense, Tag tag);
  /// Decides what was posted. After false, or an exception, only undo is meaningful.
  [[nodiscard]] bool settle(Monitor& monitor);
  [[nodiscard]] bool tell(Row row, Monitor& monitor) {
    post(std::move(row));
    return settle(monitor);
  }
  /// Whether tell would succeed.
  [[nodiscard]] bool admits(Row row, Monitor& monitor);
  /// Fills a new solver with the columns and rows of `system`, and settles it.
  [[nodiscard]] bool load(const System& system, Monitor& monitor);

  /// Calls visit(row, tag) for the rows posted since `start` that were not rewound.
  template <class Visitor>
  void for_each_since(const Point& start, Visitor visit) const {
    for (std::size_t i = start.standings.size; i < posted_.size(); ++i) {
      if (standings_[i].status != Status::withdrawn) visit(posted_[i].row, posted_[i].tag);
    }
  }

  [[nodiscard]] Point point() const noexcept { return {simplex_.point(), standings_.point()}; }
  [[nodiscard]] Point floor() const noexcept { return {simplex_.floor(), standings_.floor()}; }
  /// As for Trailed, of a settled solver.
  void set_floor(const Point& floor) noexcept;
  void undo(const Point& target) noexcept;
  void rewind(const Point& target, Rows& lost_values);

 private:
  enum class Status : std::uint8_t { withdrawn, entailed, active };
  struct Standing {
    Status status = Status::withdrawn;
    Col carrier{};
  };
  struct Posted {
    Row row;
    Tag tag{};
    std::uint64_t visited = 0;
  };
  struct Visit {
    std::uint64_t walk = 0;
    Col local{};
  };

  [[nodiscard]] bool enter(std::size_t position, Monitor& monitor);
  void link_rows();

  Simplex simplex_;
  SmallVector<Posted, 32> posted_;
  Trailed<Standing> standings_;  // One for each settled row.

  std::size_t first_open_ = SIZE_MAX;  // The first posted row that is strict or a disequation.

  // For walks. The first `linked_` rows are in the lists.
  Occurrences occurrences_;
  std::size_t linked_ = 0;
  SmallVector<Visit, 64> visits_;
  std::uint64_t walks_ = 0;
};

/// Gathers the part of a solver that is connected to some variables, in time proportional to that
/// part. Ground variables connect nothing. A solver has one walk at a time, and must not change
/// during it.
class Solver::Walk {
 public:
  explicit Walk(Solver& solver);

  /// The column that `col` has in the system; columns are given out in the order of first visit.
  Col visit(Col col);
  /// Adds the rows of all visited variables, and visits theirs. Ground variables are replaced by
  /// their values, and implied equalities appear as equations. A ground variable that was visited
  /// gets an equation.
  void extend(Monitor& monitor);

  System& system() noexcept { return system_; }
  /// For each column of the system, the solver's.
  [[nodiscard]] const Cols& origins() const noexcept { return origins_; }

 private:
  void add_row(const Row& row, const Standing& standing);

  Solver* solver_;
  System system_;
  Cols origins_;
  std::size_t extended_ = 0;
};

}  // namespace clpq::detail
