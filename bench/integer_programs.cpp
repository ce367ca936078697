#include "glpk_peer.hpp"
#include "suites.hpp"
#include "support/library.hpp"

namespace bench {
namespace {

// Tells the constraints to a copy of a store that holds only the variables, and calls bb_inf.
std::function<bool()> prepare_bb_inf(const model::MipCase& input) {
  clpq::Store blank;
  const clpq::Vars vars = blank.new_vars(input.width());
  const clpq::Vars integers(vars.begin(), vars.begin() + static_cast<long>(input.integers));
  return [blank, integers, constraints = model::to_library(input.constraints, vars),
          objective = model::to_library(input.objective, vars),
          is_feasible = input.minimum.has_value(),
          minimum = model::to_library(input.minimum.value_or(0))] {
    using Kind = clpq::Optimum::Kind;
    clpq::Store store = blank;
    if (!store.tell(constraints)) return !is_feasible;
    const clpq::Optimum optimum = store.bb_inf(integers, objective);
    return is_feasible ? optimum.kind == Kind::attained && optimum.value == minimum
                       : optimum.kind == Kind::infeasible;
  };
}

}  // namespace

void race_integer_programs(const std::string& family, const std::vector<model::MipCase>& cases,
                           const Settings& settings) {
  if (!CLPQ_HAVE_GLPK && !cases.empty()) note_absent("GLPK (libglpk-dev)");
  race(family, cases, settings, [&](const model::MipCase& input) {
    std::vector contenders{self_checking("clpq", prepare_bb_inf(input))};
#if CLPQ_HAVE_GLPK
    if (glpk_peer::can_state(input))
      contenders.push_back(self_checking("GLPK", glpk_peer::prepare(input)));
#endif
    return contenders;
  });
}

}  // namespace bench
