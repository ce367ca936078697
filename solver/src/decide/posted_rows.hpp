#pragma once

#include "../linear/occurrences.hpp"
#include "point.hpp"

namespace clpq::detail {

/// The rows of a LinearSolver, as they were posted. A row is queued until seal() is called.
class PostedRows {
 public:
  [[nodiscard]] std::size_t size() const noexcept { return rows_.size(); }
  /// The number of rows that are not queued.
  [[nodiscard]] std::size_t sealed() const noexcept { return states_.size(); }
  const Row& operator[](RowId row) const noexcept { return rows_[index(row)].row; }
  [[nodiscard]] Tag tag(RowId row) const noexcept { return rows_[index(row)].tag; }
  [[nodiscard]] bool is_withdrawn(RowId row) const noexcept { return !states_[index(row)].is_live; }
  /// True only if no row is strict or a disequation.
  [[nodiscard]] bool is_closed() const noexcept { return first_open_ >= rows_.size(); }

  void reserve(std::size_t count) {
    rows_.reserve(count);
    states_.reserve(count);
  }
  /// Queues a row without entries, whose form the caller then fills in.
  Row& post(Sense sense, Tag tag) {
    if (sense == Sense::positive || sense == Sense::nonzero)
      first_open_ = std::min(first_open_, rows_.size());
    Posted& posted = rows_.emplace_back();
    posted.tag = tag;
    posted.row.sense = sense;
    return posted.row;
  }
  void seal() {
    while (sealed() < size()) states_.emplace_back().is_live = true;
  }

  /// Lists the rows that mention each of `width` columns. The lists are built on demand, since most
  /// small stores never need them.
  const Occurrences& occurrences(std::size_t width) {
    occurrences_.widen(width);
    occurrences_.truncate(listed_);  // In case memory ran out within a row.
    for (; listed_ < rows_.size(); ++listed_) {
      for (const Entry& entry : rows_[listed_].row.entries)
        occurrences_.add(entry.col, static_cast<std::uint32_t>(listed_));
    }
    return occurrences_;
  }

  // Backtracking, as for Trailed. Rewinding withdraws the rows that were posted since the target.

  [[nodiscard]] TrailPoint point() const noexcept { return states_.point(); }
  TrailPoint checkpoint() noexcept {
    CLPQ_ASSERT(sealed() == size());
    return states_.checkpoint();
  }
  void set_floor(TrailPoint floor) noexcept { states_.set_floor(floor); }
  /// Returns the first row that is no longer withdrawn, or RowId::none.
  RowId undo(TrailPoint target) noexcept {
    RowId revived = RowId::none;
    states_.undo(target, [&](std::size_t i, State /*now*/, State then) {
      if (then.is_live) revived = std::min(revived, row_at(i));
    });
    rows_.truncate(sealed());
    listed_ = std::min(listed_, rows_.size());
    occurrences_.truncate(listed_);
    if (is_closed()) first_open_ = SIZE_MAX;
    return revived;
  }
  void rewind(TrailPoint target) { states_.rewind(target); }

  void check(std::size_t width) const {
    states_.check();
    occurrences_.check();
    ensure(sealed() == size(), "a settled solver has no queued row");
    for (const Posted& posted : rows_) detail::check(posted.row.entries, width);
  }

 private:
  friend struct Tamper;

  struct Posted {
    Row row;
    Tag tag{};
  };
  struct State {
    bool is_live = false;
  };

  SmallVector<Posted, 32> rows_;
  Trailed<State> states_;
  std::size_t first_open_ = SIZE_MAX;  // The first row that is strict or a disequation.
  Occurrences occurrences_;
  std::size_t listed_ = 0;  // This many rows are in occurrences_.
};

}  // namespace clpq::detail
