#include "case_split.hpp"

#include <span>

namespace bench {
namespace {

class CaseSplitter {
 public:
  explicit CaseSplitter(const model::Oracle& oracle) : oracle_(oracle) {}

  // Tells `rows`, searches `choices` if they all succeed, and undoes the tells.
  void search(std::span<const model::Row> rows, std::span<const Disjunctive::Choice> choices) {
    if (rows.empty()) return branch(choices);
    told_.push_back(rows.front());
    const bool consistent = oracle_.satisfiable(told_);
    trace_.tell(rows.front(), consistent);
    if (consistent) search(rows.subspan(1), choices);
    trace_.undo();
    told_.pop_back();
  }

  const model::Trace& trace() const { return trace_; }

 private:
  static constexpr std::size_t max_steps = 2'000;

  void branch(std::span<const Disjunctive::Choice> choices) {
    if (choices.empty()) return;
    for (const model::System& alternative : choices.front()) {
      if (trace_.steps.size() < max_steps) search(alternative, choices.subspan(1));
    }
  }

  const model::Oracle& oracle_;
  model::System told_;
  model::Trace trace_;
};

}  // namespace

model::Trace record_case_split(const Disjunctive& problem, const model::Oracle& oracle) {
  CaseSplitter splitter(oracle);
  splitter.search(problem.always, problem.choices);
  return splitter.trace();
}

}  // namespace bench
