#pragma once

#include <memory>

#include "../expr/linear.hpp"
#include "solver.hpp"

namespace clpq::detail {

/// The constraints that are not linear yet, and for each variable those that mention it.
class Waiting {
 public:
  using Id = std::uint32_t;

  struct Point {
    TrailPoint entries;
    std::size_t count = 0;

    friend bool operator==(const Point&, const Point&) = default;
  };
  struct Entry {
    std::shared_ptr<const Constraint> constraint;  // Null once it waits no longer.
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
      if (entries_[id].constraint) visit(id);
    });
  }

  void add(Constraint constraint, Tag tag) {
    const Id id = end();
    entries_.emplace_back().tag = tag;
    for (const Var var : variables(constraint.expr())) {
      watchers_.widen(std::size_t{var.index()} + 1);
      watchers_.add(col_of(var), id);
    }
    refill(id, std::move(constraint));
  }
  void remove(Id id) {
    CLPQ_ASSERT(entries_[id].constraint);
    entries_.edit(id).constraint = nullptr;
    --count_;
  }
  /// Puts a constraint in the place of a removed one. It may mention only variables that the
  /// removed one did.
  void refill(Id id, Constraint constraint) {
    entries_.edit(id).constraint = std::make_shared<const Constraint>(std::move(constraint));
    ++count_;
  }

  Point checkpoint() noexcept { return {entries_.checkpoint(), count_}; }
  [[nodiscard]] Point floor() const noexcept { return {entries_.floor()}; }
  void set_floor(const Point& floor) noexcept { entries_.set_floor(floor.entries); }
  void undo(const Point& target) noexcept {
    entries_.undo(target.entries);
    watchers_.truncate(end());
    count_ = target.count;
  }
  void rewind(const Point& target) {
    entries_.rewind(target.entries);
    count_ = target.count;
  }

  void check() const {
    entries_.check();
    watchers_.check();
    std::size_t count = 0;
    for (Id id = 0; id < end(); ++id) {
      if (!entries_[id].constraint) continue;
      ++count;
      ensure(!entries_[id].constraint->expr().is_linear(), "a waiting constraint is nonlinear");
    }
    ensure(count == count_, "the count of waiting constraints is right");
  }

 private:
  Trailed<Entry, 1> entries_;
  Occurrences watchers_;
  std::size_t count_ = 0;
};

}  // namespace clpq::detail
