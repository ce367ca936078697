#pragma once

#include <clpq/store.hpp>

namespace clpq {

/// Why linear constraints are inconsistent: the ascending positions of some that are inconsistent
/// together, and consistent without any one of them. Nothing if all are consistent together.
///
/// The variables are only names: no store is seen or touched. Disequations are allowed.
/// Throws NotLinear.
[[nodiscard]] std::optional<std::vector<std::size_t>> unsat_core(const Constraints& constraints,
                                                                 const Control& control = {});

}  // namespace clpq
