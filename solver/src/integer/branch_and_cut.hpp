#pragma once

#include "model.hpp"

namespace clpq::detail {

/// Searches for the infimum with a linear program in doubles at each node, and prunes only on
/// proved bounds.
///
/// The model must be bounded below, and bounded in its integers. Returns nothing if the numbers are
/// too long for doubles.
[[nodiscard]] std::optional<Optimum> branch_and_cut(const Problem& problem, Model model,
                                                    SearchContext& context);

}  // namespace clpq::detail
