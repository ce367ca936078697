#include "normal_form.hpp"

#include <algorithm>
#include <unordered_map>

namespace clpq::detail {
namespace {

Expr value_or_self(Var var, const Solver& solver) {
  return solver.is_ground(col_of(var)) ? Expr(solver.value(col_of(var))) : Expr(var);
}

}  // namespace

// Fingerprints find the pairs, and the solver proves them.
std::unordered_map<Var, Var> aliases_among(const Vars& vars, Solver& solver, Monitor& monitor,
                                           RowIds* why_equal) {
  std::unordered_map<Var, Var> aliases;
  if (vars.size() < 2) return aliases;
  for (const Var var : vars) solver.observe(col_of(var), monitor);
  SmallVector<std::pair<std::size_t, std::size_t>, 8> keyed;
  for (std::size_t i = 0; i < vars.size(); ++i) {
    monitor.step();
    if (!solver.is_ground(col_of(vars[i])))
      keyed.emplace_back(solver.fingerprint(col_of(vars[i])), i);
  }
  std::ranges::sort(keyed);
  for (std::size_t first = 0, i = 1; i < keyed.size(); ++i) {
    if (keyed[i].first != keyed[first].first) first = i;
    const Var later = vars[keyed[i].second];
    for (std::size_t j = first; j < i; ++j) {
      const Var earlier = vars[keyed[j].second];
      const Row differ{{{1, col_of(earlier)}, {-1, col_of(later)}}, 0, Sense::nonzero};
      if (solver.admits({&differ, 1}, monitor, why_equal)) continue;
      aliases.emplace(later, earlier);
      break;
    }
  }
  return aliases;
}

Expander expander_for(const Vars& vars, Solver& solver, Expander::Quotients quotients,
                      Monitor& monitor, RowIds* why_equal) {
  auto image = [&solver, aliases = aliases_among(vars, solver, monitor, why_equal)](Var var) {
    const auto alias = aliases.find(var);
    return alias != aliases.end() ? Expr(alias->second) : value_or_self(var, solver);
  };
  return {std::move(image), monitor, quotients};
}

Expr simplify(const Expr& expr, Solver& solver, Monitor& monitor) {
  if (expr.is_linear())
    return substitute(expr, [&](Var var) { return value_or_self(var, solver); });
  Expander before = expander_for(variables(expr), solver, Expander::Quotients::fresh, monitor);
  const auto polynomial = before.expand(expr);
  if (!polynomial) return Expr(0) / 0;
  Expr normal = before.write(*polynomial);
  if (!before.divisors().empty()) {
    Expander after([](Var var) { return var; }, monitor, Expander::Quotients::fresh);
    std::ignore = after.expand(normal);
    for (const Expr& divisor : before.divisors()) {
      if (!after.divisors().contains(divisor)) normal += 0 / divisor;
    }
  }
  for (const Expr& power : before.powers_missing_from(normal)) normal += power * 0;
  return normal;
}

Constraint normal_form(const Constraint& constraint, Expander& expander) {
  const auto polynomial = expander.expand(constraint.expr());
  if (!polynomial || only_says_defined(constraint)) return constraint;
  return monic({expander.write(*polynomial), constraint.relation()});
}

}  // namespace clpq::detail
