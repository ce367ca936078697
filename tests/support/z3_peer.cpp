#include "support/z3_peer.hpp"

#include <z3++.h>

#include <algorithm>
#include <cstdint>
#include <stdexcept>

namespace z3_peer {
namespace {

z3::expr unknown(z3::context& context, std::size_t index) {
  return context.real_const(('x' + std::to_string(index)).c_str());
}

z3::expr to_z3(z3::context& context, const model::Row& row) {
  const auto number = [&](const mpq_class& value) {
    return context.real_val(value.get_str().c_str());
  };
  z3::expr_vector terms(context);
  for (const auto& [index, value] : row.form.terms) {
    terms.push_back(value == 1 ? unknown(context, index) : number(value) * unknown(context, index));
  }
  const z3::expr left = terms.empty() ? number(0) : z3::sum(terms);
  const z3::expr right = number(-row.form.constant);
  switch (row.sign) {
    case model::Sign::zero: return left == right;
    case model::Sign::nonzero: return left != right;
    case model::Sign::nonpositive: return left <= right;
    case model::Sign::negative: break;
  }
  return left < right;
}

z3::expr_vector to_z3(z3::context& context, const model::System& system) {
  z3::expr_vector rows(context);
  for (const model::Row& row : system) rows.push_back(to_z3(context, row));
  return rows;
}

bool is_satisfiable(z3::solver& solver) {
  const z3::check_result result = solver.check();
  if (result == z3::unknown) throw std::runtime_error("Z3 gave up: " + solver.reason_unknown());
  return result == z3::sat;
}

class Z3Oracle final : public model::Oracle {
 public:
  bool satisfiable(const model::System& system) const override {
    solver_.push();
    solver_.add(z3::mk_and(to_z3(context_, system)));
    const bool result = is_satisfiable(solver_);
    solver_.pop();
    return result;
  }

  bool same_shadow(const model::System& left, const model::System& right,
                   std::size_t dimension) const override {
    return !sticks_out(left, right, dimension) && !sticks_out(right, left, dimension);
  }

 private:
  // Whether some solution of `inner` lies outside the shadow of `outer`.
  bool sticks_out(const model::System& inner, const model::System& outer,
                  std::size_t dimension) const {
    if (model::width(outer) <= dimension) return !entails_all(inner, outer);
    z3::expr_vector hidden(context_);
    for (std::size_t i = dimension; i < model::width(outer); ++i) {
      hidden.push_back(unknown(context_, i));
    }
    z3::solver solver = z3::tactic(context_, "qsat").mk_solver();
    solver.add(z3::mk_and(to_z3(context_, inner)));
    solver.add(z3::forall(hidden, !z3::mk_and(to_z3(context_, outer))));
    return is_satisfiable(solver);
  }

  mutable z3::context context_;
  mutable z3::solver solver_{context_, z3::solver::simple()};
};

// The values of Z3's arith.solver.
enum class Arithmetic : std::uint8_t {
  bellman_ford = 1,
  simplex = 2,
  floyd_warshall = 3,
  utvpi = 4,
  lra = 6
};

bool is_difference(const model::Row& row) {
  const auto& terms = row.form.terms;
  if (terms.empty() || terms.size() > 2 || abs(terms.begin()->second) != 1) return false;
  return terms.size() == 1 || terms.begin()->second == -terms.rbegin()->second;
}

// A lean solver does without models, relevancy and propagation, which a conjunction does not need.
z3::params settings_for(z3::context& context, Arithmetic arithmetic, bool is_lean) {
  z3::params settings(context);
  settings.set("arith.solver", static_cast<unsigned>(arithmetic));
  if (is_lean) {
    settings.set("auto_config", false);
    settings.set("model", false);
    settings.set("relevancy", 0U);
    settings.set("arith.propagation_mode", 0U);
    settings.set("arith.propagate_eqs", false);
  }
  return settings;
}

model::Replay prepare_replay(const model::Trace& trace, Arithmetic arithmetic, bool is_lean) {
  struct Prepared {
    z3::context context;
    z3::expr_vector rows{context};
  };
  const auto prepared = std::make_shared<Prepared>();
  prepared->rows = to_z3(prepared->context, trace.rows);
  return [prepared, arithmetic, is_lean, steps = trace.steps] {
    z3::solver solver(prepared->context, z3::solver::simple());
    solver.set(settings_for(prepared->context, arithmetic, is_lean));
    for (const model::Trace::Step& step : steps) {
      if (step.undoes) {
        solver.pop();
        continue;
      }
      solver.push();
      solver.add(prepared->rows[static_cast<int>(step.row)]);
      if (is_satisfiable(solver) != step.consistent) return false;
    }
    return true;
  };
}

}  // namespace

std::unique_ptr<model::Oracle> make_oracle() { return std::make_unique<Z3Oracle>(); }

std::optional<bool> has_whole_solution(const model::System& system, std::size_t integers) {
  thread_local z3::context context;
  z3::expr_vector reals(context);
  z3::expr_vector wholes(context);
  for (std::size_t i = 0; i < integers; ++i) {
    reals.push_back(unknown(context, i));
    wholes.push_back(z3::to_real(context.int_const(('n' + std::to_string(i)).c_str())));
  }
  z3::solver solver(context, z3::solver::simple());
  solver.set("rlimit", 10'000U);
  solver.set("timeout", 200U);
  solver.add(z3::mk_and(to_z3(context, system)).substitute(reals, wholes));
  const z3::check_result result = solver.check();
  if (result == z3::unknown) return std::nullopt;
  return result == z3::sat;
}

std::vector<model::Replay> prepare_replays(const model::Trace& trace) {
  std::vector solvers{Arithmetic::lra, Arithmetic::simplex};
  if (std::ranges::all_of(trace.rows, is_difference)) {
    solvers.insert(solvers.end(),
                   {Arithmetic::bellman_ford, Arithmetic::floyd_warshall, Arithmetic::utvpi});
  }
  std::vector<model::Replay> replays;
  for (const Arithmetic arithmetic : solvers) {
    for (const bool is_lean : {false, true})
      replays.push_back(prepare_replay(trace, arithmetic, is_lean));
  }
  return replays;
}

}  // namespace z3_peer
