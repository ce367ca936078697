#pragma once

// Each function here writes a row as soon as it has formatted it, so the text is never held whole.

#include "matrix.hpp"

namespace clpq::detail {

/// Writes rows of integers, or generators with the weight of each vertex made 1.
void write_rows(std::ostream& out, const RowList& rows, std::size_t dimension,
                Representation representation);

/// Writes a file's rows with their numbers as they were read.
void write_matrix(std::ostream& out, const FileMatrix& matrix);

}  // namespace clpq::detail
