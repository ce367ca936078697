#pragma once

#include "model.hpp"

namespace clpq::detail {

/// Branch and cut (Padberg and Rinaldi, 1991), with a linear program in doubles at each node. It
/// prunes only on proved bounds.
///
/// The model must be bounded below, and bounded in its integers. Returns nothing if the numbers are
/// too long for doubles, or if the context stops it.
[[nodiscard]] std::optional<Optimum> branch_and_cut(const Problem& problem, Model model,
                                                    SearchContext& context);

}  // namespace clpq::detail
