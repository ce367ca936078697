#pragma once

#include <string_view>

#include <clpq/store.hpp>

namespace clpq::detail {

/// A polyhedron as the paper's method needs it: closed, linear, and over variables of its own.
struct Operand {
  /// Copies the closure of `cxs` over `xs` to new variables of `store`, and tells it nothing.
  /// The closure of an empty polyhedron is empty.
  /// Throws RepeatedTarget or NotLinear; `role` names the operand in the message.
  Operand(const Vars& xs, Constraints cxs, std::string_view role, Store& store);

  Vars vars;
  Constraints constraints;
};

/// Throws DimensionMismatch.
void require_same_length(const Vars& xs, const Vars& ys, const Vars& zs);

/// Multiplies out what is linear only in normal form. The variables are those of `store`.
/// Throws NotLinear, also for a disequation.
void require_convex(const Store& store, Constraints& constraints, std::string_view role);

inline bool is_strict(const Constraint& constraint) noexcept {
  return constraint.relation() == Relation::less || constraint.relation() == Relation::greater;
}

/// Makes strict inequalities weak, which gives the closure of a polyhedron that is not empty.
void close(Constraints& constraints);

}  // namespace clpq::detail
