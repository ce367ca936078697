#pragma once

#include <clpq/detail/small_vector.hpp>

#include "check.hpp"

namespace clpq::detail {

/// A state of a Trailed vector.
struct TrailPoint {
  std::uint32_t size = 0;
  std::uint32_t saved = 0;

  friend bool operator==(TrailPoint, TrailPoint) = default;
};

/// A vector that can return to earlier states.
///
/// The trail is a log of old values, and the floor is the latest state to which undo may return. An
/// element that existed at the floor is saved on the trail before its first change since then.
/// Later changes save nothing, so the trail grows by one value for each element that changes
/// between two floors.
template <class T, std::uint32_t N = 32>
class Trailed {
 public:
  [[nodiscard]] std::size_t size() const noexcept { return slots_.size(); }
  const T& operator[](std::size_t i) const noexcept { return slots_[i].value; }
  void reserve(std::size_t count) { slots_.reserve(count); }
  T& emplace_back() { return slots_.emplace_back().value; }
  /// Removes the last element, which must have been added since the floor.
  void pop_back() noexcept {
    CLPQ_ASSERT(size() > floor_.size);
    slots_.pop_back();
  }

  /// After this, the next replace cannot run out of memory.
  void prepare_change() { trail_.reserve(trail_.size() + 1); }
  T& edit(std::size_t i) {
    if (must_save(i)) save(i, slots_[i].value);
    return slots_[i].value;
  }
  void replace(std::size_t i, T&& value) {
    if (must_save(i)) save(i, std::move(slots_[i].value));
    slots_[i].value = std::move(value);
  }

  [[nodiscard]] TrailPoint point() const noexcept {
    return {static_cast<std::uint32_t>(slots_.size()), static_cast<std::uint32_t>(trail_.size())};
  }
  [[nodiscard]] TrailPoint floor() const noexcept { return floor_; }
  /// Makes the present state the floor, so that undo can return to it, and returns it.
  TrailPoint checkpoint() noexcept { return floor_ = point(); }
  /// Moves the floor back to an earlier floor, and keeps the changes since. This frees the old
  /// values that only the states in between would need.
  void set_floor(TrailPoint floor) noexcept {
    const std::uint32_t first = std::max(floor_.saved, floor.saved);
    floor_ = floor;
    std::uint32_t kept = std::min(first, point().saved);
    for (std::size_t position = kept; position < trail_.size(); ++position) {
      Saved& saved = trail_[position];
      slots_[saved.index].saved_at = saved.previous;
      if (!must_save(saved.index)) continue;
      slots_[saved.index].saved_at = kept + 1;
      trail_[kept++] = std::move(saved);
    }
    trail_.truncate(kept);
  }

  /// Returns to `target`, which becomes the floor. Calls changing(i, now, then) before it restores
  /// or removes element i. For a removed element, `then` is a default T.
  template <class Changing>
  void undo(TrailPoint target, Changing changing) noexcept {
    CLPQ_ASSERT(target.size <= slots_.size() && target.saved <= trail_.size());
    for (; trail_.size() > target.saved; trail_.pop_back()) {
      Saved& saved = trail_.back();
      if (!is_first_since(saved, target)) continue;
      Slot& slot = slots_[saved.index];
      changing(saved.index, slot.value, saved.value);
      slot.value = std::move(saved.value);
      slot.saved_at = saved.previous;
    }
    for (const T gone{}; slots_.size() > target.size; slots_.pop_back()) {
      changing(slots_.size() - 1, slots_.back().value, gone);
    }
    floor_ = target;
  }
  void undo(TrailPoint target) noexcept {
    undo(target, [](std::size_t, const T&, const T&) {});
  }

  /// Calls restore(i, then) with the value at `target` of each element that changed since, and
  /// with a default T for each that was added. `restore` may replace the element.
  template <class Restore>
  void for_each_change(TrailPoint target, Restore restore) {
    const std::size_t end = trail_.size();
    for (std::size_t position = target.saved; position < end; ++position) {
      const Saved& saved = trail_[position];
      if (is_first_since(saved, target)) restore(std::size_t{saved.index}, T(saved.value));
    }
    for (std::size_t i = target.size; i < size(); ++i) restore(i, T());
  }
  /// Calls visit(i) for each element that has changed or was added since the floor `start`.
  template <class Visit>
  void for_each_touched(TrailPoint start, Visit visit) const {
    for (std::size_t at = start.saved; at < trail_.size(); ++at) visit(trail_[at].index);
    for (std::size_t i = start.size; i < size(); ++i) visit(i);
  }
  /// Gives every element its value at `target`. Unlike undo, this is a new change, which a later
  /// undo can take back.
  void rewind(TrailPoint target) {
    for_each_change(target, [this](std::size_t i, T&& then) { replace(i, std::move(then)); });
  }

  void check() const {
    ensure(floor_.size <= slots_.size() && floor_.saved <= trail_.size(),
           "the floor is a past state");
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      const std::size_t at = slots_[i].saved_at;
      ensure(at == 0 || (at <= trail_.size() && trail_[at - 1].index == i),
             "an element points to its own latest saved value");
    }
  }

 private:
  friend struct Tamper;
  struct Slot {
    T value;
    std::uint32_t saved_at = 0;  // The trail's length just after the latest save.
  };
  struct Saved {
    T value;
    std::uint32_t index;
    std::uint32_t previous;  // The slot's saved_at before.
  };

  [[nodiscard]] bool must_save(std::size_t i) const noexcept {
    return i < floor_.size && slots_[i].saved_at <= floor_.saved;
  }
  static bool is_first_since(const Saved& saved, TrailPoint target) noexcept {
    return saved.index < target.size && saved.previous <= target.saved;
  }
  template <class Value>
  void save(std::size_t i, Value&& value) {
    trail_.emplace_back(std::forward<Value>(value), static_cast<std::uint32_t>(i),
                        slots_[i].saved_at);
    slots_[i].saved_at = static_cast<std::uint32_t>(trail_.size());
  }

  SmallVector<Slot, N> slots_;
  SmallVector<Saved, N> trail_;
  TrailPoint floor_;
};

}  // namespace clpq::detail
