#pragma once

// Questions on a polyhedron of which only generators are known. None of them finds its facets.

#include "description.hpp"

namespace clpq::detail {

/// The generators as constraints on the coefficients of a linear function, of which `unknowns` has
/// one for each dimension and then one for the constant. A generator is redundant exactly if its
/// constraint is.
Constraints as_constraints(std::span<const Row> generators, const Vars& unknowns);

/// Whether the rows hold on the whole polyhedron.
bool satisfy_all(const GeneratorList& generators, std::span<const Row> rows, Monitor& monitor);

/// The least value of a linear expression on it.
Optimum least_value(const GeneratorList& generators, const Expr& objective, Monitor& monitor);

/// The dimension of its affine hull.
std::size_t affine_rank(const GeneratorList& generators, std::size_t dimension, Monitor& monitor);

/// The generators of its shadow, in which kept[i] becomes dimension i.
GeneratorList::Shared shadow(const GeneratorList& generators, const Vars& kept, Monitor& monitor);

/// Whether each of `others` is a point or a direction of it.
bool generates(const GeneratorList& generators, std::span<const Row> others, std::size_t dimension,
               const Control& control);

/// A basis of its lines, and its vertices and extreme rays.
Rows extreme_generators(const GeneratorList& generators, std::size_t dimension, Monitor& monitor);

}  // namespace clpq::detail
