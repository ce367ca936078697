#include "writer.hpp"

#include <ostream>

namespace clpq {
namespace detail {
namespace {

void write_text(std::ostream& out, std::string& text) {
  out.write(text.data(), std::ssize(text));
  text.clear();
}

// Calls append(i, text) for each row, between the header and `end`.
template <class IsLinear, class Append>
void write_frame(std::ostream& out, Representation representation, std::size_t rows,
                 std::size_t dimension, std::string_view option, IsLinear is_linear,
                 Append append) {
  constexpr std::size_t chunk = 1 << 15;
  std::string linear;
  std::size_t linear_count = 0;
  for (std::size_t i = 0; i < rows; ++i) {
    if (is_linear(i)) linear += ' ' + std::to_string(i + 1), ++linear_count;
  }
  std::string text =
      representation == Representation::constraints ? "H-representation\n" : "V-representation\n";
  if (linear_count > 0) text += "linearity " + std::to_string(linear_count) + linear + '\n';
  (text += option) +=
      "begin\n " + std::to_string(rows) + ' ' + std::to_string(dimension + 1) + " rational\n";
  for (std::size_t i = 0; i < rows && out; ++i) {
    append(i, text);
    text += '\n';
    if (text.size() >= chunk) write_text(out, text);
  }
  write_text(out, text += "end\n");
}

// Calls append(i) for each entry, after a blank, and writes a zero for each other column.
template <class Append>
void append_dense(const Entries& entries, std::size_t dimension, std::string& text, Append append) {
  for (std::size_t column = 0, next = 0; column < dimension; ++column) {
    text += ' ';
    next < entries.size() && index(entries[next].col) == column ? append(next++)
                                                                : void(text += '0');
  }
}

void append_integers(const Row& row, std::size_t dimension, bool is_negated, std::string& text) {
  const auto append = [&](const Integer& number) {
    text += is_negated ? to_string(-number) : to_string(number);
  };
  text += ' ';
  append(row.constant);
  append_dense(row.entries, dimension, text,
               [&](std::size_t i) { append(row.entries[i].coefficient); });
}

// Most coordinates keep the whole denominator, whose digits are therefore found once.
void append_vertex(const Row& vertex, std::size_t dimension, std::string& text) {
  const auto fractions = fractions_of(vertex.entries, vertex.constant);
  const std::string whole = to_string(vertex.constant);
  text += " 1";
  append_dense(vertex.entries, dimension, text, [&](std::size_t i) {
    text += to_string(fractions[i].numerator());
    const Integer& denominator = fractions[i].denominator();
    if (!fractions[i].is_integer())
      (text += '/') += denominator == vertex.constant ? whole : to_string(denominator);
  });
}

}  // namespace

// An equation is written with its last coefficient positive.
void write_rows(std::ostream& out, const RowList& rows, std::size_t dimension,
                Representation representation) {
  const auto is_linear = [&](std::size_t i) { return rows[i]->sense == Sense::zero; };
  write_frame(out, representation, rows.size(), dimension, "", is_linear,
              [&](std::size_t i, std::string& text) {
                const Row& row = *rows[i];
                if (representation == Representation::generators && row.constant > 1)
                  return append_vertex(row, dimension, text);
                append_integers(row, dimension,
                                is_linear(i) && row.entries.back().coefficient.sign() < 0, text);
              });
}

void write_matrix(std::ostream& out, const FileMatrix& matrix) {
  write_frame(
      out, matrix.representation, matrix.rows.size(), matrix.dimension,
      matrix.is_nonnegative ? "nonnegative\n" : "",
      [&](std::size_t i) { return matrix.rows[i].is_linear; },
      [&](std::size_t i, std::string& text) {
        for (const Rational& number : matrix.rows[i].numbers) (text += ' ') += to_string(number);
      });
}

}  // namespace detail

void write_polyhedron(std::ostream& out, const Polyhedron& polyhedron,
                      Representation representation, const Control& control) {
  detail::Monitor monitor(control, Phase::projecting);
  const std::size_t dimension = polyhedron.dimension();
  const detail::Description* const description = detail::PolyhedronParts::description(polyhedron);
  if (representation == Representation::generators) {
    const detail::Rows generators =
        description != nullptr ? description->minimal_generators(monitor) : detail::Rows();
    return write_rows(out, detail::listed(generators), dimension, representation);
  }
  monitor.check_projection_size(dimension);
  if (description != nullptr && !description->is_closed())
    return write_polyhedron(out, polyhedron.join(polyhedron, control), representation, control);
  detail::RowList rows =
      description != nullptr ? description->listed_rows(monitor) : detail::RowList();
  // lrs does not read a matrix with no rows, so the whole space is 1 >= 0.
  const detail::Row constant{{}, description != nullptr ? 1 : -1};
  if (rows.empty()) rows.push_back(&constant);
  write_rows(out, rows, dimension, representation);
}

}  // namespace clpq
