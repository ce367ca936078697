#include "tableau_engine.hpp"

namespace clpq::detail {

bool TableauEngine::enter(const Row& row, std::size_t position, Monitor& monitor) {
  monitor.step();
  RowState& state = states_.edit(position);
  const auto outcome = simplex_.add(row, state.carrier, monitor);
  state.is_active = outcome == Simplex::Outcome::added;
  return outcome != Simplex::Outcome::inconsistent;
}

// Bounds enter first, since they guide the choice of basic variables. Equations come next, so that
// the other rows are expressed only once. A row with a variable that no other row mentions is
// harmless: it cannot be part of a conflict, so it enters last, and the others' pivots never
// rewrite it.
bool TableauEngine::settle(PostedRows& posted, std::size_t end, Cols& grounded, Monitor& monitor) {
  const std::size_t first = states_.size();
  while (states_.size() < end) states_.emplace_back();
  constexpr std::size_t smallest_batch =
      5;  // Fewer rows do not repay the search for harmless ones.
  const Occurrences* const occurrences =
      end - first >= smallest_batch ? &posted.occurrences(width()) : nullptr;
  const auto is_own = [&](const Entry& entry) { return occurrences->occurs_once(entry.col); };
  SmallVector<std::size_t, 32> equations;
  SmallVector<std::size_t, 32> others;
  SmallVector<std::size_t, 32> harmless;
  for (std::size_t i = first; i < end; ++i) {
    const Row& row = posted[row_at(i)];
    if (row.entries.size() <= 1) {
      if (!enter(row, i, monitor)) return false;
    } else if (occurrences != nullptr && std::ranges::any_of(row.entries, is_own)) {
      harmless.push_back(i);
    } else {
      (row.sense == Sense::zero ? equations : others).push_back(i);
    }
  }
  const auto enter_all = [&](std::span<const std::size_t> positions) {
    return std::ranges::all_of(positions,
                               [&](std::size_t i) { return enter(posted[row_at(i)], i, monitor); });
  };
  if (!enter_all(equations) || !enter_all(others) || !simplex_.settle(monitor)) return false;
  if (!harmless.empty() && !(enter_all(harmless) && simplex_.settle(monitor))) return false;
  simplex_.move_grounded_to(grounded);
  return true;
}

// Equal variables have the same definition, or one is nonbasic and the other's row is just that
// one.
std::size_t TableauEngine::fingerprint(Col col) const {
  const auto& [entries, place, basic] = simplex_.tableau()[col];
  std::size_t hash = std::hash<Rational>()(place.real_part());
  const auto mix = [&](std::size_t part) { hash = (hash ^ part) * golden_ratio + 1; };
  if (!basic) mix(index(col));
  for (const Entry& entry : entries) {
    mix(index(entry.col));
    if (entry.coefficient != place.denominator) mix(entry.coefficient.hash());
  }
  return hash;
}

std::optional<Sense> TableauEngine::present_sense(const PostedRows& posted, RowId id) const {
  const Row& row = posted[id];
  const auto& [is_active, carrier] = states_[index(id)];
  if (!is_active) return std::nullopt;
  if (row.sense == Sense::zero || !is_ground(carrier)) return row.sense;
  // The form is constant. At zero it is an implied equality; otherwise the equations imply the row.
  Rational form = row.constant;
  for (const Entry& entry : row.entries) form += entry.coefficient * value(entry.col);
  return form.is_zero() ? std::optional(Sense::zero) : std::nullopt;
}

std::optional<Rational> TableauEngine::minimize(const Row& objective, Monitor& monitor) {
  auto [ray, least] = simplex_.minimize(objective, monitor);
  return ray ? std::nullopt : std::optional(std::move(least));
}

void TableauEngine::check(const PostedRows& posted) const {
  simplex_.check();
  states_.check();
  ensure(states_.size() == posted.size(), "the engine has seen every posted row");
  for (std::size_t i = 0; i < posted.size(); ++i) {
    if (posted.is_withdrawn(row_at(i))) continue;
    const Row& row = posted[row_at(i)];
    Rational real = row.constant;
    Rational delta;
    for (const auto& [coefficient, col] : row.entries) {
      const Value& term = simplex_.tableau()[col].value;
      real += Rational(coefficient * term.real, term.denominator);
      delta += Rational(coefficient * term.delta, term.denominator);
    }
    // The point may lie on a disequation's hyperplane, since other solutions lie off it.
    ensure(row.sense == Sense::nonzero ||
               holds(real.is_zero() ? delta.sign() : real.sign(), row.sense),
           "the point satisfies every row");
  }
}

}  // namespace clpq::detail
