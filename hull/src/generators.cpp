// Between a Polyhedron and its Generators.

#include <algorithm>

#include <clpq/polyhedron.hpp>

#include "axes.hpp"
#include "generated.hpp"
#include "generators.hpp"

namespace clpq {
namespace {

using detail::Row;
using detail::Sense;

// Lines come first, then vertices and then rays. Each kind is in the lexicographic order of its
// coordinates.
bool is_listed_before(const Row* first, const Row* second) {
  const Row& a = *first;
  const Row& b = *second;
  if (a.sense != b.sense) return a.sense == Sense::zero;
  if (a.constant.is_zero() != b.constant.is_zero()) return b.constant.is_zero();
  const auto* p = a.entries.begin();
  const auto* q = b.entries.begin();
  for (; p != a.entries.end() && q != b.entries.end() && p->col == q->col; ++p, ++q) {
    const int order =
        a.constant == b.constant
            ? int{q->coefficient < p->coefficient} - int{p->coefficient < q->coefficient}
            : detail::compare_products(p->coefficient, b.constant, q->coefficient, a.constant);
    if (order != 0) return order < 0;
  }
  if (p != a.entries.end() && (q == b.entries.end() || p->col < q->col))
    return p->coefficient.sign() < 0;
  return q != b.entries.end() && q->coefficient.sign() > 0;
}

}  // namespace

namespace detail {

Row homogeneous(const Coordinates& coordinates, const Rational& weight, Relation relation,
                Monitor& monitor) {
  std::vector<Term> terms;
  terms.reserve(coordinates.size());
  for (const Rational& each : coordinates) terms.push_back({each, axis(terms.size())});
  monitor.step();
  Row row;
  fill_row(row, Expr(terms, weight), relation, monitor);
  return row;
}

Coordinates coordinates_of(const Row& generator, std::size_t dimension) {
  Coordinates coordinates(dimension);
  auto fractions =
      fractions_of(generator.entries, generator.constant.is_zero() ? 1 : generator.constant);
  for (std::size_t i = 0; i < fractions.size(); ++i)
    coordinates[index(generator.entries[i].col)] = std::move(fractions[i]);
  return coordinates;
}

bool bounds_work(const Control& control) noexcept {
  const Limits usual;
  return control.cancel != nullptr || control.deadline || control.progress ||
         control.limits.projection_size < usual.projection_size ||
         control.limits.number_bits < usual.number_bits;
}

Polyhedron generated_by(std::size_t dimension, std::vector<Row> rows, bool may_wait,
                        Monitor& monitor) {
  if (rows.empty()) return Polyhedron::empty(dimension);
  const auto is_direction = [](const Row& row) { return row.constant.is_zero(); };
  if (std::ranges::all_of(rows, is_direction)) rows.push_back({{}, 1});
  std::erase_if(rows, [&](const Row& row) { return row.entries.empty() && is_direction(row); });
  return PolyhedronParts::polyhedron(
      dimension,
      Description::of_generators(dimension, GeneratorList::of(std::move(rows)), monitor, may_wait));
}

// Solving the lines, as if they were equations, gives every generator its one form.
Rows Description::minimal_generators(Monitor& monitor) const {
  monitor.check_projection_size(dimension_);
  System cone{{}, dimension_, dimension_};
  if (given_ && !has_few_facets(monitor)) {
    cone.rows = extreme_generators(*given_, dimension_, monitor);
  } else {
    std::vector<Row> all = rows(monitor);
    all.push_back({{}, 1});
    convert(all, 1 + dimension_, cone.rows, monitor);
  }
  Rows lines;
  solve_equations(cone, lines, monitor);
  RowOrder order;
  cone.rows.append(lines);
  for (Row& each : cone.rows) {
    if (each.sense != Sense::zero || !each.entries.empty()) order.push_back(&each);
  }
  monitor.step(order.size());
  std::ranges::sort(order, is_listed_before);
  arrange(cone.rows, order);
  return std::move(cone.rows);
}

}  // namespace detail

Polyhedron Polyhedron::from_generators(std::size_t dimension, const Generators& generators,
                                       const Control& control) {
  detail::Monitor monitor(control, Phase::projecting);
  std::vector<Row> rows;
  const auto add = [&](const std::vector<Coordinates>& list, int scale, Relation relation) {
    for (const Coordinates& each : list) {
      detail::require_dimension(dimension, each.size());
      rows.push_back(detail::homogeneous(each, scale, relation, monitor));
    }
  };
  add(generators.vertices, 1, Relation::greater_equal);
  add(generators.rays, 0, Relation::greater_equal);
  add(generators.lines, 0, Relation::equal);
  return detail::generated_by(dimension, std::move(rows), !detail::bounds_work(control), monitor);
}

Generators Polyhedron::generators(const Control& control) const {
  Generators result;
  if (is_empty()) return result;
  detail::Monitor monitor(control, Phase::projecting);
  for (Row& each : description_->minimal_generators(monitor)) {
    monitor.step();
    auto& directions = each.sense == Sense::zero ? result.lines : result.rays;
    (each.constant.is_zero() ? directions : result.vertices)
        .push_back(detail::coordinates_of(each, dimension_));
    each = {};
  }
  return result;
}

}  // namespace clpq
