#pragma once

#include "problem.hpp"

namespace clpq::detail {

/// Branch and bound in exact numbers alone. It serves where doubles cannot: on very long numbers,
/// and under constraints beyond the solver. The vertex has the values of `integers`.
///
/// It passes each candidate to beyond.infimum_at; beyond.relaxation may be empty. The solver stays
/// as it is.
Optimum search_exactly(LinearSolver& solver, const Row& objective, std::span<const Col> integers,
                       const Beyond& beyond, SearchContext& context);

}  // namespace clpq::detail
