#include "conversion.hpp"

#include <algorithm>

#include "../linear/row_arithmetic.hpp"
#include "cone.hpp"
#include "quickhull.hpp"

namespace clpq::detail {

namespace {

// Compares the signs of the coefficients, column by column.
int compare_signs(const Entries& a, const Entries& b) noexcept {
  const auto [p, q] = std::ranges::mismatch(a, b, [](const Entry& x, const Entry& y) {
    return x.col == y.col && x.coefficient.sign() == y.coefficient.sign();
  });
  if (p != a.end() && (q == b.end() || p->col <= q->col)) return p->coefficient.sign();
  return q != b.end() ? -q->coefficient.sign() : 0;
}

}  // namespace

bool is_lexically_before(const Row* first, const Row* second) {
  const Row& a = *first;
  const Row& b = *second;
  if (const int order = compare_signs(a.entries, b.entries)) return order < 0;
  if (a.constant.sign() != b.constant.sign())
    return a.constant.is_zero() || (!b.constant.is_zero() && a.constant < b.constant);
  const Integer one = 1;
  const Integer& a_scale = a.constant.is_zero() ? one : a.constant;
  const Integer& b_scale = b.constant.is_zero() ? one : b.constant;
  for (std::size_t i = 0; i < a.entries.size(); ++i) {
    const int order =
        compare_products(a.entries[i].coefficient, b_scale, b.entries[i].coefficient, a_scale);
    if (order != 0) return order * a_scale.sign() < 0;
  }
  return false;
}

Job convert(std::span<const Row> rows, std::size_t dimension, Rows& converted, Monitor& monitor,
            Findings* findings) {
  Cone cone(dimension);
  for (Job job = convert(rows, cone, converted, monitor, findings); !job.advance();)
    co_yield job.work_left();
}

Job convert(std::span<const Row> rows, Cone& cone, Rows& converted, Monitor& monitor,
            Findings* findings) {
  const auto becomes_crowded = [&](std::size_t rays) {
    return findings != nullptr && rays > findings->most_rays &&
           !std::exchange(findings->is_crowded, true);
  };
  const auto keeps_dual = [&](std::size_t rays) {
    constexpr std::size_t most_pairs = 1 << 19;  // Going on from a dual compares all its rays.
    return findings != nullptr && findings->wants_dual && cone.lines().size() == 0 &&
           rays * rows.size() <= most_pairs;
  };
  RowList inequalities;
  for (const Row& row : rows)
    row.sense == Sense::zero ? cone.add_equation(row, monitor) : inequalities.push_back(&row);
  const std::span todo = std::span(inequalities).subspan(cone.cuts());
  if (suits_quickhull(inequalities.size(), cone.lines().size() + cone.rank())) {
    Quickhull quickhull(cone, inequalities, monitor);
    while (!quickhull.advance(monitor)) {
      becomes_crowded(quickhull.size());
      co_yield quickhull.work_left(monitor);
    }
    cone.write_lines(converted);
    quickhull.write_rays(converted, monitor);
    if (keeps_dual(quickhull.size()))
      findings->dual.emplace(quickhull.transposed(), quickhull.size(), monitor);
    co_return;
  }
  std::ranges::sort(todo, is_lexically_before);
  RowList cuts;
  Pace pace(monitor.work());
  for (const Row* const row : todo) {
    const std::size_t before = cone.cuts();
    while (!cone.add(*row, monitor))
      co_yield std::max(cone.work_left(), pace.work_left(todo.size()));
    pace.note(monitor.work());
    if (cone.cuts() > before) cuts.push_back(row);
    if (becomes_crowded(cone.rays().size()) || monitor.is_turn_over())
      co_yield pace.work_left(todo.size());
  }
  if constexpr (checks_are_on) cone.check();
  cone.write_lines(converted);
  cone.write_rays(converted, monitor);
  if (keeps_dual(cone.rays().size()))
    findings->dual.emplace(cone.transposed(cuts), cone.rays().size(), monitor);
}

}  // namespace clpq::detail
