#pragma once

// Between a generator's coordinates and its row, whose constant is its weight.

#include "description.hpp"

namespace clpq::detail {

/// A vertex has the weight 1, and a ray or a line the weight 0. A line has Relation::equal.
Row homogeneous(const Coordinates& coordinates, const Rational& weight, Relation relation,
                Monitor& monitor);

/// Whether `control` can stop a call, or lowers a limit. Its host relies on later calls without a
/// Control being short, so a long conversion may not wait for those.
bool bounds_work(const Control& control) noexcept;

/// As Polyhedron::from_generators. `may_wait` is as for Description::of_generators.
Polyhedron generated_by(std::size_t dimension, std::vector<Row> rows, bool may_wait,
                        Monitor& monitor);

Coordinates coordinates_of(const Row& generator, std::size_t dimension);

}  // namespace clpq::detail
