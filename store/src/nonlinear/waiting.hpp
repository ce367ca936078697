#pragma once

#include <memory>

#include "../expr/linear.hpp"
#include "one_unknown.hpp"

namespace clpq::detail {

/// A nonlinear constraint, in the normal form that it had when it was last woken.
///
/// It must be woken when a watched variable becomes ground, or equal to another of its variables. A
/// short constraint watches all. A long one watches only enough to stay undecided, so that
/// grounding its variables one by one does not expand it each time.
struct Residual {
  explicit Residual(Constraint normal, std::optional<Solutions> known = {});

  /// Watches fewer variables, if the constraint is long.
  void narrow_watch(const Monitor& monitor);
  /// Returns the constraint in the normal form that it has now.
  [[nodiscard]] Constraint present_form(Solver& solver, Monitor& monitor) const;

  Constraint constraint;
  Vars vars;     ///< Ascending.
  Vars watched;  ///< Ascending.
  /// For an equation in one unknown that could be solved.
  std::optional<Solutions> solutions;
};

/// The constraints that are not linear yet, and for each variable those that mention it.
class Waiting {
 public:
  using Id = std::uint32_t;

  struct Point {
    TrailPoint entries;
    std::uint32_t count = 0;
    std::uint32_t solved_count = 0;
    std::uint32_t solved_log = 0;

    friend bool operator==(const Point&, const Point&) = default;
  };
  struct Entry {
    std::shared_ptr<const Residual> residual;  // Null once it waits no longer.
    Tag tag{};
  };

  [[nodiscard]] bool any() const noexcept { return count_ != 0; }
  /// One past the last Id.
  [[nodiscard]] Id end() const noexcept { return static_cast<Id>(entries_.size()); }
  const Entry& operator[](Id id) const noexcept { return entries_[id]; }
  /// Calls visit(id) for the constraints that wait and mention `col`, or did when they were added.
  template <class Visit>
  void for_each_on(Col col, Visit visit) const {
    watchers_.for_each(col, [&](Id id) {
      if (entries_[id].residual) visit(id);
    });
  }
  /// The number of waiting constraints whose solutions are known.
  [[nodiscard]] std::size_t solved_count() const noexcept { return solved_count_; }
  /// Includes those constraints.
  [[nodiscard]] std::span<const Id> ever_solved() const noexcept { return solved_log_; }

  /// The places that have changed or were added since the checkpoint `start`, in ascending order.
  [[nodiscard]] std::vector<Id> changed_since(const Point& start) const;

  void add(Residual residual, Tag tag);
  void remove(Id id);
  /// Puts a constraint in the place of a removed one. It may mention only variables that the
  /// removed one did.
  void refill(Id id, Residual residual, Tag tag);

  [[nodiscard]] Point point() const noexcept {
    return {entries_.point(), count_, solved_count_,
            static_cast<std::uint32_t>(solved_log_.size())};
  }
  Point checkpoint() noexcept {
    entries_.checkpoint();
    return point();
  }
  [[nodiscard]] Point floor() const noexcept { return {entries_.floor()}; }
  void set_floor(const Point& floor) noexcept { entries_.set_floor(floor.entries); }
  void undo(const Point& target) noexcept {
    entries_.undo(target.entries);
    watchers_.truncate(end());
    solved_log_.truncate(target.solved_log);
    restore_counts(target);
  }
  void rewind(const Point& target) {
    entries_.rewind(target.entries);
    restore_counts(target);
  }

  void check(const Solver& solver) const;

 private:
  void restore_counts(const Point& target) noexcept {
    count_ = target.count;
    solved_count_ = target.solved_count;
  }

  Trailed<Entry, 1> entries_;
  Occurrences watchers_;
  SmallVector<Id, 1> solved_log_;
  std::uint32_t count_ = 0;
  std::uint32_t solved_count_ = 0;
};

}  // namespace clpq::detail
