// Between a Polyhedron and the matrix of a file.

#include <clpq/polyhedron_file.hpp>

#include <algorithm>
#include <array>
#include <istream>
#include <ostream>

#include "../axes.hpp"
#include "matrix.hpp"
#include "rows.hpp"

namespace clpq {
namespace {

using detail::FileMatrix;

std::string all_text(std::istream& in, std::string_view name, const Control& control) {
  if (!in) throw BadFile(name, 1, "the file cannot be read");
  detail::Monitor monitor(control, Phase::expanding);
  std::string text;
  std::array<char, 1 << 14> chunk{};
  try {
    // Through the buffer, as the stream itself may be set to throw at the end of the file.
    while (const std::streamsize size = in.rdbuf()->sgetn(chunk.data(), chunk.size())) {
      text.append(chunk.data(), static_cast<std::size_t>(size));
      monitor.step();
    }
  } catch (const std::ios_base::failure& failure) {
    throw BadFile(name, 1 + static_cast<std::size_t>(std::ranges::count(text, '\n')),
                  "the file cannot be read: " + failure.code().message());
  }
  return text;
}

Polyhedron from_constraint_rows(const FileMatrix& matrix, const Control& control) {
  Constraints constraints;
  std::vector<Term> terms;
  for (const FileMatrix::Row& row : matrix.rows) {
    terms.clear();
    for (std::size_t i = 0; i < matrix.dimension; ++i) {
      if (!row.numbers[1 + i].is_zero()) terms.push_back({row.numbers[1 + i], detail::axis(i)});
    }
    constraints.emplace_back(Expr(terms, row.numbers[0]),
                             row.is_linear ? Relation::equal : Relation::greater_equal);
  }
  if (matrix.is_nonnegative) {
    detail::Monitor(control, Phase::expanding).check_projection_size(matrix.dimension);
    for (const Var var : detail::axes(matrix.dimension)) constraints.push_back(var >= 0);
  }
  const Polyhedron space = Polyhedron::universe(matrix.dimension);
  return constraints.empty() ? space : space.constrain(constraints, control);
}

// A vertex in the linearity has a weight of either sign, and the weights still add up to 1. That
// makes each vertex a direction from it.
void start_from(const Coordinates& origin, std::vector<Coordinates>& vertices,
                std::vector<Coordinates>& directions) {
  for (Coordinates& vertex : vertices) {
    std::ranges::transform(vertex, origin, vertex.begin(), std::minus());
    directions.push_back(std::move(vertex));
  }
}

Polyhedron from_generator_rows(FileMatrix& matrix, std::string_view name, const Control& control) {
  Generators generators;
  std::vector<Coordinates> free_vertices;
  for (auto& [numbers, is_linear, line] : matrix.rows) {
    const Rational weight = std::move(numbers[0]);
    numbers.erase(numbers.begin());
    if (weight.sign() < 0) {
      throw BadFile(name, line,
                    "a generator starts with a negative number; a vertex starts with 1, and a ray "
                    "with 0");
    }
    if (weight.is_zero()) {
      (is_linear ? generators.lines : generators.rays).push_back(std::move(numbers));
      continue;
    }
    if (weight != 1) std::ranges::for_each(numbers, [&](Rational& each) { each /= weight; });
    (is_linear ? free_vertices : generators.vertices).push_back(std::move(numbers));
  }
  if (!free_vertices.empty()) {
    const Coordinates origin = free_vertices[0];
    start_from(origin, generators.vertices, generators.rays);
    start_from(origin, free_vertices, generators.lines);
    generators.vertices = {origin};
  }
  return Polyhedron::from_generators(matrix.dimension, generators, control);
}

/// The rows of a file as they are written. The linear ones come first.
struct MatrixText {
  std::string rows;
  std::size_t count = 0;
  std::size_t linear_count = 0;

  template <class Number>
  void add(const Integer& first, const std::vector<Number>& rest, bool is_linear) {
    (rows += ' ') += to_string(first);
    for (const Number& number : rest) (rows += ' ') += to_string(number);
    rows += '\n';
    ++count;
    if (is_linear) ++linear_count;
  }
};

MatrixText constraint_rows(const Polyhedron& closed, detail::Monitor& monitor) {
  MatrixText text;
  const std::size_t dimension = closed.dimension();
  monitor.check_projection_size(dimension);
  closed.prepare(monitor.control());
  // lrs does not read a matrix with no rows, so the whole space is 1 >= 0.
  if (closed.is_empty() || closed.constraints().empty()) {
    text.add(closed.is_empty() ? -1 : 1, std::vector<Integer>(dimension), false);
    return text;
  }
  for (const Constraint& each : closed.constraints()) {
    monitor.step();
    detail::Row row;
    detail::fill_row(row, each.expr(), each.relation(), monitor);
    std::vector<Integer> dense(dimension);
    for (auto& [coefficient, col] : row.entries) dense[index(col)] = std::move(coefficient);
    text.add(row.constant, dense, row.sense == detail::Sense::zero);
  }
  return text;
}

MatrixText generator_rows(const Generators& generators, detail::Monitor& monitor) {
  MatrixText text;
  for (const auto* list : {&generators.lines, &generators.vertices, &generators.rays}) {
    for (const Coordinates& each : *list) {
      monitor.step();
      text.add(list == &generators.vertices ? 1 : 0, each, list == &generators.lines);
    }
  }
  return text;
}

}  // namespace

PolyhedronFile read_polyhedron(std::istream& in, std::string_view name, const Control& control) {
  FileMatrix matrix = detail::parse_matrix(all_text(in, name, control), name, control);
  return {matrix.representation == Representation::constraints
              ? from_constraint_rows(matrix, control)
              : from_generator_rows(matrix, name, control),
          matrix.representation, std::move(matrix.notes)};
}

void write_polyhedron(std::ostream& out, const Polyhedron& polyhedron,
                      Representation representation, const Control& control) {
  detail::Monitor monitor(control, Phase::expanding);
  const bool is_h = representation == Representation::constraints;
  const MatrixText text = is_h ? constraint_rows(polyhedron.join(polyhedron, control), monitor)
                               : generator_rows(polyhedron.generators(control), monitor);
  std::string head = is_h ? "H-representation\n" : "V-representation\n";
  if (text.linear_count > 0) {
    head += "linearity " + std::to_string(text.linear_count);
    for (std::size_t row = 1; row <= text.linear_count; ++row) head += ' ' + std::to_string(row);
    head += '\n';
  }
  head += "begin\n " + std::to_string(text.count) + ' ' +
          std::to_string(polyhedron.dimension() + 1) + " rational\n";
  out << head << text.rows << "end\n";
}

}  // namespace clpq
