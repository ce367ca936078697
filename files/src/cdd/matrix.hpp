#pragma once

#include <clpq/polyhedron_file.hpp>

#include "../words.hpp"
#include "parts.hpp"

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

  /// An option that asks for something other than the plain conversion. It refers to the text.
  struct Option {
    FileWord name;
    std::vector<FileWord> arguments;

    /// Whether it only adds a list to the conversion.
    [[nodiscard]] bool is_listing() const;
  };

  Representation representation = Representation::constraints;
  std::size_t dimension = 0;
  std::vector<Row> rows;
  /// The option `nonnegative`: every variable is, though no row says so.
  bool is_nonnegative = false;
  std::vector<Option> options;
  std::optional<std::size_t> second_matrix;  ///< The line on which one begins. It is not read.

  /// A row of constraints, over the axes.
  [[nodiscard]] Constraint constraint(std::size_t row) const;
  /// The rows of constraints, and then those that `nonnegative` stands for.
  [[nodiscard]] Constraints constraints(const Control& control) const;
  /// The rows as vectors.
  [[nodiscard]] std::vector<detail::Row> vectors(Monitor& monitor) const;
  /// `may_wait` is as for Description::of_generators.
  [[nodiscard]] Polyhedron polyhedron(bool may_wait, const Control& control) const;
};

/// Its memory grows with the text, never with the counts that the text claims. Throws BadFile.
FileMatrix parse_matrix(std::string_view text, std::string_view name, const Control& control);

}  // namespace clpq::detail
