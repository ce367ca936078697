#pragma once

#include "propagator.hpp"

namespace clpq::detail {

/// A store's marks, oldest first, and the residuations that were made after them. A mark's depth
/// is its position. A collection changes depths, so a Mark names a slot, which holds the depth.
class History {
 public:
  /// What undo must restore.
  struct State {
    Propagator::Point constraints;
    std::size_t orderings = 0;
    std::size_t residuations = 0;

    friend bool operator==(const State&, const State&) = default;
  };
  /// What a Mark holds.
  struct Key {
    std::uint32_t slot;
    std::uint32_t stamp;
  };

  /// Marks of one state are one mark, so that a loop of mark, tell and undo leaves nothing behind.
  Key mark(const Propagator::Point& constraints, std::size_t orderings, Stamps& stamps) {
    const State now{constraints, orderings, residuations_.size()};
    if (marks_.empty() || marks_.back().state != now) {
      marks_.emplace_back(now, 0U, 0U);
      ++released_;
    }
    Marked& last = marks_.back();
    if (last.holders++ == 0) {
      last.stamp = stamps.next();
      --released_;
    }
    return {image(slots_, marks_.size() - 1), last.stamp};
  }
  /// Takes back one call of mark. Throws StaleMark.
  void release(Key key) {
    if (--marks_[depth_of(key)].holders == 0) ++released_;
  }
  /// The number of marks that nobody holds.
  [[nodiscard]] std::size_t released() const noexcept { return released_; }

  /// After this, the next mark or note_residuation cannot run out of memory.
  void reserve() {
    marks_.reserve(marks_.size() + 1);
    residuations_.reserve(residuations_.size() + 1);
  }
  /// Forgets all that came after the mark, and returns the mark's state. Throws StaleMark.
  const State& return_to(Key key) {
    for (const std::size_t depth = depth_of(key); size() > depth + 1; marks_.pop_back()) {
      if (!is_held(size() - 1)) --released_;
    }
    residuations_.truncate(marks_.back().state.residuations);
    return marks_.back().state;
  }
  [[nodiscard]] const State& operator[](std::size_t depth) const noexcept {
    return marks_[depth].state;
  }

  [[nodiscard]] std::size_t size() const noexcept { return marks_.size(); }
  [[nodiscard]] bool is_held(std::size_t depth) const noexcept {
    return marks_[depth].holders != 0;
  }

  /// Returns how many marks a collection must leave as they are, with all that came before them. If
  /// that is more than size(), the caller must add a mark first. Two things must come before the
  /// last of them, because a collection cannot tell them again: each Derivation up to the cause
  /// `last_derivation`, and each residuation that took out the constraints of a mark that stays.
  [[nodiscard]] std::size_t frozen(std::size_t last_derivation) const noexcept;
  /// Drops the released marks from depth `frozen` on, and gives `points` to the others.
  void keep_held(std::size_t frozen, std::span<const Propagator::Point> points);

  /// A constraint's tag holds the number of marks that existed when it was told.
  [[nodiscard]] Tag current_tag() const noexcept {
    return {static_cast<std::uint32_t>(marks_.size())};
  }
  /// The least tag of a constraint that was told after the mark at `depth`.
  [[nodiscard]] static Tag first_tag_after(std::size_t depth) noexcept {
    return {static_cast<std::uint32_t>(depth + 1)};
  }

  /// Returns the depth to which residuating at `key` must rewind. That is the mark's own, unless a
  /// later residuation took out constraints that the mark's state still holds. Throws StaleMark.
  [[nodiscard]] std::size_t residuation_depth(Key key) const {
    std::size_t depth = depth_of(key);
    for (std::size_t i = marks_[depth].state.residuations; i < residuations_.size(); ++i) {
      depth = std::min(depth, residuations_[i]);
    }
    return depth;
  }
  void note_residuation(std::size_t depth) { residuations_.push_back(depth); }

  void check() const {
    ensure(std::ranges::is_sorted(
               marks_, {}, [](const Marked& each) { return each.state.constraints.variables.end; }),
           "a later mark has at least the variables of an earlier one");
    for (const std::size_t depth : residuations_)
      ensure(depth < marks_.size(), "a residuation goes back to a live mark");
  }

 private:
  struct Marked {
    State state;
    std::uint32_t stamp;
    std::uint64_t holders;  // The calls of mark that were not released.
  };

  static std::uint32_t image(const std::vector<std::uint32_t>& permutation,
                             std::size_t i) noexcept {
    return i < permutation.size() ? permutation[i] : static_cast<std::uint32_t>(i);
  }
  [[nodiscard]] std::size_t depth_of(Key key) const {
    const std::size_t depth = image(depths_, key.slot);
    if (depth >= marks_.size() || marks_[depth].stamp != key.stamp || !is_held(depth))
      throw StaleMark("the mark was undone or released, or is not of this store");
    return depth;
  }

  SmallVector<Marked, 1> marks_;
  SmallVector<std::size_t, 1> residuations_;  // The depth that each one went back to.
  std::size_t released_ = 0;
  // These two are inverse permutations, and map each number past their end to itself.
  std::vector<std::uint32_t> slots_;   // By depth.
  std::vector<std::uint32_t> depths_;  // By slot.
};

}  // namespace clpq::detail
