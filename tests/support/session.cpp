#include "support/session.hpp"

#include <algorithm>
#include <stdexcept>

#include "support/library.hpp"

namespace model {
namespace {

// The oracles take time exponential in these.
constexpr std::size_t max_variables = 6;
constexpr std::size_t max_rows = 12;
constexpr std::ptrdiff_t max_disequations = 3;

}  // namespace

Session::Session(Random& random, const Flavour& flavour, const Oracle& oracle)
    : random_(random), flavour_(flavour), oracle_(oracle) {
  for (int count = random_.between(2, 5); count > 0; --count) add_variable();
  // A store without marks keeps no trail, so both kinds need testing.
  if (random_.one_in(2)) mark();
}

void Session::step() {
  try {
    ++clock_;
    dispatch();
  } catch (const std::exception& error) {
    throw std::logic_error(error.what() + (" after\n" + transcript_));
  }
}

void Session::dispatch() {
  switch (random_.below(26)) {
    case 0: return add_variable();
    case 1:
    case 2:
    case 3: return mark();
    case 4:
    case 5: return undo();
    case 6: return residuate();
    case 7: return minimize();
    case 8: return replace_by_copy();
    case 9: return ask_entailment();
    case 10: return ask_optimum();
    case 11: return ask_integer_optimum();
    case 12:
    case 13:
    case 14: return ask_dump();
    case 15: return ask_copy();
    case 16: return ask_core();
    default: return state_.rows.size() < max_rows ? tell() : undo();
  }
}

void Session::add_variable() {
  if (state_.vars.size() == max_variables) return;
  note("new X" + std::to_string(state_.vars.size()));
  state_.vars.push_back(store_.new_var());
}

void Session::tell() {
  const System rows = some_rows(random_.one_in(4) ? 2 + random_.below(3) : 1);
  note("tell " + to_string(rows));
  const std::vector<bool> was_ground = ground_flags();
  const clpq::Constraints constraints = to_library(rows, state_.vars);
  const bool told = rows.size() == 1 ? store_.tell(constraints.front()) : store_.tell(constraints);
  require(told == oracle_.satisfiable(state_.rows + rows),
          told ? "tell accepted an inconsistency" : "tell refused consistent constraints");
  if (told) {
    record(rows);
    check_newly_ground(was_ground);
  }
  check_values();
}

void Session::mark() {
  note("mark " + std::to_string(choices_.size()));
  choices_.push_back({store_.mark(), clock_, state_});
}

void Session::undo() {
  if (choices_.empty()) return;
  const std::size_t depth =
      random_.one_in(3) ? random_.below(choices_.size()) : choices_.size() - 1;
  note("undo " + std::to_string(depth));
  store_.undo(choices_[depth].mark);
  const State undone = std::exchange(state_, choices_[depth].state);
  for (std::size_t i = 0; i < undone.vars.size(); ++i) {
    require(store_.contains(undone.vars[i]) == (i < state_.vars.size()), "contains is wrong");
  }
  const bool keeps_mark = depth == 0 || random_.one_in(2);
  while (choices_.size() > depth + (keeps_mark ? 1 : 0)) choices_.pop_back();
  check_values();
}

void Session::residuate() {
  if (choices_.empty()) return;
  const std::size_t depth = random_.below(choices_.size());
  note("residuate " + std::to_string(depth));
  System values;
  for (std::size_t i = 0; i < state_.vars.size(); ++i) {
    if (const auto value = store_.value(state_.vars[i])) {
      values.push_back({variable(i) - from_library(*value), Sign::zero});
    }
  }
  const System residue = from_library(store_.residuate(choices_[depth].mark), state_.vars);
  note("  = " + to_string(residue));
  const System before = state_.rows;
  while (!state_.rows.empty() && state_.told_at.back() > choices_[depth].made_at) {
    state_.rows.pop_back();
    state_.told_at.pop_back();
  }
  record(values);
  require(oracle_.equivalent(state_.rows + residue, before), "the residue changes the meaning");
  check_values();
}

void Session::minimize() {
  const Form objective = some_form();
  note("minimize " + to_string(objective));
  const clpq::Expr expr = to_library(objective, state_.vars);
  const clpq::Optimum optimum = store_.inf(expr);
  check_infimum({state_.rows}, objective, optimum);
  const std::vector<bool> was_ground = ground_flags();
  const bool told = random_.one_in(2) ? store_.minimize(expr) : store_.maximize(-expr);
  require(told == (optimum.kind == clpq::Optimum::Kind::attained), "minimize and inf disagree");
  if (told) {
    record({{objective - from_library(optimum.value), Sign::zero}});
    check_newly_ground(was_ground);
  }
  check_values();
}

void Session::replace_by_copy() {
  note("store = Store(store)");
  store_ = clpq::Store(store_);
}

void Session::record(const System& rows) {
  state_.rows = state_.rows + rows;
  state_.told_at.resize(state_.rows.size(), clock_);
}

// A variable is ground just when no solution gives it another value than one solution does.
// Finding that solution may move the simplex, so it is done on a copy.
void Session::check_values() {
  std::vector<mpq_class> point;
  for (const clpq::Rational& value : clpq::Store(store_).inf(0, state_.vars).vertex) {
    point.push_back(from_library(value));
  }
  require(point.size() == state_.vars.size(), "inf(0) gives no solution");
  for (const Row& row : state_.rows) {
    require(row.holds_at(point), "the vertex of inf(0) violates " + to_string(row));
  }
  for (std::size_t i = 0; i < point.size(); ++i) {
    const auto value = store_.value(state_.vars[i]);
    const bool ground = oracle_.entails(state_.rows, {variable(i) - point[i], Sign::zero});
    require(ground ? value && from_library(*value) == point[i] : !value,
            "the value of X" + std::to_string(i) + " is wrong");
  }
}

void Session::check_newly_ground(const std::vector<bool>& was_ground) {
  const std::vector<bool> ground = ground_flags();
  for (std::size_t i = 0; i < ground.size(); ++i) {
    const auto notices =
        std::ranges::count(store_.newly_ground(), state_.vars[i].id(), &clpq::Var::id);
    require(notices == (ground[i] && !was_ground[i] ? 1 : 0),
            "newly_ground is wrong about X" + std::to_string(i));
  }
}

std::vector<bool> Session::ground_flags() const {
  std::vector<bool> flags;
  flags.reserve(state_.vars.size());
  for (const clpq::Var var : state_.vars) flags.push_back(store_.value(var).has_value());
  return flags;
}

System Session::some_rows(std::size_t count) {
  System rows;
  while (rows.size() < count) {
    const System context = state_.rows + rows;
    Flavour flavour = flavour_;
    if (std::ranges::count(context, Sign::nonzero, &Row::sign) >= max_disequations) {
      flavour.disequations = false;
    }
    rows.push_back(random_row(random_, state_.vars.size(), flavour, context));
  }
  return rows;
}

// Tends to be bounded below.
Form Session::some_form() { return some_rows(1).front().form; }

std::vector<std::size_t> Session::some_variables(bool free_only) {
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < state_.vars.size(); ++i) {
    if (!free_only || !store_.value(state_.vars[i])) indices.push_back(i);
  }
  random_.shuffle(indices);
  if (!indices.empty()) indices.resize(1 + random_.below(indices.size()));
  std::string text = "  on";
  for (const std::size_t index : indices) text += " X" + std::to_string(index);
  note(text);
  return indices;
}

clpq::Vars Session::vars_at(const std::vector<std::size_t>& indices) const {
  clpq::Vars vars;
  for (const std::size_t index : indices) vars.push_back(state_.vars[index]);
  return vars;
}

System Session::rows_led_by(const std::vector<std::size_t>& indices) const {
  return from_library(to_library(state_.rows, state_.vars), vars_at(indices));
}

void Session::require(bool condition, const std::string& complaint) {
  if (!condition) throw std::logic_error(complaint);
}

}  // namespace model
