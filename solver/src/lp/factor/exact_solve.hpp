#pragma once

// Exact linear algebra on sparse integer matrices, whose lines are rows.

#include <optional>

#include "sparse_lu.hpp"

namespace clpq::detail {

using IntegerMatrix = SparseMatrix<Integer>;

/// Returns an x with rows*x = right, or nothing if there is none. It also returns nothing if the
/// field's prime is unlucky, which means that the matrix has a lower rank modulo that prime.
std::optional<std::vector<Rational>> solve_exactly(const IntegerMatrix& rows,
                                                   std::uint32_t unknowns,
                                                   std::span<const Rational> right,
                                                   const PrimeField& field, Monitor& monitor);

/// Factors the matrix modulo the field's prime. Its pivotal part is nonsingular over the rationals
/// too.
SparseLu<PrimeField> factor_modulo(const IntegerMatrix& rows, std::uint32_t columns,
                                   const PrimeField& field, Monitor& monitor);

/// Returns the rank over the rationals, or nothing if the field's prime is unlucky.
std::optional<std::uint32_t> exact_rank(const IntegerMatrix& rows, std::uint32_t columns,
                                        const PrimeField& field, Monitor& monitor);

}  // namespace clpq::detail
