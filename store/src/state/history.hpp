#pragma once

#include "propagator.hpp"

namespace clpq::detail {

/// A store's marks, oldest first, and the residuations that were made after them. A mark's depth
/// is its position.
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
    std::uint32_t depth;
    std::uint32_t stamp;
  };

  /// Marks of one state are one mark, so that a loop of mark, tell and undo leaves nothing behind.
  Key mark(const Propagator::Point& constraints, std::size_t orderings, Stamps& stamps) {
    const State now{constraints, orderings, residuations_.size()};
    if (marks_.empty() || marks_.back().state != now) marks_.emplace_back(now, stamps.next());
    return {static_cast<std::uint32_t>(marks_.size() - 1), marks_.back().stamp};
  }
  /// After this, the next mark or note_residuation cannot run out of memory.
  void reserve() {
    marks_.reserve(marks_.size() + 1);
    residuations_.reserve(residuations_.size() + 1);
  }
  /// Forgets all that came after the mark, and returns the mark's state. Throws StaleMark.
  const State& return_to(Key key) {
    marks_.truncate(depth_of(key) + 1);
    residuations_.truncate(marks_.back().state.residuations);
    return marks_.back().state;
  }
  [[nodiscard]] const State& operator[](std::size_t depth) const noexcept {
    return marks_[depth].state;
  }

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
               marks_, {}, [](const Marked& each) { return each.state.constraints.variables; }),
           "a later mark has at least the variables of an earlier one");
    for (const std::size_t depth : residuations_)
      ensure(depth < marks_.size(), "a residuation goes back to a live mark");
  }

 private:
  struct Marked {
    State state;
    std::uint32_t stamp;
  };

  [[nodiscard]] std::size_t depth_of(Key key) const {
    if (key.depth >= marks_.size() || marks_[key.depth].stamp != key.stamp) {
      throw StaleMark("the mark was undone, or is not of this store");
    }
    return key.depth;
  }

  SmallVector<Marked, 1> marks_;
  SmallVector<std::size_t, 1> residuations_;  // The depth that each one went back to.
};

}  // namespace clpq::detail
