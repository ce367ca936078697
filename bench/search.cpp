// Replays recorded searches by tell and undo, in clpq and under each setting of Z3.
#include "case_split.hpp"
#include "disjunctive_models.hpp"
#include "job_shop.hpp"
#include "suites.hpp"
#include "support/library.hpp"
#include "support/z3_peer.hpp"

namespace bench {
namespace {

struct Search {
  std::string name;
  std::function<model::Trace()> record;
};

model::Trace split_cases(const Disjunctive& problem) {
#if CLPQ_HAVE_Z3
  return record_case_split(problem, *z3_peer::make_oracle());
#else
  return record_case_split(problem, model::BruteForce());
#endif
}

model::Replay prepare_ours(const model::Trace& trace) {
  clpq::Store blank;
  const clpq::Vars vars = blank.new_vars(model::width(trace.rows));
  return [blank, rows = model::to_library(trace.rows, vars), steps = trace.steps] {
    clpq::Store store = blank;
    std::vector<clpq::Mark> marks;
    for (const model::Trace::Step& step : steps) {
      if (step.undoes) {
        store.undo(marks.back());
        marks.pop_back();
        continue;
      }
      marks.push_back(store.mark());
      if (store.tell(rows[step.row]) != step.consistent) return false;
    }
    return true;
  };
}

}  // namespace

void race_searches(const Settings& settings) {
  if (!CLPQ_HAVE_Z3) note_absent("Z3 (libz3-dev)");
  const std::vector<Search> searches{
      {"jobshop4x3", [] { return job_shop(4, 3); }},
      {"jobshop5x5", [] { return job_shop(5, 5); }},
      {"jobshop6x6", [] { return job_shop(6, 6); }},
      {"jobshop10x10", [] { return job_shop(10, 10); }},
      {"relu4x6x3", [] { return split_cases(relu_network(4, 6, 3)); }},
      {"triangles7", [] { return split_cases(triangle_packing(7)); }},
      {"blending14x5", [] { return split_cases(blending(14, 5)); }},
      {"thermostat12", [] { return split_cases(thermostat(12)); }}};
  race("search", searches, settings, [](const Search& search) {
    const model::Trace trace = search.record();
    std::vector contenders{self_checking("clpq", prepare_ours(trace))};
#if CLPQ_HAVE_Z3
    // The report counts the quickest of the records that share a solver's name.
    for (const model::Replay& replay : z3_peer::prepare_replays(trace)) {
      contenders.push_back(self_checking("Z3", replay));
    }
#endif
    return contenders;
  });
}

}  // namespace bench
