// MPS files: --solve and read_mps/5.

#include <fmt/format.h>

#include <map>

#include <clpq/mps.hpp>
#include <clpq/renaming.hpp>

#include "builtins/builtins.hpp"
#include "constraints/bridge.hpp"
#include "constraints/names.hpp"
#include "session/commands.hpp"
#include "session/data_files.hpp"
#include "session/files.hpp"
#include "session/restore.hpp"

namespace repl {
namespace {

using clpq::Rational;
using Kind = clpq::Optimum::Kind;

clpq::MpsModel read_and_note(Session& session, std::istream& in, const std::string& name) {
  clpq::MpsModel model = clpq::read_mps(in, name, session.machine.solver.control());
  for (const std::string& note : model.notes) session.note({}, note);
  return model;
}

std::string with_decimal(const Rational& value) {
  return value.is_integer() ? to_string(value)
                            : fmt::format("{} ({:.12g})", to_string(value), value.to_double());
}

class MpsSolver {
 public:
  MpsSolver(Session& session, clpq::MpsModel model, bool explains)
      : session_(session),
        model_(std::move(model)),
        explains_(explains),
        sign_(model_.maximizes ? -1 : 1),
        store_(session.machine.solver.control()) {
    clpq::Renaming copy(store_);
    columns_ = copy(terms::numbered_vars(model_.column_names.size()));
    integers_ = copy(model_.integers);
    objective_ = copy(model_.objective);
    constraints_ = copy(model_.bounds);
    for (const clpq::Constraint& row : model_.rows) constraints_.push_back(copy(row));
  }

  void run() {
    if (!store_.tell(constraints_)) {
      print("status: infeasible\n");
      if (explains_) print_sum("conflict", store_.certify_tell(constraints_).sum);
    } else if (integers_.empty()) {
      print_optimum("optimal");
    } else {
      search();
    }
  }

 private:
  void print(const std::string& text) { session_.machine.output.write(text); }

  // bb_inf minimises, so the status line gets its values with the model's sign.
  void search() {
    clpq::Progress latest{};
    store_.control().progress = [&, watch =
                                        store_.control().progress](const clpq::Progress& progress) {
      if (!attention) return;
      if (progress.best || progress.bound) latest = progress;
      const auto shown = [&](const std::optional<Rational>& value) {
        return value ? std::optional(sign_ * *value) : value;
      };
      watch({progress.phase, progress.steps, shown(progress.best), shown(progress.bound)});
    };
    try {
      const clpq::Optimum optimum = store_.bb_inf(integers_, sign_ * objective_);
      store_.control().progress = session_.machine.solver.control().progress;
      if (optimum.has_value()) return print_at(optimum.vertex, "optimal");
      print(optimum.kind == Kind::unbounded ? "status: unbounded\n" : "status: infeasible\n");
      if (explains_ && optimum.kind == Kind::infeasible)
        session_.note(
            {}, "the rows have solutions, but none in integers; there is no certificate for that");
    } catch (const Abandoned&) {
      const Restore unlimited(session_.watchdog.time_limit, Watchdog::Seconds());
      store_.control().progress = nullptr;
      explains_ = false;
      if (latest.bound) bound_ = "bound: " + with_decimal(sign_ * *latest.bound) + '\n';
      latest.solution.empty() ? print("status: stopped, with no solution yet\n" + bound_)
                              : print_at(latest.solution, "stopped, with the best solution so far");
      throw;
    }
  }

  // With the integers fixed, what is left is a linear program.
  void print_at(const std::vector<Rational>& values, std::string_view status) {
    clpq::Constraints fixed;
    for (std::size_t i = 0; i < integers_.size(); ++i) fixed.push_back(integers_[i] == values[i]);
    if (!store_.tell(fixed)) throw std::logic_error("the integers' values are no solution");
    print_optimum(status);
  }

  void print_optimum(std::string_view status) {
    const clpq::Optimum optimum = store_.inf(sign_ * objective_, columns_);
    if (!optimum.has_value()) return print("status: unbounded\n");
    std::string text =
        fmt::format("status: {}\n{}: {}\n{}", status,
                    status == "optimal" ? (model_.maximizes ? "maximum" : "minimum") : "best",
                    with_decimal(sign_ * optimum.value), bound_);
    text += "variables that are not zero:\n";
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (!optimum.vertex[i].is_zero())
        text += fmt::format("  {} = {}\n", model_.column_names[i], with_decimal(optimum.vertex[i]));
    }
    print(text);
    if (!explains_) return;
    print_sum(
        integers_.empty() ? "shadow prices that are not zero"
                          : "shadow prices that are not zero, with the integers fixed",
        (model_.maximizes ? store_.certify_sup(objective_) : store_.certify_inf(objective_)).sum);
  }

  // A certificate quotes each constraint as it was told. Those that fix the integers have no name.
  void print_sum(std::string_view title, const clpq::Sum& sum) {
    const auto is_before = [](const clpq::Constraint& a, const clpq::Constraint& b) {
      return std::is_lt(a.relation() != b.relation() ? a.relation() <=> b.relation()
                                                     : compare(a.expr(), b.expr()));
    };
    std::map<clpq::Constraint, std::size_t, decltype(is_before)> positions(is_before);
    for (std::size_t i = constraints_.size(); i-- > 0;) positions.emplace(constraints_[i], i);
    std::map<std::size_t, Rational> multipliers;
    for (const clpq::Summand& each : sum) {
      if (const auto found = positions.find(each.constraint); found != positions.end())
        multipliers[found->second] += each.multiplier;
    }
    std::string rows;
    std::string bounds;
    for (const auto& [position, multiplier] : multipliers) {
      if (multiplier.is_zero()) continue;
      if (position >= model_.bounds.size()) {
        rows += fmt::format("  row {}: {}\n", model_.row_names[position - model_.bounds.size()],
                            with_decimal(multiplier));
        continue;
      }
      const clpq::Constraint& bound = model_.bounds[position];
      const bool is_lower = bound.relation() == clpq::Relation::greater_equal;
      bounds += fmt::format("  bound {} {} {}: {}\n",
                            model_.column_names[bound.expr().terms()[0].var.index()],
                            bound.relation() == clpq::Relation::equal ? "="
                            : is_lower                                ? ">="
                                                                      : "<=",
                            to_string(-bound.expr().constant()), with_decimal(multiplier));
    }
    print(fmt::format("{}:\n{}{}", title, rows, bounds));
  }

  Session& session_;
  clpq::MpsModel model_;
  bool explains_;
  int sign_;  // The objective times this is to be minimised.
  clpq::Store store_;
  clpq::Vars columns_;
  clpq::Vars integers_;
  clpq::Expr objective_;
  clpq::Constraints constraints_;  // The bounds, and then the rows.
  std::string bound_;              // The line for a search that was stopped.
};

bool read_mps_goal(Session& session, Term goal, const Place& from) {
  Machine& m = session.machine;
  const std::string path = find_file(m, goal[0], from);
  return prove_on_file(path, "bad_mps_file", [&] {
    std::istringstream in = read_data(path);
    clpq::MpsModel model = read_and_note(session, in, path);
    std::vector<Term> vars;
    std::vector<Term> names;
    for (const std::string& name : model.column_names) {
      vars.push_back(m.heap.var());
      names.push_back(m.heap.make("="_a, {intern(name), vars.back()}));
    }
    std::vector<Term> integers;
    for (const clpq::Var var : model.integers) integers.push_back(vars[var.index()]);
    model.bounds.insert(model.bounds.end(), model.rows.begin(), model.rows.end());
    ConstraintBuilder builder(m.heap, vars);
    return m.unify(goal[1], m.heap.make(intern(model.maximizes ? "max" : "min"),
                                        {builder.expression(model.objective)})) &&
           m.unify(goal[2], m.heap.list(builder.constraints(model.bounds))) &&
           m.unify(goal[3], m.heap.list(integers)) && m.unify(goal[4], m.heap.list(names));
  });
}

}  // namespace

void add_mps_files(Session& session, const std::function<Place()>& place) {
  Registry(session.machine)("read_mps", 5, [&session, place](Machine&, Term goal) {
    return read_mps_goal(session, goal, place());
  });
}

void solve_mps(Session& session, std::istream& in, const std::string& name, bool explains) {
  MpsSolver(session, read_and_note(session, in, name), explains).run();
}

}  // namespace repl
