#pragma once

// Linear and mixed-integer programs in the MPS format, fixed or free.

#include <clpq/polyhedron_file.hpp>

namespace clpq {

/// The program in an MPS file. Its i-th column is Var(i), which a Renaming takes into a store.
struct MpsModel {
  std::string name;
  bool maximizes = false;
  Expr objective;
  std::vector<std::string> column_names;
  Vars integers;
  /// In the file's order. A row with a range gives two, its lower limit first.
  Constraints rows;
  /// One for each of `rows`.
  std::vector<std::string> row_names;
  /// The bounds of the columns, each on one variable. They include the implicit ones.
  Constraints bounds;
  /// One "name:line: text" for each part of the file that solvers read in different ways.
  std::vector<std::string> notes;
};

/// Reads `in` to its end. `name` is only for messages. Throws BadFile.
[[nodiscard]] MpsModel read_mps(std::istream& in, std::string_view name,
                                const Control& control = {});

}  // namespace clpq
