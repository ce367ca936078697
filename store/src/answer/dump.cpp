#include "dump.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "project_nonlinear.hpp"

namespace clpq::detail {
namespace {

// Gives out variables of no store that are not among `taken`.
class FreshNames {
 public:
  explicit FreshNames(const Vars& taken) {
    for (const Var var : taken) taken_.push_back(var.index());
    std::ranges::sort(taken_);
    if (!taken_.empty()) next_ = taken_.back() + 1;
  }

  // Returns the same variable each time for the same column.
  Var operator()(Col col) {
    while (std::ranges::binary_search(taken_, next_)) ++next_;
    const auto [place, is_new] = given_.try_emplace(col, next_);
    if (is_new) ++next_;
    return Var(place->second);
  }

 private:
  std::vector<std::uint32_t> taken_;
  std::unordered_map<Col, std::uint32_t> given_;
  std::uint32_t next_ = 0;
};

// Each row is freed at once, so that a large answer reuses its memory.
Constraints to_constraints(Rows&& rows, std::span<const Var> names) {
  Constraints constraints;
  constraints.reserve(rows.size());
  for (Row& row : rows) {
    if (row.entries.empty()) continue;
    append_constraint(row, names, constraints);
    row.entries = {};
  }
  return constraints;
}

// Names the target columns by `names`, and any hidden column that is left by a fresh variable.
Constraints name_rows(Rows&& rows, const Vars& names) {
  const auto has_hidden = [&](const Row& row) {
    return index(row.entries.back().col) >= names.size();
  };
  if (std::ranges::none_of(rows, has_hidden)) return to_constraints(std::move(rows), names);
  FreshNames fresh(names);
  Vars all = names;
  for (const Row& row : rows) {
    for (const Entry& entry : row.entries) {
      if (index(entry.col) < names.size()) continue;
      if (all.size() <= index(entry.col)) all.resize(index(entry.col) + std::size_t{1}, Var(0));
      all[index(entry.col)] = fresh(entry.col);
    }
  }
  return to_constraints(std::move(rows), all);
}

// Scales each linear inequality and disequation so that its first variable in `names` has the
// coefficient 1. That is needed after an ordering has rearranged the columns.
void lead_in_order(Constraints& answer, const Vars& names) {
  std::unordered_map<Var, std::size_t> earliness;
  for (std::size_t i = 0; i < names.size(); ++i) earliness[names[i]] = names.size() - i;
  for (Constraint& constraint : answer) {
    const Expr& expr = constraint.expr();
    if (constraint.relation() == Relation::equal || !expr.is_linear() || expr.is_constant())
      continue;
    const Rational unit = std::ranges::max(expr.terms(), {}, [&](const Term& term) {
                            return earliness[term.var];
                          }).coefficient;
    constraint = divided(constraint, unit);
  }
}

}  // namespace

Constraints gather(Component& component, Solver& solver, const Waiting& waiting, Monitor& monitor) {
  component.extend(monitor);
  if (!waiting.any()) return {};
  struct Met {
    Constraint constraint;
    Vars unvisited;  // Its variables, until it is found to be connected.
    bool is_connected = false;
  };
  std::map<Waiting::Id, Met> met;
  for (std::size_t seen = 0; seen < component.origins().size(); ++seen) {
    const Col col = component.origins()[seen];
    if (solver.is_ground(col)) continue;
    waiting.for_each_on(col, [&](Waiting::Id id) {
      monitor.step();
      if (!met.contains(id)) {
        const Constraint now = waiting[id].residual->present_form(solver, monitor);
        met.emplace(id, Met{now, variables(now.expr())});
      }
      Met& one = met.at(id);
      if (!std::ranges::binary_search(one.unvisited, col, {}, col_of)) return;
      one.is_connected = true;
      for (const Var var : std::exchange(one.unvisited, {})) component.visit(col_of(var));
    });
    component.extend(monitor);
  }
  Constraints connected;
  for (auto& [id, one] : met) {
    if (one.is_connected) connected.push_back(std::move(one.constraint));
  }
  return connected;
}

Constraints dump(Solver& solver, const Waiting& waiting, const Ordering& ordering, const Cols& cols,
                 const Vars& names, Monitor& monitor) {
  if (cols.empty()) return {};
  const bool is_ordered = ordering.size() != 0;
  if (!is_ordered) {
    if (auto rows = solver.project_draft(cols, monitor))
      return to_constraints(std::move(*rows), names);
  }
  Vars arranged;
  Component component = solver.component(monitor);
  if (is_ordered) {
    for (const std::size_t position : ordering.arrange(cols, monitor)) {
      component.visit(cols[position]);
      arranged.push_back(names[position]);
    }
  } else {
    for (const Col col : cols) component.visit(col);
  }
  const Vars& column_names = is_ordered ? arranged : names;
  System& system = component.system();
  system.targets = cols.size();

  const Constraints nonlinear = gather(component, solver, waiting, monitor);
  Constraints answer;
  if (nonlinear.empty()) {
    answer = name_rows(project_with_disequations(std::move(system), monitor), column_names);
  } else {
    Vars locals;
    for (std::uint32_t i = 0; i < system.width; ++i) locals.emplace_back(i);
    answer = to_constraints(std::move(system.rows), locals);
    for (const Constraint& each : nonlinear) {
      answer.push_back(
          substitute(each, [&](Var var) { return locals[index(component.visit(col_of(var)))]; }));
    }
    answer = project_nonlinear(std::move(answer), cols.size(), monitor);
    FreshNames fresh(names);
    for (Constraint& constraint : answer) {
      constraint = substitute(constraint, [&](Var var) {
        return var.index() < cols.size() ? column_names[var.index()] : fresh(col_of(var));
      });
    }
  }
  if (is_ordered) lead_in_order(answer, names);
  return answer;
}

Constraints connected_constraints(Solver& solver, const Waiting& waiting, const Cols& cols,
                                  const std::function<Var(Col)>& name_of, Monitor& monitor) {
  Component component = solver.component(monitor);
  for (const Col col : cols) component.visit(col);
  const Constraints nonlinear = gather(component, solver, waiting, monitor);
  Vars names;
  for (const Col col : component.origins()) names.push_back(name_of(col));
  Constraints constraints = to_constraints(std::move(component.system().rows), names);
  constraints.insert(constraints.end(), nonlinear.begin(), nonlinear.end());
  return constraints;
}

}  // namespace clpq::detail
