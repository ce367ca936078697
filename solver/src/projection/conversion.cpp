#include "conversion.hpp"

#include <algorithm>

#include "../linear/row_arithmetic.hpp"
#include "cone.hpp"
#include "quickhull.hpp"

namespace clpq::detail {

// Rows without a constant come first.
bool is_lexically_before(const Row* first, const Row* second) {
  const Row& a = *first;
  const Row& b = *second;
  if (a.constant.sign() != b.constant.sign())
    return a.constant.is_zero() || (!b.constant.is_zero() && a.constant < b.constant);
  const Integer one = 1;
  const Integer& a_scale = a.constant.is_zero() ? one : a.constant;
  const Integer& b_scale = b.constant.is_zero() ? one : b.constant;
  const Entry* p = a.entries.begin();
  const Entry* q = b.entries.begin();
  for (; p != a.entries.end() && q != b.entries.end() && p->col == q->col; ++p, ++q) {
    const int order = compare_products(p->coefficient, b_scale, q->coefficient, a_scale);
    if (order != 0) return order * a_scale.sign() < 0;
  }
  if (p != a.entries.end() && (q == b.entries.end() || p->col < q->col))
    return p->coefficient.sign() < 0;
  return q != b.entries.end() && q->coefficient.sign() > 0;
}

Job convert(std::span<const Row> rows, std::size_t dimension, Rows& converted, Monitor& monitor,
            Crowding* crowding) {
  const auto becomes_crowded = [&](std::size_t rays) {
    return crowding != nullptr && rays > crowding->most_rays &&
           !std::exchange(crowding->has_happened, true);
  };
  Cone cone(dimension);
  RowList inequalities;
  for (const Row& row : rows)
    row.sense == Sense::zero ? cone.add_equation(row, monitor) : inequalities.push_back(&row);
  std::optional<Quickhull> quickhull;
  if (suits_quickhull(inequalities.size(), cone.lines().size())) {
    for (quickhull.emplace(cone, inequalities, monitor); !quickhull->advance(monitor);) {
      becomes_crowded(quickhull->size());
      co_yield 0;
    }
  } else {
    std::ranges::sort(inequalities, is_lexically_before);
    for (const Row* const row : inequalities) {
      while (!cone.add(*row, monitor)) co_yield cone.work_left();
      if (becomes_crowded(cone.rays().size()) || monitor.is_turn_over()) co_yield 0;
    }
    if constexpr (checks_are_on) cone.check();
  }
  cone.write_lines(converted);
  quickhull ? quickhull->write_rays(converted, monitor) : cone.write_rays(converted, monitor);
}

}  // namespace clpq::detail
