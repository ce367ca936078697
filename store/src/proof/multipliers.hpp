#pragma once

// Finds the multipliers of a certificate. They solve a linear program with one variable for each
// premise (Farkas's lemma, and Motzkin's theorem for strict premises). The premises are linear, and
// their multipliers are ignored. A result leaves out the premises that it does not need.

#include <optional>

#include <clpq/certificate.hpp>

#include "solver.hpp"

namespace clpq::detail {

/// Returns a sum that is a negative number, or is zero and has a strict premise. Its multipliers
/// are whole and have no common factor. It uses no disequation.
std::optional<Sum> contradicting_sum(const Sum& premises, Monitor& monitor);

/// Returns a sum that equals `form`, or is less by a constant. It uses no disequation.
std::optional<Sum> bounding_sum(const Sum& premises, const Expr& form, Monitor& monitor);

}  // namespace clpq::detail
