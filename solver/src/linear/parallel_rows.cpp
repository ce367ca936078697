#include "parallel_rows.hpp"

#include <algorithm>
#include <numeric>

namespace clpq::detail {
namespace {

// Returns a sort key that agrees with compare_directions as far as one word can. It holds the first
// column, and then two bits for each following column. Those say that the row has ended, is
// positive there, is negative there, or skips that column.
std::uint64_t pattern(const Entries& entries) noexcept {
  constexpr std::uint32_t digits = 20;
  constexpr std::uint32_t last_col = (1U << (64 - 2 * digits)) - 1;
  const std::uint32_t first = index(entries[0].col);
  if (first >= last_col) return UINT64_MAX;
  const std::uint32_t used = std::min(index(entries.back().col) - first + 1, digits);
  std::uint64_t key = ((std::uint64_t{first} + 1) << 2 * used) - 1;
  key <<= 2 * (digits - used);
  for (const auto& [coefficient, col] : entries) {
    const std::uint32_t place = index(col) - first;
    if (place >= digits) break;
    key ^= std::uint64_t{coefficient.sign() > 0 ? 2U : 1U} << 2 * (digits - 1 - place);
  }
  return key;
}

// Orders rows by their columns and signs, and then by direction. Returns zero for parallel rows.
int compare_directions(const Entries& a, const Entries& b) {
  const Entry* const p = a.begin();
  const Entry* const q = b.begin();
  const std::size_t shared = std::min(a.size(), b.size());
  for (std::size_t i = 0; i < shared; ++i) {
    if (p[i].col != q[i].col) return p[i].col < q[i].col ? -1 : 1;
    if (p[i].coefficient.sign() != q[i].coefficient.sign()) return -p[i].coefficient.sign();
  }
  if (a.size() != b.size()) return a.size() < b.size() ? -1 : 1;
  for (std::size_t i = 1; i < shared; ++i) {
    const int order =
        compare_products(p[i].coefficient, q->coefficient, q[i].coefficient, p->coefficient);
    if (order != 0) return order;
  }
  return 0;
}

}  // namespace

bool is_stronger(const Row& a, const Row& b) {
  const Integer& a_scale = a.entries[0].coefficient;
  const Integer& b_scale = b.entries[0].coefficient;
  const int order = a_scale.sign() * compare_products(a.constant, b_scale, b.constant, a_scale);
  return order != 0 ? order < 0 : a.sense > b.sense;
}

bool are_parallel(const Row& a, const Row& b) {
  return compare_directions(a.entries, b.entries) == 0;
}

std::strong_ordering compare_rows(const Row& a, const Row& b) {
  if (a.sense != b.sense) return a.sense <=> b.sense;
  if (a.constant != b.constant) return a.constant <=> b.constant;
  const auto [p, q] =
      std::ranges::mismatch(a.entries, b.entries, [](const Entry& x, const Entry& y) {
        return x.col == y.col && x.coefficient == y.coefficient;
      });
  if (p == a.entries.end() || q == b.entries.end()) return a.entries.size() <=> b.entries.size();
  return p->col != q->col ? p->col <=> q->col : p->coefficient <=> q->coefficient;
}

std::vector<std::size_t> find_repeats(std::span<const Row> rows) {
  std::vector<std::size_t> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
    return std::is_lt(compare_rows(rows[a], rows[b]));
  });
  std::vector<std::size_t> repeats;
  for (std::size_t i = 1; i < order.size(); ++i) {
    if (std::is_eq(compare_rows(rows[order[i - 1]], rows[order[i]]))) repeats.push_back(order[i]);
  }
  return repeats;
}

RowOrder sort_and_drop_parallel(Rows& rows) {
  struct Keyed {
    std::uint64_t key;
    Row* row;
  };
  SmallVector<Keyed, 64> keyed;
  keyed.reserve(rows.size());
  for (Row& row : rows) {
    if (!row.entries.empty()) keyed.emplace_back(pattern(row.entries), &row);
  }
  sort_by(keyed, [](const Keyed& each) { return each.key; });

  RowOrder order;
  order.reserve(keyed.size());
  for (Keyed* first = keyed.begin(); first != keyed.end();) {
    Keyed* last = first + 1;
    while (last != keyed.end() && last->key == first->key) ++last;
    if (last - first > 1) {
      std::sort(first, last, [](const Keyed& a, const Keyed& b) {
        const int direction = compare_directions(a.row->entries, b.row->entries);
        return direction != 0 ? direction < 0 : is_stronger(*a.row, *b.row);
      });
    }
    for (order.push_back(first->row); ++first != last;) {
      if (compare_directions(order.back()->entries, first->row->entries) == 0) {
        first->row->entries.clear();
      } else {
        order.push_back(first->row);
      }
    }
  }
  return order;
}

void arrange(Rows& rows, RowOrder& order) {
  for (std::size_t i = 0; i < order.size(); ++i) {
    // If the wanted row stood at an earlier place, it has been swapped away: follow the swaps.
    while (order[i] < &rows[i]) order[i] = order[static_cast<std::size_t>(order[i] - rows.begin())];
    if (order[i] != &rows[i]) swap_bytes(rows[i], *order[i]);
  }
  rows.truncate(order.size());
}

}  // namespace clpq::detail
