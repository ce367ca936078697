// A variable's patch is the variables that share a row with it, and all the rows that mention no
// others. The patch holds every row of the variable, so its own projection may take its place. That
// projection also drops the rows that the patch makes redundant. In a wide, sparse system those are
// most of the redundant rows, and each would otherwise cost a linear program on the whole.

#include <algorithm>
#include <queue>
#include <vector>

#include "methods.hpp"

namespace clpq::detail {
namespace {

// Finds and replaces the patches of a system. Rows that go are left without entries.
class Patches {
 public:
  Patches(System& system, const Policy& policy)
      : system_(system), policy_(policy), columns_(system.width) {
    for (const Row& row : system.rows) count(row);
    for (std::uint32_t i = 0; i < system.rows.size(); ++i) file(i);
    for (std::size_t i = system.targets; i < system.width; ++i) propose(col_at(i));
  }

  // Returns a copy of the next small patch. Its hidden variables are those that are hidden in the
  // system and have no row outside it. The shortest rows go first, so that a chain is worked from
  // its ends and its patches stay small.
  std::optional<System> next(Monitor& monitor) {
    while (!centres_.empty()) {
      monitor.step();
      const auto [length, col] = centres_.top();
      centres_.pop();
      Column& own = column(col);
      if (length == own.length && std::exchange(own.is_untried, false) && gather(col))
        return copy();
    }
    return std::nullopt;
  }

  // Puts the facets of the latest patch in its place, and returns true, unless they are too many.
  // Any number will do if no hidden variable stays, as no later step then suffers.
  bool replace(const System& patch, Rows& facets) {
    const auto kept = std::span<const Col>(cols_).first(patch.targets);
    const auto is_hidden = [&](Col col) { return system_.is_hidden(col); };
    if (facets.size() > patch.rows.size() + policy_.patch_growth &&
        std::ranges::any_of(kept, is_hidden))
      return false;
    for (const std::uint32_t position : rows_) system_.rows[position].entries.clear();
    for (const Col col : cols_) column(col).length -= column(col).length_in_patch;
    renumber(facets, kept);
    for (const Row& facet : facets) count(facet);
    for (Row& facet : facets) {
      system_.rows.push_back(std::move(facet));
      file(static_cast<std::uint32_t>(system_.rows.size() - 1));
    }
    for (const Col col : kept) {
      if (is_hidden(col)) propose(col);
    }
    return true;
  }

 private:
  using Positions = SmallVector<std::uint32_t, 8>;  // May list rows that have gone.
  struct Column {
    std::size_t length = 0;  // The total length of the rows that mention the variable.
    std::size_t length_in_patch = 0;
    Positions users;  // Kept for hidden variables only.
    Positions filed;  // Each row is filed under one of its variables.
    bool is_untried = false;
  };
  using Centre = std::pair<std::size_t, Col>;  // A hidden variable, after the length that it had.

  Column& column(Col col) noexcept { return columns_[index(col)]; }

  void count(const Row& row) noexcept {
    for (const Entry& entry : row.entries) column(entry.col).length += row.entries.size();
  }

  // Filing under the rarest variable keeps the list short for one that is in most patches.
  void file(std::uint32_t position) {
    const Entries& entries = system_.rows[position].entries;
    if (entries.empty()) return;
    const auto length_of = [&](const Entry& entry) { return column(entry.col).length; };
    column(std::ranges::min_element(entries, {}, length_of)->col).filed.push_back(position);
    for (const Entry& entry : entries) {
      if (system_.is_hidden(entry.col)) column(entry.col).users.push_back(position);
    }
  }

  void propose(Col col) {
    Column& own = column(col);
    own.is_untried = own.length > 0 && own.length <= policy_.patch_entries;
    if (own.is_untried) centres_.emplace(own.length, col);
  }

  const Positions& pruned(Positions& positions) const {
    positions.erase_if([&](std::uint32_t at) { return system_.rows[at].entries.empty(); });
    return positions;
  }

  [[nodiscard]] std::size_t place_of(Col col) const noexcept {
    return static_cast<std::size_t>(std::ranges::find(cols_, col) - cols_.begin());
  }

  // Returns false if the patch is too large, or is the whole system.
  bool gather(Col centre) {
    const auto is_inside = [&](const Entry& entry) { return place_of(entry.col) < cols_.size(); };
    cols_.clear();
    rows_.clear();
    for (const std::uint32_t position : pruned(column(centre).users)) {
      for (const Entry& entry : system_.rows[position].entries) {
        if (!is_inside(entry)) cols_.push_back(entry.col);
        if (cols_.size() > policy_.patch_columns || cols_.size() == system_.width) return false;
      }
    }
    for (const Col col : cols_) {
      for (const std::uint32_t position : pruned(column(col).filed)) {
        if (std::ranges::all_of(system_.rows[position].entries, is_inside))
          rows_.push_back(position);
      }
    }
    return rows_.size() <= policy_.patch_rows;
  }

  System copy() {
    for (const Col col : cols_) column(col).length_in_patch = 0;
    for (const std::uint32_t position : rows_) {
      const Entries& entries = system_.rows[position].entries;
      for (const Entry& entry : entries) column(entry.col).length_in_patch += entries.size();
    }
    const auto goes = [&](Col col) {
      return system_.is_hidden(col) && column(col).length == column(col).length_in_patch;
    };
    std::ranges::sort(cols_, {}, [&](Col col) { return std::pair(goes(col), col); });
    System patch{{}, cols_.size(), cols_.size()};
    patch.targets -= static_cast<std::size_t>(std::ranges::count_if(cols_, goes));
    for (const std::uint32_t position : rows_) {
      Entries& entries = patch.rows.emplace_back(system_.rows[position]).entries;
      for (Entry& entry : entries) entry.col = col_at(place_of(entry.col));
      sort_by(entries, column_of);
    }
    return patch;
  }

  System& system_;
  const Policy& policy_;
  std::vector<Column> columns_;
  std::priority_queue<Centre, std::vector<Centre>, std::greater<>> centres_;
  // The latest patch. Column i of its copy is cols_[i].
  Cols cols_;
  SmallVector<std::uint32_t, 64> rows_;
};

}  // namespace

Job eliminate_locally(const System& system, std::optional<System>& simpler, Monitor& monitor) {
  const Policy& policy = policy_of(monitor);
  if (system.hidden() == 0 || system.width < policy.patch_system_columns) co_return;
  System rest = system;
  monitor.step(rest.rows.size());
  Patches patches(rest, policy);
  bool has_eliminated = false;
  while (const std::optional<System> patch = patches.next(monitor)) {
    monitor.step(4 * patch->rows.size());
    if (Rows facets; project_directly(*patch, SIZE_MAX, policy.patch_work, facets, monitor)) {
      drop_empty_rows(facets);
      has_eliminated |= patches.replace(*patch, facets);
    }
    if (monitor.is_turn_over()) co_yield 0;
  }
  if (!has_eliminated) co_return;
  note_win(monitor, &Counters::local_elimination_wins, system);
  simpler = std::move(rest);
}

}  // namespace clpq::detail
