#pragma once

#include <unordered_map>
#include <utility>
#include <vector>

#include "propagator.hpp"

namespace clpq::detail {

/// Finds the variables that a tell has made equal, and remembers which ones the host knows of.
///
/// Reported variables form classes, and a report joins two classes. So three variables that become
/// equal take two pairs, and no pair is reported twice.
class EqualPairs {
 public:
  using Pairs = std::vector<std::pair<Var, Var>>;

  [[nodiscard]] const Pairs& latest() const noexcept { return latest_; }

  /// Follows a change that began at `start`, while the store has `marks` marks.
  void find(Propagator& store, const Propagator::Point& start, std::uint32_t marks,
            Monitor& monitor);

  /// Returns to the state at the last of `marks` marks.
  void undo(std::uint32_t marks) noexcept;
  /// The same as a step forward, which undo can take back. There are `marks_now` marks.
  [[nodiscard]] EqualPairs rewound(std::uint32_t marks, std::uint32_t marks_now) const;
  /// Follows a collection, as Collected describes it.
  void forget(const Variables& variables, std::span<const std::uint32_t> kept_marks) noexcept;

 private:
  struct Move {
    Var var;
    Var old_class;
    std::uint32_t marks;
    bool is_first = false;  // The variable had no entry before.
  };

  [[nodiscard]] Var class_of(Var var) const noexcept;

  // A class has the name of its first member. A variable without an entry is its own class.
  std::unordered_map<Var, Var> classes_;
  std::vector<Move> moves_;
  Pairs latest_;
};

}  // namespace clpq::detail
