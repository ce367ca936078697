#pragma once

#include "posted_rows.hpp"

namespace clpq::detail {

/// Which engine is in charge of a part, and how well it has served. Undo does not restore this.
struct Account {
  /// The engine's work beyond what ordinary calls cost. Cheap calls pay it off.
  std::uint64_t debt = 0;
  /// The calls since the engine took over.
  std::uint32_t calls = 0;
  /// The debt that the other engine ran up in each call, when it was last in charge.
  std::uint32_t rival_rate = 0;
  /// The least debt at which the other engine gets a try. It doubles with each round of tries.
  std::uint32_t stake = 0;
  EngineKind engine = EngineKind::tableau;
};

/// Splits the variables into parts, such that no row mentions two parts. One variable of each part,
/// its root, stands for it. After the rows x <= y and z >= 0, the parts are {x, y} and {z}.
///
/// This is a union-find forest. It joins by weight and compresses no paths, so undo can split it.
class Partition {
 public:
  /// A part that stopped being one of its own.
  struct Join {
    Col absorbed;
    RowId row;
  };

  void reserve(std::size_t width) { nodes_.reserve(width); }
  void add_variable() { nodes_.emplace_back(col_at(nodes_.size())); }

  [[nodiscard]] Col root(Col col) const noexcept {
    while (nodes_[index(col)].parent != col) col = nodes_[index(col)].parent;
    return col;
  }
  /// The entries of a part's rows. A part that was absorbed keeps the number that it had then.
  [[nodiscard]] std::size_t entries(Col root) const noexcept { return nodes_[index(root)].entries; }
  [[nodiscard]] Account& account(Col root) noexcept { return nodes_[index(root)].account; }
  [[nodiscard]] EngineKind engine(Col root) const noexcept {
    return nodes_[index(root)].account.engine;
  }
  [[nodiscard]] std::span<const Join> joins() const noexcept { return joins_; }

  /// Takes in the posted rows that it has not seen.
  void extend(const PostedRows& posted) {
    for (; rows_ < posted.size(); ++rows_) {
      const Entries& entries = posted[row_at(rows_)].entries;
      if (entries.empty()) continue;
      joins_.reserve(joins_.size() + entries.size());
      Col first = root(entries[0].col);
      for (const Entry& entry : std::span(entries).subspan(1)) {
        Col other = root(entry.col);
        if (other == first) continue;
        if (weight(other) > weight(first)) std::swap(first, other);
        nodes_[index(other)].parent = first;
        nodes_[index(first)].entries += weight(other);
        joins_.emplace_back(other, row_at(rows_));
      }
      weight(first) += static_cast<std::uint32_t>(entries.size());
    }
  }

  /// Forgets the rows and variables from these positions on. A part that splits off stays with the
  /// engine of the part that it was in, since that engine has its rows.
  void undo(const PostedRows& posted, std::size_t rows, std::size_t width) noexcept {
    while (rows_ > rows) {
      const Entries& entries = posted[row_at(--rows_)].entries;
      if (entries.empty()) continue;
      weight(root(entries[0].col)) -= static_cast<std::uint32_t>(entries.size());
      for (; !joins_.empty() && joins_.back().row == row_at(rows_); joins_.pop_back()) {
        Node& child = nodes_[index(joins_.back().absorbed)];
        Node& parent = nodes_[index(std::exchange(child.parent, joins_.back().absorbed))];
        parent.entries -= child.entries;
        child.account = {.engine = child.entries != 0 ? parent.account.engine : EngineKind()};
      }
    }
    nodes_.truncate(width);
  }

 private:
  struct Node {
    Col parent;
    std::uint32_t entries = 0;
    Account account{};
  };

  std::uint32_t& weight(Col root) noexcept { return nodes_[index(root)].entries; }

  SmallVector<Node, 32> nodes_;
  SmallVector<Join, 32> joins_;
  std::size_t rows_ = 0;
};

}  // namespace clpq::detail
