// StoreState: answers and copies.

#include <algorithm>
#include <unordered_map>

#include <clpq/renaming.hpp>

#include "project_nonlinear.hpp"
#include "projection/disequations.hpp"
#include "state.hpp"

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

  // The same for the same column.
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
    constraints.push_back(to_constraint(row, names));
    row.entries = {};
  }
  return constraints;
}

// `names` are those of the target columns.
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

// After an ordering has rearranged the columns: scales each linear constraint other than an
// equation by its first variable in `names`.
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

std::vector<Waiting::Id> StoreState::gather(Solver::Walk& walk, Monitor& monitor) {
  walk.extend(monitor);
  if (!waiting_.any()) return {};
  std::set<Waiting::Id> found;
  for (std::size_t seen = 0; seen < walk.origins().size(); ++seen) {
    const Col col = walk.origins()[seen];
    if (solver_.is_ground(col)) continue;
    waiting_.for_each_on(col, [&](Waiting::Id id) {
      if (!found.insert(id).second) return;
      for (const Var var : variables(waiting_[id].constraint->expr())) walk.visit(col_of(var));
    });
    walk.extend(monitor);
  }
  return {found.begin(), found.end()};
}

Constraints StoreState::dump(const Vars& targets, const Vars& names, Method method) {
  if (names.size() != targets.size()) {
    throw DimensionMismatch("there are " + std::to_string(targets.size()) + " targets but " +
                            std::to_string(names.size()) + " names");
  }
  Cols cols = live(targets);
  require_distinct(targets);
  require_distinct(names);
  for (std::size_t i = 0; i < cols.size(); ++i) {
    if (!is_ground(cols[i])) continue;
    throw GroundTarget("target " + std::to_string(i + 1) + " of dump is ground, with the value " +
                       to_string(*value(targets[i])) + "; project accepts ground targets");
  }

  Monitor monitor(control_, Phase::projecting);
  if (is_draft_ && method == Method::automatic) {
    if (System system; draft_.reduce(cols, system, monitor)) {
      return to_constraints(project_reduced(std::move(system), monitor), names);
    }
  }
  leave_draft();
  return dump_component(cols, names, method, monitor);
}

Constraints StoreState::dump_component(const Cols& cols, const Vars& names, Method method,
                                       Monitor& monitor) {
  const bool is_ordered = ordering_.size() != 0;
  Vars arranged;
  Solver::Walk walk(solver_);
  if (is_ordered) {
    for (const std::size_t position : ordering_.arrange(cols)) {
      walk.visit(cols[position]);
      arranged.push_back(names[position]);
    }
  } else {
    for (const Col col : cols) walk.visit(col);
  }
  const Vars& column_names = is_ordered ? arranged : names;
  System& system = walk.system();
  system.targets = cols.size();

  const std::vector<Waiting::Id> waiting = gather(walk, monitor);
  Constraints answer;
  if (waiting.empty()) {
    answer = name_rows(project_with_disequations(std::move(system), monitor, method), column_names);
  } else {
    Vars locals;
    for (std::uint32_t i = 0; i < system.width; ++i) locals.emplace_back(i);
    answer = to_constraints(std::move(system.rows), locals);
    for (const Waiting::Id id : waiting) {
      answer.push_back(substitute(*waiting_[id].constraint,
                                  [&](Var var) { return locals[index(walk.visit(col_of(var)))]; }));
    }
    answer = project_nonlinear(std::move(answer), cols.size(), monitor, method);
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

Constraints StoreState::constraints_on(const Vars& vars) {
  leave_draft();
  Monitor monitor(control_, Phase::projecting);
  const Cols cols = live(vars);
  Solver::Walk walk(solver_);
  for (const Col col : cols) walk.visit(col);
  const std::vector<Waiting::Id> waiting = gather(walk, monitor);
  Vars names;
  for (const Col col : walk.origins()) names.push_back(var_at(col));
  Constraints constraints = to_constraints(std::move(walk.system().rows), names);
  for (const Waiting::Id id : waiting) constraints.push_back(*waiting_[id].constraint);
  return constraints;
}

Vars StoreState::copy(const Vars& vars, Store& owner) {
  const Constraints constraints = constraints_on(vars);
  Monitor monitor(control_, Phase::solving);
  Trial trial(*this);
  Renaming renamed(owner);
  Vars copies = renamed(vars);
  require_consistent(tell_quietly(renamed(constraints), monitor));
  solver_.simplex().grounded().clear();
  trial.keep();
  return copies;
}

}  // namespace clpq::detail
