#include "qsopt_peer.hpp"
#include "soplex_peer.hpp"
#include "suites.hpp"
#include "support/library.hpp"

namespace bench {
namespace {

enum class Telling { one_batch, stepwise, reversed };

// Tells the constraints to a copy of a store that holds only the variables, and minimises.
std::function<bool()> prepare_ours(const model::LpCase& input, Telling telling) {
  clpq::Store blank;
  const clpq::Vars vars =
      blank.new_vars(model::width(input.constraints + model::System{{input.objective}}));
  clpq::Constraints ordered = model::to_library(input.constraints, vars);
  if (telling == Telling::reversed) std::ranges::reverse(ordered);
  return [blank, as_one_batch = telling == Telling::one_batch, constraints = std::move(ordered),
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
  if (cases.empty()) return;
  if (!CLPQ_HAVE_QSOPT) note_absent("QSopt_ex (libqsopt-ex-dev)");
  const bool with_soplex = soplex_peer::is_installed();
  if (!with_soplex) note_absent("SoPlex (the command soplex, as in conda-forge)");
  race(family, cases, settings, [&](const model::LpCase& input) {
    std::vector contenders{self_checking("clpq", prepare_ours(input, Telling::one_batch)),
                           self_checking("clpq:stepwise", prepare_ours(input, Telling::stepwise)),
                           self_checking("clpq:reversed", prepare_ours(input, Telling::reversed))};
#if CLPQ_HAVE_QSOPT
    contenders.push_back(self_checking("QSopt_ex", qsopt_peer::prepare(input)));
#endif
    if (with_soplex) contenders.push_back(soplex_peer::contender(input, settings.limit));
    return contenders;
  });
}

}  // namespace bench
