#include "tracer.hpp"

namespace clpq::detail {

Tag Tracer::add(Tag tag, Origin origin) {
  origins_.push_back(std::move(origin));
  return {tag.marks, static_cast<Cause>(origins_.size())};
}

Tag Tracer::label(Tag tag, Label label, std::span<const Constraint> constraints) {
  solver_.keep_proofs(monitor_);
  return add(tag, {std::make_shared<const Labelled>(
                      Labelled{label, {constraints.begin(), constraints.end()}})});
}

Tag Tracer::derive(const Constraint& constraint, Tag tag, const Vars& vars,
                   std::vector<RowId> rows) {
  Origin origin{.woken = tag.cause, .rows = std::move(rows)};
  for (const Var var : vars) {
    if (solver_.is_ground(col_of(var))) origin.ground.push_back(col_of(var));
  }
  if (origin.ground.empty() && origin.rows.empty()) return tag;
  if (tag.cause == Cause::none) origin.unlabelled = constraint;
  return add(tag, std::move(origin));
}

void Tracer::blame_solver() {
  ProofTrace trace;
  solver_.trace_conflict(trace, monitor_);
  gather(std::move(trace), {});
}

void Tracer::blame(Tag impossible) { gather({}, {impossible.cause}); }

void Tracer::gather(ProofTrace trace, std::vector<Cause> causes) {
  std::unordered_set<RowId> seen_rows;
  std::unordered_set<Cause> seen_causes;
  while (!trace.rows.empty() || !causes.empty()) {
    for (const RowId row : std::exchange(trace.rows, {})) {
      const Cause cause = solver_.tag(row).cause;
      if (cause != Cause::none) {
        causes.push_back(cause);
      } else if (seen_rows.insert(row).second) {
        unlabelled_rows_.push_back(solver_.row(row));
      }
    }
    for (const Cause cause : std::exchange(causes, {})) {
      if (cause == Cause::none || !seen_causes.insert(cause).second) continue;
      monitor_.step();
      const Origin& origin = origins_[static_cast<std::size_t>(cause) - 1];
      if (origin.told) conflict_.labelled.push_back(origin.told);
      if (origin.unlabelled) conflict_.unlabelled.push_back(*origin.unlabelled);
      if (origin.woken != Cause::none) causes.push_back(origin.woken);
      for (const Col col : origin.ground) solver_.trace_ground(col, trace, monitor_);
      trace.rows.insert(trace.rows.end(), origin.rows.begin(), origin.rows.end());
    }
  }
}

}  // namespace clpq::detail
