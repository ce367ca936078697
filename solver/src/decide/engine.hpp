#pragma once

#include <iosfwd>
#include <optional>

#include "../support/numbering.hpp"
#include "posted_rows.hpp"

namespace clpq::detail {

/// How an engine's work ended. It is unfinished if the engine reached its limit of work.
enum class Decision : std::uint8_t { consistent, inconsistent, unfinished };

/// What an engine reads and writes during one attempt.
struct Attempt {
  const PostedRows& posted;
  /// The variables for which the solver's user wants to learn when they become equal.
  const Numbering<Col>& observed;
  /// The engine appends each variable that it finds ground.
  Cols& grounded;
  /// The engine appends one of any two observed variables that become equal, and perhaps others.
  Cols& touched;
  Monitor& monitor;
  /// The engine may give up once Monitor::work has passed this.
  std::uint64_t work_limit;
  /// The engine adds the work that any engine would have had, which does not become its debt.
  std::uint64_t& unavoidable;
};

/// Decides some of a LinearSolver's rows. There are two engines, TableauEngine and SparseEngine.
///
/// An engine is a cache: it holds the rows that were loaded into it, in any order, and what follows
/// from them. The solver can load the same rows into the other engine at any time.
///
/// Each attempt opens a level, which saves the engine's state. The level's ceiling is the number of
/// posted rows that this state needs. If rows 0, 1 and 7 are loaded, the ceiling is 8. To undo to 5
/// rows, the engine abandons levels until its ceiling is at most 5. That may unload row 1 too, and
/// the solver then loads it again.
class Engine {
 public:
  virtual ~Engine() = default;

  [[nodiscard]] bool has(RowId row) const noexcept { return loaded_.contains(row); }

  void open_level() {
    levels_.reserve(levels_.size() + 1);
    save_state();
    levels_.emplace_back(loaded_.size(), ceiling_);
  }
  /// Closes the top level, and keeps what was done in it.
  void merge_level() noexcept {
    drop_saved_state();
    levels_.pop_back();
  }
  /// Closes the top level, and returns to its state. Returns the first row that this unloads.
  RowId abandon_level() noexcept {
    const auto [loaded, ceiling] = levels_.back();
    levels_.pop_back();
    RowId first = RowId::none;
    for (const RowId row : loaded_.keys().subspan(loaded)) first = std::min(first, row);
    loaded_.truncate(loaded);
    ceiling_ = ceiling;
    if (restore_state()) return first;
    loaded_.clear();
    levels_.clear();
    ceiling_ = 0;
    return row_at(0);
  }
  /// Unloads at least the rows from position `rows` on. Returns the first row that it unloads.
  RowId retreat(std::uint32_t rows) noexcept {
    RowId first = RowId::none;
    while (ceiling_ > rows) first = std::min(first, abandon_level());
    return first;
  }
  /// Merges the levels that no retreat to `rows` or fewer can use.
  void set_floor(std::uint32_t rows) noexcept {
    while (!levels_.empty() && levels_.back().ceiling > rows) merge_level();
  }

  // The next three calls need an open level. Unless they return Decision::consistent, that level
  // must be abandoned before the next is opened.

  /// Adds rows, which ascend and are not constant, and finds every equality that they imply.
  [[nodiscard]] Decision load(std::span<const RowId> rows, const Attempt& attempt) {
    for (const RowId row : rows) loaded_.add(row);
    if (!rows.empty()) ceiling_ = std::max(ceiling_, index(rows.back()) + 1);
    return decide(rows, attempt);
  }
  /// Moves the point to where the form of `objective` is least, and sets `least` to that infimum,
  /// or to nothing if there is none.
  [[nodiscard]] virtual Decision minimize(const Row& objective, std::optional<Rational>& least,
                                          const Attempt& attempt) = 0;
  /// Moves `cols` to a vertex, at which the objectives of the latest question are still least.
  [[nodiscard]] virtual Decision move_to_vertex(std::span<const Col> cols,
                                                const Attempt& attempt) = 0;

  /// The value at the engine's point, which is a solution or a limit of solutions.
  [[nodiscard]] virtual Rational value(Col col) const = 0;
  /// The same for equal variables that were observed before the latest load.
  [[nodiscard]] virtual std::size_t fingerprint(Col col) const = 0;
  /// What a loaded row says now: Sense::zero if it has become an implied equality, and nothing if
  /// the other rows are known to imply it.
  [[nodiscard]] virtual std::optional<Sense> present_sense(const PostedRows& posted,
                                                           RowId row) const = 0;

  /// Follows an inconsistent load, and appends rows that are inconsistent together.
  virtual void trace_conflict(const PostedRows& posted, RowIds& rows, Monitor& monitor) = 0;
  /// Appends rows that imply the value of `col`. Returns false if the loaded rows do not.
  [[nodiscard]] virtual bool trace_ground(const PostedRows& posted, Col col, RowIds& rows,
                                          Monitor& monitor) = 0;

  virtual void check(const PostedRows& posted) const = 0;
  /// Writes the state for a debugger.
  virtual void print(std::ostream& out) const = 0;

 protected:
  Engine() = default;
  Engine(const Engine&) = default;
  Engine& operator=(const Engine&) = default;

  /// Numbers the loaded rows, in the order of loading.
  [[nodiscard]] const Numbering<RowId>& loaded() const noexcept { return loaded_; }

 private:
  struct Level {
    std::uint32_t loaded;
    std::uint32_t ceiling;
  };

  virtual Decision decide(std::span<const RowId> rows, const Attempt& attempt) = 0;
  virtual void save_state() = 0;
  virtual void drop_saved_state() noexcept = 0;
  /// Returns false if an exception has damaged the saved state. The engine is then empty.
  virtual bool restore_state() noexcept = 0;

  Numbering<RowId> loaded_;
  SmallVector<Level, 8> levels_;
  std::uint32_t ceiling_ = 0;
};

}  // namespace clpq::detail
