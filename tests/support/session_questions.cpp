#include <algorithm>

#include "support/library.hpp"
#include "support/session.hpp"

namespace model {
namespace {

using Kind = clpq::Optimum::Kind;

// The directions in which a satisfiable system is unbounded.
System recession_cone(const System& system) {
  System cone = closure(system);
  for (Row& row : cone) row.form.constant = 0;
  return cone;
}

// Equations come first; each defines its last target, which then appears nowhere else; and an
// inequality starts with the coefficient 1.
bool has_solved_form(const clpq::Constraints& answer, const clpq::Vars& targets) {
  const System rows = from_library(answer, targets);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].form.terms.empty()) return false;
    const clpq::Var first = targets[rows[i].form.terms.begin()->first];
    const std::size_t last = rows[i].form.terms.rbegin()->first;
    if (rows[i].sign != Sign::zero) {
      if (answer[i].lhs().coefficient(first) != 1) return false;
      continue;
    }
    const auto has_last = [&](const Row& row) { return row.form.terms.contains(last); };
    if (i > 0 && rows[i - 1].sign != Sign::zero) return false;
    if (!identical(answer[i].lhs(), targets[last])) return false;
    if (std::ranges::count_if(rows, has_last) != 1) return false;
  }
  return true;
}

}  // namespace

void Session::ask_entailment() {
  const System rows = some_rows(1 + random_.below(3));
  note("entailed " + to_string(rows));
  const clpq::Constraints constraints = to_library(rows, state_.vars);
  System none = state_.rows;
  for (const Row& row : rows) none.push_back(negation(row));
  require(store_.entailed(constraints.front()) == oracle_.entails(state_.rows, rows.front()),
          "entailed is wrong on the first");
  require(store_.entailed_all(constraints) == oracle_.entails_all(state_.rows, rows),
          "entailed_all is wrong");
  require(store_.entailed_any(constraints) != oracle_.satisfiable(none), "entailed_any is wrong");
}

void Session::ask_optimum() {
  const Form objective = some_form();
  const bool upwards = random_.one_in(2);
  note((upwards ? "sup " + to_string(-objective) : "inf " + to_string(objective)));
  const clpq::Expr expr = to_library(objective, state_.vars);
  clpq::Optimum optimum = upwards ? store_.sup(-expr, state_.vars) : store_.inf(expr, state_.vars);
  if (upwards) optimum.value = -optimum.value;
  check_infimum({state_.rows}, objective, optimum);
  if (!optimum.has_value()) return;
  std::vector<mpq_class> point;
  point.reserve(optimum.vertex.size());
  for (const clpq::Rational& value : optimum.vertex) point.push_back(from_library(value));
  require(objective.at(point) == from_library(optimum.value), "the vertex is not optimal");
  for (const Row& row : optimum.kind == Kind::attained ? state_.rows : closure(state_.rows)) {
    require(row.holds_at(point), "the vertex violates " + to_string(row));
  }
}

// Boxes the integers in, and tries all their values.
void Session::ask_integer_optimum() {
  constexpr int radius = 2;
  const Form objective = some_form();
  note("bb_inf " + to_string(objective) + ", the first two within -2 to 2, under a mark");
  std::vector<std::size_t> integers = some_variables(false);
  while (integers.size() > 2) integers.pop_back();
  System box;
  std::vector<System> pieces{state_.rows};
  for (const std::size_t index : integers) {
    box = box + System{{variable(index) - radius}, {-variable(index) - radius}};
    for (const System& piece : std::exchange(pieces, {})) {
      for (int value = -radius; value <= radius; ++value) {
        System fixed = piece + System{{variable(index) - value, Sign::zero}};
        if (oracle_.satisfiable(fixed)) pieces.push_back(std::move(fixed));
      }
    }
  }
  const clpq::Mark start = store_.mark();
  if (store_.tell(to_library(box, state_.vars))) {
    const clpq::Optimum optimum =
        store_.bb_inf(vars_at(integers), to_library(objective, state_.vars));
    check_infimum(pieces, objective, optimum);
    if (optimum.has_value()) {
      System at_vertex = state_.rows;
      for (std::size_t i = 0; i < integers.size(); ++i) {
        require(optimum.vertex.at(i).is_integer(), "the vertex is fractional");
        at_vertex.push_back({variable(integers[i]) - from_library(optimum.vertex[i]), Sign::zero});
      }
      require(oracle_.satisfiable(at_vertex), "the vertex is no solution");
      check_infimum({at_vertex}, objective, optimum);
    }
  } else {
    require(pieces.empty(), "tell refused the box");
  }
  store_.undo(start);
}

// Over the union of satisfiable pieces.
void Session::check_infimum(const std::vector<System>& pieces, const Form& objective,
                            const clpq::Optimum& optimum) {
  const auto somewhere = [&](const Row& row, System (*view)(const System&)) {
    return std::ranges::any_of(pieces, [&](const System& piece) {
      return oracle_.satisfiable(view(piece) + System{row});
    });
  };
  const auto as_told = [](const System& system) { return system; };
  const Form gap = objective - from_library(optimum.value);
  const std::string value = to_string(optimum.value);
  switch (optimum.kind) {
    case Kind::infeasible: return require(pieces.empty(), "there is a solution");
    case Kind::unbounded:
      return require(somewhere({{objective.terms, 0}, Sign::negative}, recession_cone),
                     "the objective is bounded");
    case Kind::attained:
      return require(
          somewhere({gap, Sign::zero}, as_told) && !somewhere({gap, Sign::negative}, as_told),
          value + " is not the minimum");
    case Kind::approached:
      return require(
          somewhere({gap, Sign::zero}, closure) && !somewhere({gap, Sign::nonpositive}, as_told),
          value + " is not an unattained infimum");
  }
}

void Session::ask_dump() {
  note("dump, with the targets renumbered from X0 in the answer");
  const std::vector<std::size_t> indices = some_variables(true);
  const clpq::Vars targets = vars_at(indices);
  const clpq::Constraints answer = store_.dump(targets);
  const System found = from_library(answer, targets);
  note("  = " + to_string(found));
  require(oracle_.same_shadow(found, rows_led_by(indices), targets.size()), "dump is inexact");
  require(!oracle_.redundant_row(found), "dump is redundant");
  if (width(found) > targets.size()) {
    require(std::ranges::count(state_.rows, Sign::nonzero, &Row::sign) > 0,
            "dump keeps a hidden variable without need");
    return;
  }
  require(has_solved_form(answer, targets), "dump is not in solved form");
  if (!is_closed(found)) return;
  System shuffled = state_.rows;
  random_.shuffle(shuffled);
  require(clpq::project(targets, to_library(shuffled, state_.vars), store_.control()) == answer,
          "project answers otherwise on " + to_string(shuffled));
}

void Session::ask_copy() {
  note("constraints_on, then copy under a mark");
  const std::vector<std::size_t> indices = some_variables(false);
  const clpq::Vars originals = vars_at(indices);
  const auto holds_on = [&](const clpq::Vars& vars) {
    const System found = from_library(store_.constraints_on(vars), vars);
    return oracle_.same_shadow(found, rows_led_by(indices), vars.size());
  };
  require(holds_on(originals), "constraints_on is inexact");
  const clpq::Mark start = store_.mark();
  const clpq::Vars copies = store_.copy(originals);
  require(holds_on(copies), "the copy differs");
  const clpq::Optimum solution = store_.inf(0, copies);
  for (std::size_t i = 0; i < copies.size(); ++i) {
    require(store_.tell(copies[i] == solution.vertex.at(i)), "the copy refuses its own solution");
  }
  check_values();
  store_.undo(start);
}

void Session::ask_core() {
  System rows = state_.rows + some_rows(3);
  random_.shuffle(rows);
  note("unsat_core " + to_string(rows));
  const auto positions = clpq::unsat_core(to_library(rows, state_.vars), store_.control());
  require(positions.has_value() != oracle_.satisfiable(rows), "unsat_core misjudges the list");
  if (!positions) return;
  System core;
  for (const std::size_t position : *positions) core.push_back(rows.at(position));
  require(!oracle_.satisfiable(core), "the core is consistent");
  for (std::size_t i = 0; i < core.size(); ++i) {
    require(oracle_.satisfiable(without(core, i)), "the core is not minimal");
  }
}

}  // namespace model
