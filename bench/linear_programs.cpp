#include "qsopt_peer.hpp"
#include "suites.hpp"
#include "support/library.hpp"

namespace bench {
namespace {

// Tells the constraints one at a time, to a copy of a store that holds only the variables.
std::function<bool()> prepare_ours(const model::LpCase& input) {
  clpq::Store blank;
  const clpq::Vars vars =
      blank.new_vars(model::width(input.constraints + model::System{{input.objective}}));
  return [blank, constraints = model::to_library(input.constraints, vars),
          objective = model::to_library(input.objective, vars),
          minimum = model::to_library(input.minimum)] {
    clpq::Store store = blank;
    for (const clpq::Constraint& constraint : constraints) {
      if (!store.tell(constraint)) return false;
    }
    const clpq::Optimum optimum = store.inf(objective);
    return optimum.kind == clpq::Optimum::Kind::attained && optimum.value == minimum;
  };
}

}  // namespace

void race_linear_programs(const std::string& family, const std::vector<model::LpCase>& cases,
                          const Settings& settings) {
  if (!CLPQ_HAVE_QSOPT && !cases.empty()) note_absent("QSopt_ex (libqsopt-ex-dev)");
  race(family, cases, settings, [](const model::LpCase& input) {
    std::vector contenders{self_checking("clpq", prepare_ours(input))};
#if CLPQ_HAVE_QSOPT
    contenders.push_back(self_checking("QSopt_ex", qsopt_peer::prepare(input)));
#endif
    return contenders;
  });
}

}  // namespace bench
