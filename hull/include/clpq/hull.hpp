#pragma once

// The two operations of Benoy, King and Mesnard, "Computing convex hulls with a linear solver"
// (TPLP 5(1-2), 2005). Their variables are only names: no store is seen or touched.
// Answers have the form that Store::dump gives.

#include <clpq/store.hpp>

namespace clpq {

/// The projection of `cxs` onto `xs`, or nothing if `cxs` is unsatisfiable.
/// Throws RepeatedTarget.
[[nodiscard]] std::optional<Constraints> project(const Vars& xs, const Constraints& cxs,
                                                 const Control& control = {});

/// The closure of the convex hull of `cxs` over `xs` and `cys` over `ys`, as constraints over `zs`,
/// or nothing if both are empty.
///
/// The three lists may share variables. Variables beyond the listed ones are existential, in each
/// operand apart. Throws DimensionMismatch, RepeatedTarget or NotLinear.
[[nodiscard]] std::optional<Constraints> convex_hull(const Vars& xs, const Constraints& cxs,
                                                     const Vars& ys, const Constraints& cys,
                                                     const Vars& zs, const Control& control = {});

/// The ascending positions of some of `constraints` that have the same solutions as all, and of
/// which none follows from the others. Where there is a choice, earlier ones stay. Returns nothing
/// if there is no solution. Throws NotLinear, also for a disequation.
[[nodiscard]] std::optional<std::vector<std::size_t>> irredundant(const Constraints& constraints,
                                                                  const Control& control = {});

}  // namespace clpq
