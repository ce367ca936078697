// Simplex: saving and restoring states, and reusing the slacks of rows that were undone.

#include "simplex.hpp"

namespace clpq::detail {

void Simplex::open_level() {
  drop_idle_rows();
  levels_.reserve(levels_.size() + 1);
  levels_.emplace_back(bounds_.checkpoint(), tableau_.floor(),
                       static_cast<std::uint32_t>(equalities_.size()));
  rewritten_.clear();
}

// The point must satisfy the bounds that held when the top level was opened.
void Simplex::save_rows() noexcept {
  if (!levels_.empty() && !std::exchange(levels_.back().has_saved_rows, true))
    tableau_.checkpoint();
}

void Simplex::merge_level() noexcept {
  const Level level = levels_.back();
  levels_.pop_back();
  bounds_.set_floor(levels_.empty() ? TrailPoint() : levels_.back().bounds);
  if (level.has_saved_rows &&
      (levels_.empty() || std::exchange(levels_.back().has_saved_rows, true))) {
    tableau_.set_floor(level.outer_floor);
  }
}

bool Simplex::abandon_level() noexcept {
  const Level level = levels_.back();
  levels_.pop_back();
  if (level.has_saved_rows) {
    tableau_.undo(tableau_.floor());
    tableau_.set_floor(level.outer_floor);
  }
  bounds_.undo(level.bounds, [&](std::size_t i, const Bounds& /*now*/, const Bounds& then) {
    if (then.owner == none && i < tableau_.size()) note_idle(col_at(i));
  });
  // The bounds had this many before, so they need no new memory.
  while (bounds_.size() < tableau_.size()) bounds_.emplace_back();
  bounds_.set_floor(levels_.empty() ? TrailPoint() : levels_.back().bounds);
  equalities_.truncate(level.equalities);
  displaced_.clear();
  unchecked_.clear();
  tableau_.clear_changed();
  return !tableau_.is_torn();
}

void Simplex::note_idle(Col col) noexcept {
  if (!std::exchange(is_listed_idle_[index(col)], true)) idle_.push_back(col);
}

// No row mentions a basic slack, so dropping its row changes nothing for the other variables.
void Simplex::drop_idle_rows() {
  while (idle_with_rows_ < idle_.size()) {
    const Col col = idle_[idle_with_rows_];
    if (index(col) < tableau_.size() && is_idle(col) && tableau_.column(col).size() == 0) {
      tableau_.erase(col);
      ++idle_with_rows_;
    } else {
      is_listed_idle_[index(col)] = false;
      idle_[idle_with_rows_] = idle_.back();
      idle_.pop_back();
    }
  }
}

// Returns a nonbasic variable with the value 0 that has no bounds and is in no row.
Col Simplex::unused_variable() {
  drop_idle_rows();
  while (!idle_.empty()) {
    const Col col = idle_.back();
    // An undo may have brought the variable back into use, or removed it.
    const bool is_unused =
        index(col) < tableau_.size() && is_idle(col) && tableau_.column(col).size() == 0;
    if (is_unused && (tableau_[col].basic || tableau_[col].value.sign() != 0)) tableau_.erase(col);
    is_listed_idle_[index(col)] = false;
    idle_.pop_back();
    --idle_with_rows_;
    if (is_unused) return col;
  }
  const std::size_t size = tableau_.size() + 1;
  bounds_.reserve(size);
  idle_.reserve(size);
  if (is_listed_idle_.size() < size) is_listed_idle_.push_back(false);
  const Col col = tableau_.add_variable();
  bounds_.emplace_back();
  return col;
}

}  // namespace clpq::detail
