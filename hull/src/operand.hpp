#pragma once

#include <string_view>

#include <clpq/store.hpp>

namespace clpq::detail {

/// Gives out Var(0), Var(1) and so on.
class FreshVars {
 public:
  Var next() noexcept { return Var(count_++); }
  Vars next(std::size_t count);

 private:
  friend struct Operand;
  std::uint32_t count_ = 0;
};

/// A polyhedron as the paper's method needs it: closed, linear, and over variables of its own.
struct Operand {
  /// The closure of `cxs` over `xs`. Throws RepeatedTarget or NotLinear; `role` names the operand
  /// in the message.
  Operand(const Vars& xs, Constraints cxs, std::string_view role, FreshVars& fresh,
          const Control& control);

  Vars vars;
  Constraints constraints;
  bool is_empty;
};

/// Throws DimensionMismatch.
void require_same_length(const Vars& xs, const Vars& ys, const Vars& zs);

/// Multiplies out what is linear only in normal form. The variables are those of `store`.
/// Throws NotLinear, also for a disequation.
void require_convex(const Store& store, Constraints& constraints, std::string_view role);

/// Makes strict inequalities weak, which gives the closure of a polyhedron that is not empty.
void close(Constraints& constraints);

}  // namespace clpq::detail
