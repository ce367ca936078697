#pragma once

#include <clpq/polyhedron_file.hpp>

namespace clpq::detail {

/// What a cdd or lrs file says, before any of it is worked out.
struct FileMatrix {
  struct Row {
    /// The constant of a constraint, or the weight of a generator, and then one for each dimension.
    Coordinates numbers;
    /// Whether the row is an equation or a line.
    bool is_linear = false;
    /// Where it starts in the file.
    std::size_t line = 0;
  };

  Representation representation = Representation::constraints;
  std::size_t dimension = 0;
  std::vector<Row> rows;
  /// The option `nonnegative`: every variable is, though no row says so.
  bool is_nonnegative = false;
  std::vector<std::string> notes;
};

/// Its memory grows with the text, never with the counts that the text claims. Throws BadFile.
FileMatrix parse_matrix(std::string_view text, std::string_view name, const Control& control);

}  // namespace clpq::detail
