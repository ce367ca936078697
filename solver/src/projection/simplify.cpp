#include "simplify.hpp"

#include "../redundancy/short_proofs.hpp"
#include "eliminator.hpp"
#include "parts.hpp"

namespace clpq::detail {
namespace {

constexpr Col unseen_col = col_at(UINT32_MAX);

// `local` maps each column of the system to its column in its part, or to unseen_col.
void take_part(System& system, std::span<const std::uint32_t> positions, Cols& local,
               const PartVisitor& visit) {
  System part;
  Cols origins;
  for (const std::uint32_t position : positions) {
    for (const Entry& entry : part.rows.emplace_back(std::move(system.rows[position])).entries) {
      if (std::exchange(local[index(entry.col)], Col{}) == unseen_col) origins.push_back(entry.col);
    }
  }
  sort_by(origins, std::identity());
  for (const Col col : origins) {
    local[index(col)] = col_at(part.width++);
    if (!system.is_hidden(col)) ++part.targets;
  }
  if (part.targets == 0) return;
  renumber(part.rows, local);
  origins.truncate(index(origins[part.targets - 1]) < part.targets ? 0 : part.targets);
  visit(part, origins);
}

}  // namespace

RowOrder simplify(System& system, Monitor& monitor) {
  const auto has_hidden = [&](const Row& row) { return system.has_hidden(row); };
  const auto has_entries = [](const Row& row) { return !row.entries.empty(); };
  while (true) {
    const auto before = static_cast<std::size_t>(std::ranges::count_if(system.rows, has_entries));
    RowOrder order = sort_and_drop_parallel(system.rows);
    if (order.size() == before || std::ranges::none_of(system.rows, has_hidden)) return order;
    Eliminator(system, monitor).eliminate_cheap();
  }
}

bool take_open_parts(System& system, const PartVisitor& visit) {
  const SoleBounds sole(system);
  const auto is_final = [&](const Row& row) {
    return row.entries.empty() || (!system.has_hidden(row) && sole.includes(row));
  };
  if (std::ranges::all_of(system.rows, is_final)) return false;

  Parts parts(system.rows, system.width);
  if (system.targets > 0 && parts.count() == 1) {
    drop_empty_rows(system.rows);
    visit(system, {});
    system.rows.clear();
    return true;
  }
  SmallVector<bool, 96> is_open(system.width);
  for (const Row& row : system.rows) {
    if (!is_final(row)) is_open[parts.of(row)] = true;
  }
  SmallVector<std::uint64_t, 64> keys;  // A part, and the position of one of its rows.
  for (std::size_t i = 0; i < system.rows.size(); ++i) {
    if (system.rows[i].entries.empty()) continue;
    const std::uint64_t part = parts.of(system.rows[i]);
    if (is_open[part]) keys.push_back(part << 32 | i);
  }
  sort_by(keys, std::identity());

  Cols local(system.width, unseen_col);
  SmallVector<std::uint32_t, 64> positions;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    positions.push_back(static_cast<std::uint32_t>(keys[i]));
    if (i + 1 < keys.size() && keys[i + 1] >> 32 == keys[i] >> 32) continue;
    take_part(system, positions, local, visit);
    positions.clear();
  }
  return true;
}

}  // namespace clpq::detail
