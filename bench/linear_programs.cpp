#include "qsopt_peer.hpp"
#include "suites.hpp"
#include "support/library.hpp"

namespace bench {
namespace {

// Tells the constraints to a copy of a store that holds only the variables, and minimises.
std::function<bool()> prepare_ours(const model::LpCase& input, bool as_one_batch) {
  clpq::Store blank;
  const clpq::Vars vars =
      blank.new_vars(model::width(input.constraints + model::System{{input.objective}}));
  return [blank, as_one_batch, constraints = model::to_library(input.constraints, vars),
          objective = model::to_library(input.objective, vars),
          minimum = model::to_library(input.minimum)] {
    clpq::Store store = blank;
    const auto tell = [&](const clpq::Constraint& each) { return store.tell(each); };
    if (!(as_one_batch ? store.tell(constraints) : std::ranges::all_of(constraints, tell)))
      return false;
    const clpq::Optimum optimum = store.inf(objective);
    return optimum.kind == clpq::Optimum::Kind::attained && optimum.value == minimum;
  };
}

}  // namespace

void race_linear_programs(const std::string& family, const std::vector<model::LpCase>& cases,
                          const Settings& settings) {
  if (!CLPQ_HAVE_QSOPT && !cases.empty()) note_absent("QSopt_ex (libqsopt-ex-dev)");
  for (const bool as_one_batch : {true, false}) {
    race(as_one_batch ? family : family + "-stepwise", cases, settings,
         [&](const model::LpCase& input) {
           std::vector contenders{self_checking("clpq", prepare_ours(input, as_one_batch))};
#if CLPQ_HAVE_QSOPT
           contenders.push_back(self_checking("QSopt_ex", qsopt_peer::prepare(input)));
#endif
           return contenders;
         });
  }
}

}  // namespace bench
