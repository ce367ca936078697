// Between a Polyhedron and its Generators.

#include <algorithm>

#include <clpq/polyhedron.hpp>

#include "axes.hpp"
#include "description.hpp"

namespace clpq {
namespace {

using detail::Row;
using detail::Sense;

// A vertex has the scale 1, and a ray or a line the scale 0.
Row homogeneous(const Coordinates& coordinates, int scale, Relation relation,
                detail::Monitor& monitor) {
  std::vector<Term> terms;
  terms.reserve(coordinates.size());
  for (const Rational& each : coordinates) terms.push_back({each, detail::axis(terms.size())});
  monitor.step();
  Row row;
  detail::fill_row(row, Expr(terms, scale), relation, monitor);
  return row;
}

Coordinates coordinates_of(const Row& generator, std::size_t dimension) {
  Coordinates coordinates(dimension);
  for (const auto& [coefficient, col] : generator.entries)
    coordinates[index(col)] =
        Rational(coefficient, generator.constant.is_zero() ? 1 : generator.constant);
  return coordinates;
}

}  // namespace

Polyhedron Polyhedron::from_generators(std::size_t dimension, const Generators& generators,
                                       const Control& control) {
  detail::Monitor monitor(control, Phase::projecting);
  std::vector<Row> rows;
  const auto add = [&](const std::vector<Coordinates>& list, int scale, Relation relation) {
    for (const Coordinates& each : list) {
      detail::require_dimension(dimension, each.size());
      rows.push_back(homogeneous(each, scale, relation, monitor));
    }
  };
  add(generators.vertices, 1, Relation::greater_equal);
  add(generators.rays, 0, Relation::greater_equal);
  add(generators.lines, 0, Relation::equal);
  if (rows.empty()) return empty(dimension);
  if (generators.vertices.empty()) rows.push_back({{}, 1});
  std::erase_if(rows, [](const Row& row) { return row.entries.empty() && row.constant.is_zero(); });
  return {dimension, detail::Description::of_generators(
                         dimension, detail::GeneratorList::of(std::move(rows)), monitor)};
}

// Solving the lines, as if they were equations, gives every generator its one form.
Generators Polyhedron::generators(const Control& control) const {
  Generators result;
  if (is_empty()) return result;
  detail::Monitor monitor(control, Phase::projecting);
  monitor.check_projection_size(dimension_);
  std::vector<Row> rows = description_->rows(monitor);
  rows.push_back({{}, 1});
  detail::System cone{{}, dimension_, dimension_};
  detail::convert(rows, 1 + dimension_, cone.rows, monitor);
  detail::Rows lines;
  detail::solve_equations(cone, lines, monitor);
  for (const Row& line : lines) result.lines.push_back(coordinates_of(line, dimension_));
  for (const Row& ray : cone.rows) {
    monitor.step();
    if (ray.sense != Sense::zero)
      (ray.constant.is_zero() ? result.rays : result.vertices)
          .push_back(coordinates_of(ray, dimension_));
  }
  for (auto* const list : {&result.vertices, &result.rays, &result.lines}) std::ranges::sort(*list);
  return result;
}

}  // namespace clpq
