#include "tableau_engine.hpp"

#include "../../policy/policy.hpp"

namespace clpq::detail {

void TableauEngine::save_state() {
  state_.saved.reserve(state_.saved.size() + 1);
  state_.simplex.open_level();
  state_.saved.emplace_back(state_.definitions.checkpoint(), state_.observed_awake);
}

void TableauEngine::drop_saved_state() noexcept {
  state_.simplex.merge_level();
  state_.saved.pop_back();
  state_.definitions.set_floor(state_.saved.empty() ? Definitions::Point()
                                                    : state_.saved.back().definitions);
}

bool TableauEngine::restore_state() noexcept {
  if (!state_.simplex.abandon_level()) {
    std::destroy_at(&state_);
    std::construct_at(&state_);
    return false;
  }
  state_.echelon.truncate(state_.simplex.equalities().size());
  state_.definitions.undo(state_.saved.back().definitions);
  state_.observed_awake = state_.saved.back().observed_awake;
  state_.saved.pop_back();
  if (!state_.saved.empty()) state_.definitions.set_floor(state_.saved.back().definitions);
  return true;
}

void TableauEngine::forget_observed(std::uint32_t count) noexcept {
  state_.observed_awake = std::min(state_.observed_awake, count);
  for (std::size_t i = state_.saved.size(); i > 0 && state_.saved[i - 1].observed_awake > count;
       --i)
    state_.saved[i - 1].observed_awake = count;
}

Col& TableauEngine::recent_carrier(const Row& row) {
  Cols& table = state_.recent_carriers;
  if (table.size() <= state_.simplex.tableau().size())
    table = Cols(std::max(table.capacity(), std::bit_ceil(2 * state_.simplex.tableau().size())),
                 Simplex::none);
  std::uint64_t hash = 0;
  for (const Entry& entry : row.entries) hash = (hash + index(entry.col) + 1) * golden_ratio;
  return table[(hash >> 32) & (table.size() - 1)];
}

// Returns whether the row is an equation with a new variable, which it then defines.
bool TableauEngine::define(RowId id, const Attempt& attempt) {
  const Row& row = attempt.posted[id];
  if (row.sense != Sense::zero || policy_of(attempt.monitor).keeps_definitions == 0) return false;
  const std::optional<Col> col = state_.definitions.definable(row, attempt.observed);
  if (!col) return false;
  attempt.monitor.step();
  state_.definitions.define(*col, row, state_.simplex, attempt);
  state_.simplex.note_definition(id);
  carrier(id) = imposed;
  return true;
}

Decision TableauEngine::enter(RowId id, const Attempt& attempt) {
  Monitor& monitor = attempt.monitor;
  if (monitor.work() > attempt.work_limit) return Decision::unfinished;
  monitor.step();
  const Row& row = attempt.posted[id];
  Integer scale = 1;
  const Row& translated = state_.definitions.translate(row, scale, state_.simplex, monitor);
  Col own = imposed;
  Col& hint = row.sense == Sense::zero || row.entries.size() == 1 ? own : recent_carrier(row);
  const auto outcome = state_.simplex.add(translated, id, hint, monitor);
  carrier(id) = outcome == Simplex::Outcome::added ? hint : entailed;
  return outcome == Simplex::Outcome::inconsistent ? Decision::inconsistent : Decision::consistent;
}

// Definitions enter first, while their variables are new. Bounds come next, since they guide the
// choice of basic variables, and then equations, so that the other rows are expressed only once.
// A row with a variable that is new and in no other row cannot be part of a conflict. It enters
// last, so the others' pivots never rewrite it.
Decision TableauEngine::enter_batch(std::span<const RowId> rows, const Attempt& attempt) {
  enum Stage : std::uint8_t { bounds, equations, others, harmless, done };
  const PostedRows& posted = attempt.posted;
  SmallVector<std::uint8_t, 64> uses;
  Numbering<Col> new_cols;
  const bool seeks_harmless = rows.size() >= policy_of(attempt.monitor).harmless_batch;
  for (const RowId id : seeks_harmless ? rows : rows.first(0)) {
    for (const Entry& entry : posted[id].entries) {
      if (state_.definitions.knows(entry.col)) continue;
      uses.reserve(uses.size() + 1);
      new_cols.add(entry.col) ? uses.push_back(1) : void(uses[new_cols.number_of(entry.col)] = 2);
    }
  }
  const auto is_own = [&](const Entry& entry) {
    return new_cols.contains(entry.col) && uses[new_cols.number_of(entry.col)] == 1;
  };
  SmallVector<Stage, 64> stages;
  for (const RowId id : rows) {
    const Row& row = posted[id];
    stages.push_back(define(id, attempt)                                          ? done
                     : row.entries.size() == 1                                    ? bounds
                     : row.sense == Sense::zero                                   ? equations
                     : seeks_harmless && std::ranges::any_of(row.entries, is_own) ? harmless
                                                                                  : others);
  }
  for (const Stage stage : {bounds, equations, others, harmless}) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Decision decision = stages[i] == stage ? enter(rows[i], attempt) : Decision::consistent;
      if (decision != Decision::consistent) return decision;
    }
    if (stage < others) continue;
    const Decision decision = state_.simplex.settle(attempt.monitor, attempt.work_limit);
    if (decision != Decision::consistent) return decision;
  }
  return Decision::consistent;
}

// Tells the definitions and the solver what the new equalities have changed.
Decision TableauEngine::report(std::size_t first_equality, const Attempt& attempt) {
  Simplex& simplex = state_.simplex;
  Definitions& definitions = state_.definitions;
  for (const auto [row, kind] : simplex.equalities().subspan(first_equality)) {
    if (kind != Simplex::Equality::Kind::definition) definitions.note_equality(attempt.posted[row]);
  }
  for (const Col variable : simplex.rewritten()) {
    const Col col = simplex.owner(variable);
    if (col == Simplex::none) continue;
    if (!simplex.tableau()[variable].is_ground()) {
      if (attempt.observed.contains(col)) attempt.touched.push_back(col);
    } else if (definitions.note_ground(col)) {
      attempt.grounded.push_back(col);
    }
  }
  return definitions.review(simplex, attempt);
}

// An observed variable needs a row of its own, since that row shows when it equals another.
Decision TableauEngine::decide(std::span<const RowId> rows, const Attempt& attempt) {
  for (; state_.observed_awake < attempt.observed.size(); ++state_.observed_awake) {
    const Col col = attempt.observed[state_.observed_awake];
    if (!is_dormant(col)) continue;
    if (attempt.monitor.work() > attempt.work_limit) return Decision::unfinished;
    state_.definitions.wake(col, state_.simplex, attempt.monitor);
  }
  state_.carriers.resize(loaded().size());
  const std::size_t first_equality = state_.simplex.equalities().size();
  Decision decision = Decision::consistent;
  if (rows.size() != 1) {
    decision = enter_batch(rows, attempt);
  } else if (!define(rows[0], attempt)) {
    decision = enter(rows[0], attempt);
    if (decision == Decision::consistent)
      decision = state_.simplex.settle(attempt.monitor, attempt.work_limit);
  }
  return decision == Decision::consistent ? report(first_equality, attempt) : decision;
}

Decision TableauEngine::minimize(const Row& objective, std::optional<Rational>& least,
                                 const Attempt& attempt) {
  auto& definitions = state_.definitions;
  least.reset();
  Integer scale = 1;
  for (const Entry& entry : objective.entries) {
    if (!definitions.knows(entry.col)) return Decision::consistent;
  }
  const Row& form = definitions.translate(objective, scale, state_.simplex, attempt.monitor);
  const auto minimum = state_.simplex.minimize(form, attempt.monitor, attempt.work_limit);
  if (!minimum) return Decision::unfinished;
  if (!minimum->ray) least = scale.is_one() ? minimum->value : minimum->value / scale;
  return Decision::consistent;
}

Decision TableauEngine::move_to_vertex(std::span<const Col> cols, const Attempt& attempt) {
  Cols variables;
  for (const Col col : cols) {
    if (attempt.monitor.work() > attempt.work_limit) return Decision::unfinished;
    if (is_dormant(col)) state_.definitions.wake(col, state_.simplex, attempt.monitor);
    if (const Col own = state_.definitions.variable(col); own != Simplex::none)
      variables.push_back(own);
  }
  return state_.simplex.move_to_vertex(variables, attempt.monitor, attempt.work_limit)
             ? Decision::consistent
             : Decision::unfinished;
}

// Equal variables have the same row, or one is nonbasic and the other's row is just that one.
std::size_t TableauEngine::fingerprint(Col col) const {
  const Col own = state_.definitions.variable(col);
  if (own == Simplex::none) return index(col) * golden_ratio;
  const auto& [entries, place, basic] = state_.simplex.tableau()[own];
  std::size_t hash = std::hash<Rational>()(place.real_part());
  const auto mix = [&](std::size_t part) { hash = (hash ^ part) * golden_ratio + 1; };
  if (!basic) mix(index(own));
  for (const Entry& entry : entries) {
    mix(index(entry.col));
    if (entry.coefficient != place.denominator) mix(entry.coefficient.hash());
  }
  return hash;
}

std::optional<Sense> TableauEngine::present_sense(const PostedRows& posted, RowId id) const {
  const Col own = state_.carriers[loaded().number_of(id)];
  if (own == entailed) return std::nullopt;
  return own == imposed ? Sense::zero : state_.simplex.present_sense(own, id, posted[id].sense);
}

// The point may lie on a bound, or on a disequation's hyperplane, but for its infinitesimals.
void TableauEngine::check(const PostedRows& posted) const {
  state_.simplex.check();
  state_.definitions.check(state_.simplex);
  const auto point = state_.definitions.point(state_.simplex);
  for (const RowId id : loaded().keys()) {
    const Row& row = posted[id];
    if (row.sense == Sense::nonzero) continue;
    Rational form = row.constant;
    for (const auto& [coefficient, col] : row.entries) form += coefficient * point.at(col);
    ensure(form.is_zero() || holds(form.sign(), row.sense), "the point satisfies every row");
  }
}

void TableauEngine::print(std::ostream& out) const {
  state_.definitions.print(out);
  state_.simplex.print(out);
}

}  // namespace clpq::detail
