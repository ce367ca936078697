#include "conversion.hpp"

#include <algorithm>

#include "../linear/row_arithmetic.hpp"
#include "../policy/policy.hpp"
#include "facet_test.hpp"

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

// Orders rows by the signs of their coefficients, which moving a polyhedron does not change, and
// then by the points that they stand for. When rows are added in this order, the cones on the way
// stay small even where many rows meet in one ray (Avis, Bremner and Seidel, 1997).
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

}  // namespace

Conversion::Conversion(std::span<const Row> rows, std::size_t dimension, Monitor& monitor)
    : cone_(dimension), pace_(monitor.work()) {
  add(rows, monitor);
}

Conversion::Conversion(std::span<const Row> rows, Cone&& start, Monitor& monitor)
    : cone_(std::move(start)), pace_(monitor.work()) {
  for (const Row& row : rows.first(next_)) cuts_.push_back(&row);
  add(rows, monitor);
}

// Bounds come first, as they make the fewest rays. The row 1 >= 0 comes last: in a lifted hull it
// would tie the two operands together, and by then it is redundant.
Conversion::Conversion(const System& system, bool needs_cone, Monitor& monitor)
    : cone_(1 + system.width), pace_(monitor.work()) {
  static const Row positivity{{}, 1};
  for (const Row& row : system.rows) {
    if (row.entries.size() == 1) rows_.push_back(&row);
  }
  const std::size_t bounds = rows_.size();
  for (const Row& row : system.rows) {
    if (row.entries.size() > 1) rows_.push_back(&row);
  }
  sort_from(bounds, monitor);
  rows_.push_back(&positivity);
  if (!needs_cone) start_quickhull_if_suited(monitor);
}

void Conversion::add(std::span<const Row> rows, Monitor& monitor) {
  for (const Row& row : rows)
    row.sense == Sense::zero ? cone_.add_equation(row, monitor) : rows_.push_back(&row);
  start_quickhull_if_suited(monitor);
  if (!quickhull_) sort_from(next_, monitor);
}

// On few rows most rays are neighbours, and keeping their graph costs more than it saves.
void Conversion::start_quickhull_if_suited(Monitor& monitor) {
  const Policy& policy = policy_of(monitor);
  const std::size_t dimension = cone_.lines().size() + cone_.rank();
  if (rows_.size() < policy.quickhull_rows ||
      rows_.size() <= policy.quickhull_row_factor << std::min<std::size_t>(dimension, 32))
    return;
  choose(monitor, &Counters::quickhulls, rows_.size(), " rows in ", dimension, " dimensions");
  quickhull_ = std::make_unique<Quickhull>(cone_, rows_, monitor);
}

void Conversion::sort_from(std::size_t first, const Monitor& monitor) {
  if (rows_.size() < policy_of(monitor).lexical_order_rows) return;
  count(monitor, &Counters::lexical_orders);
  std::sort(rows_.begin() + first, rows_.end(), is_lexically_before);
}

bool Conversion::advance(Monitor& monitor, std::size_t most_rays) {
  if (quickhull_) return quickhull_->advance(monitor, most_rays);
  while (next_ < rows_.size()) {
    if (!cone_.add(*rows_[next_], monitor)) return false;
    if (cone_.cuts() > cuts_.size()) cuts_.push_back(rows_[next_]);
    ++next_;
    pace_.note(monitor.work());
    if (rays() > most_rays || monitor.is_turn_over()) return false;
  }
  if constexpr (checks_are_on) cone_.check();
  return true;
}

std::uint64_t Conversion::work_left(const Monitor& monitor) const noexcept {
  return quickhull_ ? quickhull_->work_left(monitor)
                    : std::max(cone_.work_left(), pace_.work_left(rows_.size() - next_));
}

void Conversion::write_generators(Rows& rows, Monitor& monitor, std::size_t width) const {
  const auto write = [&](std::span<const Integer> vector) {
    monitor.step();
    fill_from(rows.emplace_back(), vector.first(std::min(vector.size(), 1 + width)));
    if (1 + width < vector.size()) normalise(rows.back());
  };
  rows.reserve(rows.size() + cone_.lines().size() + rays());
  for (std::size_t i = 0; i < cone_.lines().size(); ++i) {
    write(cone_.lines()[i]);
    rows.back().sense = Sense::zero;
  }
  for (std::size_t i = 0; i < rays(); ++i) write(quickhull_ ? (*quickhull_)[i] : cone_.rays()[i]);
}

RayTable::Positions Conversion::facets(Monitor& monitor) const {
  return quickhull_ ? find_facets(*quickhull_, rows_.size(), monitor)
                    : find_facets(cone_.rays(), cuts_.size(), monitor);
}

void Conversion::write_facets(Rows& rows, Monitor& monitor) const {
  for (const std::uint32_t facet : facets(monitor)) rows.push_back(*numbered()[facet]);
}

RayTable Conversion::dual(std::span<const std::uint32_t> facets) const {
  constexpr std::uint32_t no_facet = UINT32_MAX;
  RayTable::Positions places(numbered().size(), no_facet);
  RowList rows;
  for (const std::uint32_t facet : facets) {
    places[facet] = static_cast<std::uint32_t>(rows.size());
    rows.push_back(numbered()[facet]);
  }
  RayTable table(rows, cone_.lines().dimension(), rays());
  for (std::size_t ray = 0; ray < rays(); ++ray) {
    const auto mark = [&, place_of = places.data()](std::size_t row) {
      if (place_of[row] != no_facet) table.set_tight(place_of[row], ray);
    };
    quickhull_ ? quickhull_->for_each_tight(ray, mark) : cone_.rays().for_each_tight(ray, mark);
  }
  return table;
}

void convert(std::span<const Row> rows, std::size_t dimension, Rows& converted, Monitor& monitor) {
  Conversion conversion(rows, dimension, monitor);
  while (!conversion.advance(monitor)) continue;
  conversion.write_generators(converted, monitor);
}

}  // namespace clpq::detail
