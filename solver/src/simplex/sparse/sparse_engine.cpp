#include "sparse_engine.hpp"

#include <algorithm>

#include "grounding.hpp"
#include "interior.hpp"

namespace clpq::detail {
namespace {

// The first neighbourhood has this many entries for each violated row. A smaller linear program
// would cost about as much to set up.
constexpr std::size_t entries_per_violated_row = 100;
// In a batch, pushing stops once its failures have wasted more moves than this for each row so far.
constexpr std::size_t wasted_pushes_per_row = 1;

}  // namespace

Rational SparseEngine::value(Col col) const {
  const Rational* const at_vertex = optimiser_.vertex_value(col);
  return at_vertex != nullptr ? *at_vertex : witness_.value(col);
}

bool SparseEngine::settle(PostedRows& posted, std::size_t end, Cols& grounded, Monitor& monitor) {
  const std::size_t first = witness_.size();
  while (witness_.size() < end) witness_.append(posted[row_at(witness_.size())]);
  return enter(posted, first, grounded, monitor);
}

void SparseEngine::restart(const PostedRows& posted, Monitor& monitor) {
  rewind({});
  Cols grounded;
  require_consistent(enter(posted, 0, grounded, monitor));
}

// Bounds enter first, so that the pushes for the other rows respect them.
bool SparseEngine::enter(const PostedRows& posted, std::size_t first, Cols& grounded,
                         Monitor& monitor) {
  optimiser_.forget_vertex();
  std::vector<RowId> violated;
  std::vector<RowId> trail;
  std::size_t entered = 0;

  for (const bool bounds : {true, false}) {
    for (std::size_t i = first; i < witness_.size(); ++i) {
      const RowId row = row_at(i);
      if (posted.is_withdrawn(row) || (witness_.row(row).entries.size() <= 1) != bounds) continue;
      witness_.activate(row, monitor);
      ++entered;
      if (witness_.free_count(row) == 0) {
        witness_.set_role(row, Witness::Role::absent);
        if (holds(witness_.activity(row).sign(), witness_.row(row).sense)) continue;
        conflict_ = {row};
        return false;
      }
      if (witness_.is_satisfied(row)) continue;
      if (trail.size() <= wasted_pushes_per_row * entered) {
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
    const std::size_t budget = entries_per_violated_row * violated.size();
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
  for (;; near_.widen_further(witness_, monitor)) {
    if (lacks_variables()) continue;
    Attempt attempt = seek_interior(witness_, near_, trail, monitor);
    if (attempt.kind == Attempt::Kind::misled)
      attempt = seek_interior_exactly(witness_, near_, monitor);
    if (attempt.kind == Attempt::Kind::too_narrow) continue;
    conflict_ = std::move(attempt.rows);
    return attempt.kind == Attempt::Kind::moved;
  }
}

std::optional<Sense> SparseEngine::present_sense(const PostedRows& posted, RowId row) const {
  if (witness_.role(row) == Witness::Role::absent) return std::nullopt;
  return witness_.is_equation(row) ? Sense::zero : posted[row].sense;
}

void SparseEngine::undo(const EnginePoint& target) noexcept {
  optimiser_.forget_vertex();
  witness_.undo(target);
}

void SparseEngine::rewind(const EnginePoint& target) {
  optimiser_.forget_vertex();
  witness_.rewind(target);
}

void SparseEngine::check(const PostedRows& posted) const {
  witness_.check();
  ensure(witness_.size() == posted.size(), "the engine has seen every posted row");
}

}  // namespace clpq::detail
