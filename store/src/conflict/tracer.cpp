#include "tracer.hpp"

#include <unordered_set>

namespace clpq::detail {

Tag Tracer::add(Tag tag, Origin origin) {
  origins_.push_back(std::move(origin));
  return {tag.marks, static_cast<Cause>(origins_.size())};
}

Tag Tracer::label(Tag tag, Label label, std::span<const Constraint> constraints) {
  return add(tag, {std::make_shared<const Labelled>(
                      Labelled{label, {constraints.begin(), constraints.end()}})});
}

Tag Tracer::derive(const Constraint& constraint, Tag tag, const Vars& vars, const RowIds& rows) {
  Derivation derivation{.woken = tag.cause, .rows = {rows.begin(), rows.end()}};
  for (const Var var : vars) {
    if (solver_.is_ground(col_of(var))) derivation.ground.push_back(col_of(var));
  }
  if (derivation.ground.empty() && rows.empty()) return tag;
  if (tag.cause == Cause::none) derivation.unlabelled = constraint;
  return add(tag, {.derived = std::make_shared<const Derivation>(std::move(derivation))});
}

void Tracer::blame_solver() {
  RowIds rows;
  solver_.trace_conflict(rows, monitor_);
  gather(std::move(rows), Cause::none);
}

void Tracer::blame(Tag impossible) { gather({}, impossible.cause); }

// Follows the rows and the cause back through all derivations.
void Tracer::gather(RowIds rows, Cause cause) {
  std::unordered_set<const Derivation*> followed;
  std::unordered_set<Col> traced;
  conflict_.labelled.reserve(rows.size());
  while (cause != Cause::none || !rows.empty()) {
    monitor_.step();
    if (cause == Cause::none) {
      cause = solver_.tag(rows.back()).cause;
      if (cause == Cause::none) unlabelled_rows_.push_back(rows.back());
      rows.pop_back();
      continue;
    }
    const auto& [told, derived] =
        origins_[static_cast<std::size_t>(std::exchange(cause, Cause::none)) - 1];
    if (told) conflict_.labelled.push_back(told);
    if (told || !followed.insert(derived.get()).second) continue;
    if (derived->unlabelled) conflict_.unlabelled.push_back(*derived->unlabelled);
    for (const Col col : derived->ground) {
      if (traced.insert(col).second) solver_.trace_ground(col, rows, monitor_);
    }
    rows.append(derived->rows);
    cause = derived->woken;
  }
  std::ranges::sort(unlabelled_rows_);
  unlabelled_rows_.truncate(static_cast<std::size_t>(std::ranges::unique(unlabelled_rows_).begin() -
                                                     unlabelled_rows_.begin()));
}

}  // namespace clpq::detail
