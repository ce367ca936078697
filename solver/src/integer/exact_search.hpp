#pragma once

#include "problem.hpp"

namespace clpq::detail {

/// Depth-first branch and bound (Dakin, 1965) in exact numbers, for where doubles cannot serve. It
/// branches on the columns in `integers`, in that order, and calls improved(best) for each better
/// solution. Returns nothing if the context stops it.
///
/// The problem must be bounded below, and bounded in its integers.
std::optional<Optimum> search_exactly(const Problem& problem, std::span<const Col> integers,
                                      SearchContext& context,
                                      const std::function<void(const Optimum&)>& improved = {});

}  // namespace clpq::detail
