// From the matrix of a file to a Polyhedron.

#include <algorithm>

#include "../reading.hpp"
#include "matrix.hpp"

namespace clpq {
namespace detail {
namespace {

// A vertex in the linearity has a weight of either sign, and the weights still add up to 1. That
// makes each other vertex a direction from it.
void start_from_free_vertex(std::vector<Row>& rows, Monitor& monitor) {
  const auto found = std::ranges::find_if(
      rows, [](const Row& row) { return row.sense == Sense::zero && !row.constant.is_zero(); });
  if (found == rows.end()) return;
  const Row origin = with_sense(*found, Sense::nonnegative);
  for (Row& row : rows) {
    if (row.constant.is_zero()) continue;
    monitor.step();
    for (Entry& entry : row.entries) entry.coefficient *= origin.constant;
    for (const auto& [coefficient, col] : origin.entries)
      row.entries.emplace_back(-coefficient * row.constant, col);
    row.constant = 0;
    sort_and_merge(row.entries);
    normalise(row);
  }
  rows.push_back(origin);
}

}  // namespace

Constraint FileMatrix::constraint(std::size_t row) const {
  const Coordinates& numbers = rows[row].numbers;
  std::vector<Term> terms;
  for (std::size_t i = 0; i < dimension; ++i) {
    if (!numbers[1 + i].is_zero()) terms.push_back({numbers[1 + i], axis(i)});
  }
  return {Expr(terms, numbers[0]), rows[row].is_linear ? Relation::equal : Relation::greater_equal};
}

Constraints FileMatrix::constraints(const Control& control) const {
  Constraints all;
  for (std::size_t row = 0; row < rows.size(); ++row) all.push_back(constraint(row));
  if (is_nonnegative) {
    Monitor(control, Phase::expanding).check_projection_size(dimension);
    for (const Var var : axes(dimension)) all.push_back(var >= 0);
  }
  return all;
}

std::vector<Row> FileMatrix::vectors(Monitor& monitor) const {
  std::vector<detail::Row> all;
  for (const Row& row : rows) {
    all.push_back(homogeneous({row.numbers.begin() + 1, row.numbers.end()}, row.numbers[0],
                              Relation::greater_equal, monitor));
    if (row.is_linear) all.back().sense = Sense::zero;
  }
  return all;
}

Polyhedron FileMatrix::polyhedron(bool may_wait, const Control& control) const {
  if (representation == Representation::constraints) {
    const Constraints all = constraints(control);
    const Polyhedron space = Polyhedron::universe(dimension);
    return all.empty() ? space : space.constrain(all, control);
  }
  Monitor monitor(control, Phase::projecting);
  std::vector<detail::Row> generators = vectors(monitor);
  start_from_free_vertex(generators, monitor);
  return generated_by(dimension, std::move(generators), may_wait, monitor);
}

}  // namespace detail

PolyhedronFile read_polyhedron(std::istream& in, std::string_view name, const Control& control) {
  const std::string text = detail::all_text(in, name, control);
  const detail::FileMatrix matrix = detail::parse_matrix(text, name, control);
  std::vector<std::string> notes;
  for (const auto& option : matrix.options) {
    if (!option.is_listing())
      notes.push_back(detail::located(
          name, option.name.line, "the option " + option.name.quoted() + " is not carried out"));
  }
  if (matrix.second_matrix)
    notes.push_back(detail::located(name, *matrix.second_matrix, "a second matrix is not read"));
  return {matrix.polyhedron(!detail::bounds_work(control), control), matrix.representation,
          std::move(notes)};
}

}  // namespace clpq
