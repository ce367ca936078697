#include "sparse_engine.hpp"

#include <algorithm>
#include <ostream>

#include "../../policy/policy.hpp"
#include "grounding.hpp"
#include "interior.hpp"

namespace clpq::detail {

Rational SparseEngine::value(Col col) const {
  if (!cols_.contains(col)) return 0;
  const Rational* const at_vertex = optimiser_.vertex_value(own(col));
  return at_vertex != nullptr ? *at_vertex : witness_.value(own(col));
}

std::size_t SparseEngine::fingerprint(Col col) const {
  if (!cols_.contains(col)) return index(col) * golden_ratio;
  return std::hash<Rational>()(witness_.value(own(col))) ^ witness_.direction(own(col));
}

Row SparseEngine::in_own_columns(Row row) {
  for (Entry& entry : row.entries) {
    if (cols_.add(entry.col)) witness_.add_variable();
    entry.col = own(entry.col);
  }
  sort_by(row.entries, column_of);
  return row;
}

Decision SparseEngine::decide(std::span<const RowId> rows, const Attempt& attempt) {
  const std::size_t first = witness_.size();
  for (const RowId id : rows) {
    attempt.monitor.step(4 + attempt.posted[id].entries.size());
    witness_.append(in_own_columns(attempt.posted[id]));
  }
  Cols grounded;
  if (!enter(first, grounded, attempt.monitor)) return Decision::inconsistent;
  for (const Col col : grounded) attempt.grounded.push_back(cols_[index(col)]);
  if (attempt.observed.size() == 0) return Decision::consistent;
  witness_.for_each_touched(saved_.back(), [&](Col col) {
    if (attempt.observed.contains(cols_[index(col)])) attempt.touched.push_back(cols_[index(col)]);
  });
  return Decision::consistent;
}

// Bounds enter first, so that the pushes for the other rows respect them. In a batch, pushing stops
// once its failures have wasted more moves than there are rows so far.
bool SparseEngine::enter(std::size_t first, Cols& grounded, Monitor& monitor) {
  std::vector<RowId> violated;
  std::vector<RowId> trail;
  std::size_t entered = 0;

  for (const bool bounds : {true, false}) {
    for (std::size_t i = first; i < witness_.size(); ++i) {
      const RowId row = row_at(i);
      if ((witness_.row(row).entries.size() <= 1) != bounds) continue;
      witness_.activate(row, monitor);
      ++entered;
      if (witness_.free_count(row) == 0) {
        witness_.set_role(row, Witness::Role::absent);
        if (holds(witness_.activity(row).sign(), witness_.row(row).sense)) continue;
        conflict_ = {row};
        return false;
      }
      if (witness_.is_satisfied(row)) continue;
      if (trail.size() <= entered) {
        if (pusher_.satisfy(witness_, row, monitor)) continue;
        trail.insert(trail.end(), pusher_.trail().begin(), pusher_.trail().end());
      }
      violated.push_back(row);
    }
  }
  if (!repair(violated, trail, monitor)) return false;
  auto conflict = absorb_equations(witness_, near_, grounded, monitor);
  if (conflict) conflict_ = std::move(*conflict);
  return !conflict;
}

// A small independent part of the store gets a program of its own. The rest share one.
bool SparseEngine::repair(std::span<const RowId> violated, std::span<const RowId> trail,
                          Monitor& monitor) {
  for (; !violated.empty(); violated = violated.subspan(1)) {
    if (witness_.is_satisfied(violated.front())) continue;
    const ExpectedBound bound = ExpectedBound::like(witness_.row(violated.front()));
    like_bounds_ = bound.sign != 0 && bound == last_bound_ ? like_bounds_ + 1 : 0;
    last_bound_ = bound;
    const Policy& policy = policy_of(monitor);
    const std::size_t budget =
        std::max(policy.first_neighbourhood * violated.size(), last_reach_ / policy.reach_decay);
    near_.start(Neighbourhood::Through::all_rows);
    near_.add(violated.front());
    near_.widen(witness_, budget, monitor);
    if (!near_.is_complete() && violated.size() > 1) {
      near_.start(Neighbourhood::Through::all_rows);
      for (const RowId row : violated) {
        if (!witness_.is_satisfied(row)) near_.add(row);
      }
      near_.widen(witness_, budget, monitor);
    }
    if (!solve_outward(trail, monitor)) return false;
  }
  return true;
}

// Widens near_ until the point satisfies its rows, or they conflict.
bool SparseEngine::solve_outward(std::span<const RowId> trail, Monitor& monitor) {
  const auto lacks_variables = [&] {
    for (std::uint32_t row = 0; row < near_.rows().size(); ++row) {
      if (near_.matrix()[row].empty()) return true;
    }
    return false;
  };
  const ExpectedBound expected =
      like_bounds_ >= policy_of(monitor).like_bounds ? last_bound_ : ExpectedBound();
  if (expected.sign != 0) count(monitor, &Counters::expected_bounds);
  for (;; near_.widen_further(witness_, monitor)) {
    if (lacks_variables()) continue;
    count(monitor, &Counters::local_programs);
    Repair attempt{Repair::Kind::misled};
    if (policy_of(monitor).repairs_in_doubles != 0)
      attempt = seek_interior(witness_, near_, trail, expected, last_repair_, monitor);
    if (attempt.kind == Repair::Kind::misled) {
      choose(monitor, &Counters::exact_repairs, "doubles found no move and no proof on ",
             std::uint64_t{near_.rows().size()}, " rows");
      attempt = seek_interior_exactly(witness_, near_, monitor);
    }
    if (attempt.kind == Repair::Kind::too_narrow) continue;
    last_reach_ = near_.size();
    conflict_ = std::move(attempt.rows);
    return attempt.kind == Repair::Kind::moved;
  }
}

Decision SparseEngine::minimize(const Row& objective, std::optional<Rational>& least,
                                const Attempt& attempt) {
  const auto is_known = [&](const Entry& entry) { return cols_.contains(entry.col); };
  least = std::ranges::all_of(objective.entries, is_known)
              ? optimiser_.minimize(witness_, near_, in_own_columns(objective), attempt.monitor)
              : std::nullopt;
  return Decision::consistent;
}

Decision SparseEngine::move_to_vertex(std::span<const Col> cols, const Attempt& attempt) {
  Cols known;
  for (const Col col : cols) {
    if (cols_.contains(col)) known.push_back(own(col));
  }
  optimiser_.extend_vertex(witness_, near_, known, attempt.monitor);
  return Decision::consistent;
}

std::optional<Sense> SparseEngine::present_sense(const PostedRows& posted, RowId row) const {
  const RowId id = row_at(loaded().number_of(row));
  if (witness_.role(id) == Witness::Role::absent) return std::nullopt;
  return witness_.is_equation(id) ? Sense::zero : posted[row].sense;
}

void SparseEngine::trace(const Witness::Proof& proof, RowIds& rows, Monitor& monitor) const {
  RowIds own_rows;
  witness_.follow(proof, own_rows, monitor);
  for (const RowId row : own_rows) rows.push_back(loaded()[index(row)]);
}

void SparseEngine::trace_conflict(const PostedRows& /*posted*/, RowIds& rows, Monitor& monitor) {
  trace(*witness_.make_proof(conflict_), rows, monitor);
}

bool SparseEngine::trace_ground(const PostedRows& /*posted*/, Col col, RowIds& rows,
                                Monitor& monitor) {
  if (!cols_.contains(col) || !witness_.is_ground(own(col))) return false;
  trace(*witness_.why_ground(own(col)), rows, monitor);
  return true;
}

void SparseEngine::save_state() {
  saved_.reserve(saved_.size() + 1);
  saved_.push_back(witness_.checkpoint());
}

void SparseEngine::drop_saved_state() noexcept {
  saved_.pop_back();
  witness_.set_floor(saved_.empty() ? Witness::Point() : saved_.back());
}

bool SparseEngine::restore_state() noexcept {
  forget_vertex();
  witness_.undo(saved_.back());
  cols_.truncate(witness_.width());
  drop_saved_state();
  return true;
}

void SparseEngine::check(const PostedRows& /*posted*/) const {
  witness_.check();
  ensure(witness_.size() == loaded().size() && witness_.width() == cols_.size(),
         "the witness has each loaded row and its variables");
}

void SparseEngine::print(std::ostream& out) const {
  for (std::uint32_t i = 0; i < cols_.size(); ++i)
    out << 'v' << i << " is x" << index(cols_[i]) << '\n';
  witness_.print(out);
}

}  // namespace clpq::detail
