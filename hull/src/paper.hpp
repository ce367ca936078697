#pragma once

// The paper's helper predicates, under their own names.

#include <clpq/hull.hpp>

namespace clpq::detail {

/// Tells every constraint, or fails and tells none.
[[nodiscard]] bool tell_cs(Store& store, const Constraints& cs);

/// The free targets with their names, which dump can take, and an equation for each ground target.
struct PreparedDump {
  Vars targets;
  Vars names;
  Constraints bindings;
};

/// Sets the ground variables of `xs` aside, as equations on their names in `ys`.
[[nodiscard]] PreparedDump prepare_dump(const Store& store, const Vars& xs, const Vars& ys);

/// The steps of project after the copy. The variables are those of `store`, which has no
/// constraints yet. The answer has names[i] in place of xs[i].
[[nodiscard]] std::optional<Constraints> project(Store& store, const Vars& xs,
                                                 const Constraints& cxs, const Vars& names);

/// clpq::project, with names[i] in place of xs[i].
[[nodiscard]] std::optional<Constraints> project(const Vars& xs, const Constraints& cxs,
                                                 const Vars& names, const Control& control);

/// Multiplies the constant of a linear expression by `sigma`.
void mul_exp(Expr& expr, Var sigma);

/// Turns each closed constraint A*x <= B into A*x <= sigma*B.
void scale(std::span<Constraint> cs, Var sigma);

/// Appends ws[i] = us[i] + vs[i] for each i.
void add_vect(const Vars& us, const Vars& vs, const Vars& ws, Constraints& lifted);

}  // namespace clpq::detail
