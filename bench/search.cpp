// Replays recorded searches by tell and undo, in clpq, in a textbook simplex and in Z3.
#include <filesystem>

#include "case_split.hpp"
#include "disjunctive_models.hpp"
#include "job_shop.hpp"
#include "suites.hpp"
#include "support/library.hpp"
#include "support/z3_peer.hpp"
#include "textbook_peer.hpp"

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

// Tells each row alone. With labels, it asks for the conflict of each failure, which must name the
// row that failed: the store was consistent without it.
model::Replay prepare_ours(const Recording& recording, bool with_labels) {
  clpq::Store blank;
  const clpq::Vars vars = blank.new_vars(model::width(recording.rows));
  return [blank, with_labels, rows = model::to_library(recording.rows, vars),
          steps = recording.steps] {
    clpq::Store store = blank;
    bool conflicts_hold = true;
    const auto tell_row = [&](std::size_t row) {
      if (!with_labels) return store.tell(rows[row]);
      const clpq::Label label{row};
      if (store.tell_labelled(label, rows[row])) return true;
      conflicts_hold &= std::ranges::binary_search(store.conflict(), label);
      return false;
    };
    const auto tell = [&](const auto& told) { return std::ranges::all_of(told, tell_row); };
    return replay(steps, store, tell) && conflicts_hold;
  };
}

std::vector<Contender> replays(const Recording& recording) {
  return {self_checking("clpq", prepare_ours(recording, false)),
          self_checking("clpq:labelled", prepare_ours(recording, true)),
          self_checking("textbook", textbook::prepare(recording))};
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
    std::vector contenders = replays(to_recording(trace));
#if CLPQ_HAVE_Z3
    // The report counts the quickest of the records that share a solver's name.
    for (const model::Replay& replay : z3_peer::prepare_replays(trace)) {
      contenders.push_back(self_checking("Z3", replay));
    }
#endif
    return contenders;
  });
}

void race_trace(const std::string& path, const Settings& settings) {
  const std::string name = std::filesystem::path(path).stem();
  if (settings.selects(name)) race("traces", {{name, replays(read_recording(path))}}, settings);
}

}  // namespace bench
