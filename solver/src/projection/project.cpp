#include "project.hpp"

#include <algorithm>

#include "blocks.hpp"
#include "eliminator.hpp"
#include "facets.hpp"
#include "implied_bounds.hpp"
#include "long_sums.hpp"
#include "parallel_rows.hpp"
#include "parts.hpp"
#include "redundancy.hpp"

namespace clpq::detail {
namespace {

bool is_strict(const Row& row) noexcept { return row.sense == Sense::positive; }

bool any_hidden(const System& system) noexcept {
  return std::ranges::any_of(system.rows, [&](const Row& row) { return system.has_hidden(row); });
}

// Rearranges `rows` in place to be those in `order`. Fresh memory for a second array would be much
// of the cost of a large answer.
void arrange(Rows& rows, RowOrder& order) {
  for (std::size_t i = 0; i < order.size(); ++i) {
    // If the wanted row stood at an earlier place, it has been swapped away: follow the swaps.
    while (order[i] < &rows[i]) order[i] = order[static_cast<std::size_t>(order[i] - rows.begin())];
    if (order[i] != &rows[i]) swap_bytes(rows[i], *order[i]);
  }
  rows.truncate(order.size());
}

// If two strict rows cut off the same face, either may stay. Sorting first fixes the choice.
Rows irredundant(System&& system, Method method, Monitor& monitor) {
  RowOrder order = sort_and_drop_parallel(system.rows);
  arrange(system.rows, order);
  drop_redundant(system, monitor, method);
  return std::move(system.rows);
}

// A strict row f > 0 means f >= e for some e > 0. So this adds e as a target and projects the weak
// rows. The facets that bound e from above are then the strict rows of the answer.
Rows project_strict(System part, Method method, Monitor& monitor) {
  const Col margin = col_at(part.targets);
  for (Row& row : part.rows) {
    for (Entry& entry : row.entries) {
      if (part.is_hidden(entry.col)) entry.col = col_at(index(entry.col) + 1);
    }
    if (!is_strict(row)) continue;
    row.entries.emplace_back(-1, margin);
    sort_and_merge(row.entries);
    row.sense = Sense::nonnegative;
  }
  part.rows.push_back({{{1, margin}}});
  ++part.width;
  ++part.targets;

  System shadow{find_facets(part, method, monitor), index(margin), index(margin)};
  for (Row& row : shadow.rows) {
    if (!shadow.has_hidden(row)) continue;
    row.entries.pop_back();
    row.sense = Sense::positive;
    normalise(row);
  }
  return irredundant(std::move(shadow), method, monitor);
}

Rows project_part(System&& part, Method method, Monitor& monitor) {
  if (std::ranges::none_of(part.rows, is_strict)) return find_facets(part, method, monitor);
  if (part.width == part.targets) return irredundant(std::move(part), method, monitor);
  return project_strict(std::move(part), method, monitor);
}

// Takes the given rows out of the system, and projects them over columns of their own.
Rows project_rows(System& system, std::span<const std::uint32_t> positions, Cols& local,
                  Method method, Monitor& monitor) {
  constexpr Col unseen = col_at(UINT32_MAX);
  System part;
  Cols origins;
  for (const std::uint32_t position : positions) {
    for (const Entry& entry : part.rows.emplace_back(std::move(system.rows[position])).entries) {
      if (std::exchange(local[index(entry.col)], Col{}) == unseen) origins.push_back(entry.col);
    }
  }
  sort_by(origins, std::identity());
  for (const Col col : origins) {
    local[index(col)] = col_at(part.width++);
    if (!system.is_hidden(col)) ++part.targets;
  }
  const std::size_t targets = part.targets;
  if (targets == 0) return {};
  renumber(part.rows, local);
  Rows facets = project_part(std::move(part), method, monitor);
  if (index(origins[targets - 1]) >= targets) renumber(facets, origins);
  return facets;
}

// Moves the shorter list to the end of the longer.
void absorb(Rows& rows, Rows&& more) {
  if (rows.size() < more.size() && more.capacity() > rows.capacity()) std::swap(rows, more);
  for (Row& row : more) {
    if (!row.entries.empty()) rows.push_back(std::move(row));
  }
}

// Projects each independent part, and returns whether any needed work. A part needs none if it has
// no hidden variable and SoleBounds shows that all its rows are needed.
bool project_parts(System& system, Method method, Monitor& monitor) {
  const SoleBounds sole(system);
  const auto is_final = [&](const Row& row) {
    return row.entries.empty() || (!system.has_hidden(row) && sole.includes(row));
  };
  if (std::ranges::all_of(system.rows, is_final)) return false;

  Parts parts(system.rows, system.width);
  if (system.targets > 0 && parts.count() == 1) {
    drop_empty_rows(system.rows);
    const std::size_t targets = system.targets;
    system = {project_part(std::move(system), method, monitor), targets, targets};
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

  Cols local(system.width, col_at(UINT32_MAX));
  SmallVector<std::uint32_t, 64> positions;
  Rows result;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    positions.push_back(static_cast<std::uint32_t>(keys[i]));
    if (i + 1 < keys.size() && keys[i + 1] >> 32 == keys[i] >> 32) continue;
    absorb(result, project_rows(system, positions, local, method, monitor));
    positions.clear();
  }
  absorb(system.rows, std::move(result));
  return true;
}

// Appends the inequalities of `system`, in the given order, to the equations of an answer.
Rows assemble(Rows&& answer, System& system, RowOrder& order, Monitor& monitor) {
  monitor.check_projection_size(order.size());
  arrange(system.rows, order);
  if (answer.empty()) return std::move(system.rows);
  answer.reserve(answer.size() + system.rows.size());
  for (Row& row : system.rows) answer.push_back(std::move(row));
  return std::move(answer);
}

Rows project_by_elimination(System&& system, Monitor& monitor, Method method) {
  merge_long_sums(system, monitor);
  Eliminator eliminator(system, monitor);
  eliminator.use_equations();
  eliminator.eliminate_cheap();
  return project_reduced(std::move(system), monitor, method);
}

// On less than this, finding the blocks costs more than it can save.
bool may_gain_by_blocks(const System& reduced) noexcept {
  constexpr std::size_t fewest_hidden = 9;
  constexpr std::size_t fewest_rows = 48;
  const std::size_t hidden = reduced.width - reduced.targets;
  return hidden >= fewest_hidden || (hidden > 1 && reduced.rows.size() >= fewest_rows);
}

Rows answer_of(Blocks& blocks, std::size_t targets, Monitor& monitor, Method method) {
  System shadow{std::move(blocks.answer()), targets, targets};
  return blocks.is_minimal() ? in_answer_form(std::move(shadow), monitor)
                             : project_reduced(std::move(shadow), monitor, method);
}

}  // namespace

Rows in_answer_form(System&& minimal, Monitor& monitor) {
  Rows equations;
  solve_equations(minimal, equations, monitor);
  RowOrder order = sort_and_drop_parallel(minimal.rows);
  return assemble(std::move(equations), minimal, order, monitor);
}

// Substituting the equations would hide the blocks, so those race against all the rest.
Rows project(System&& system, Monitor& monitor, Method method) {
  if constexpr (checks_are_on) system.check();
  if (!any_hidden(system)) return project_reduced(std::move(system), monitor, method);
  const bool tries_blocks = method == Method::automatic || method == Method::generators;
  std::optional<Blocks> blocks = tries_blocks ? Blocks::of(system, monitor) : std::nullopt;
  if (!blocks) return project_by_elimination(std::move(system), monitor, method);

  const std::size_t targets = system.targets;
  std::size_t entries = 0;
  for (const Row& row : system.rows) entries += row.entries.size();
  if (method == Method::generators) {
    blocks->start(monitor).finish();
    if (!blocks->has_succeeded()) return project_by_elimination(std::move(system), monitor, method);
    blocks->start(monitor).finish();
    return answer_of(*blocks, targets, monitor, method);
  }
  Rows answer;
  const auto by_any_method = [&] {
    answer = project_by_elimination(System(system), monitor, method);
  };
  if (!is_overtaken(by_any_method, *blocks, entries, monitor)) return answer;
  // The vertices are few enough to enumerate, so no method that avoids them can gain much.
  const Method other = blocks->are_weights() ? method : Method::double_description;
  const auto by_other = [&] { answer = project_by_elimination(std::move(system), monitor, other); };
  if (!is_overtaken(by_other, *blocks, entries, monitor)) return answer;
  return answer_of(*blocks, targets, monitor, method);
}

Rows project(Draft& draft, std::span<const Col> targets, std::size_t width, Monitor& monitor) {
  if (System reduced;
      draft.reduce(targets, width, reduced, monitor) && !may_gain_by_blocks(reduced))
    return reduced.rows.empty() ? Rows() : project_reduced(std::move(reduced), monitor);
  System whole;
  draft.copy(targets, width, whole);
  return project(std::move(whole), monitor);
}

Rows project_reduced(System&& system, Monitor& monitor, Method method) {
  Rows answer;
  solve_equations(system, answer, monitor);

  // Dropping parallel rows can make more eliminations cheap.
  const auto count_rows = [&] {
    return system.rows.size() -
           static_cast<std::size_t>(std::ranges::count_if(
               system.rows, [](const Row& row) { return row.entries.empty(); }));
  };
  std::size_t before = count_rows();
  RowOrder order = sort_and_drop_parallel(system.rows);
  while (order.size() < before && any_hidden(system)) {
    Eliminator(system, monitor).eliminate_cheap();
    before = count_rows();
    order = sort_and_drop_parallel(system.rows);
  }
  if (project_parts(system, method, monitor)) order = sort_and_drop_parallel(system.rows);
  return assemble(std::move(answer), system, order, monitor);
}

// The facets come back in the order of an answer, which is the order of the rows.
void drop_redundant(System& system, Monitor& monitor, Method method) {
  System closure{{}, system.width, system.width};
  for (const Row& row : system.rows) {
    if (row.sense != Sense::nonzero) closure.rows.push_back(with_sense(row, Sense::nonnegative));
  }
  std::vector<bool> is_facet(closure.rows.size());
  const Rows facets = project_reduced(std::move(closure), monitor, method);
  for (std::size_t i = 0, found = 0; found < facets.size(); ++i) {
    is_facet.at(i) = are_parallel(system.rows[i], facets[found]);
    if (is_facet[i]) ++found;
  }
  drop_needless_strict(system, is_facet, monitor);
}

}  // namespace clpq::detail
