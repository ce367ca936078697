// Each proof is a refutation: of the told constraints, of the negated goal, or of a value below the
// optimum. The solver names the rows of that conflict, and a small program finds their multipliers.

#include "certify.hpp"

#include <clpq/renaming.hpp>

#include "../expr/linear.hpp"
#include "../proof/multipliers.hpp"
#include "linear_rows.hpp"

namespace clpq::detail {
namespace {

using Claim = Certificate::Claim;

Cols variable_columns(const Propagator& store) {
  Cols cols;
  for (std::size_t i = 0; i < store.variables().point().end; ++i) {
    if (store.variables().is_variable(col_at(i))) cols.push_back(col_at(i));
  }
  return cols;
}

Assignment assignment(const Propagator& store, const Cols& cols, std::vector<Rational> values) {
  Assignment all;
  all.reserve(cols.size());
  for (std::size_t i = 0; i < cols.size(); ++i)
    all.emplace_back(store.variables().at(cols[i]), std::move(values[i]));
  return all;
}

// Adds linear constraints to a store's linear part, until the end of its scope.
class Assumption {
 public:
  Assumption(Propagator& store, const Constraints& assumed, Monitor& monitor)
      : store_(store), assumed_(assumed), monitor_(monitor), trial_(store.solver()) {
    for (const Constraint& each : assumed) {
      fill_row(store.solver().post(sense_of(each.relation()), {}), each.expr(), each.relation(),
               monitor);
    }
    is_consistent_ = store.solver().settle(monitor);
  }

  [[nodiscard]] bool is_consistent() const noexcept { return is_consistent_; }

  [[nodiscard]] Assignment solution() const {
    const Cols cols = variable_columns(store_);
    return assignment(store_, cols, store_.solver().sample(cols, monitor_));
  }

  // Returns constraints that are inconsistent together, in the order of telling, unless one of them
  // rests on a nonlinear step.
  [[nodiscard]] std::optional<Sum> conflict() const {
    Solver& solver = store_.solver();
    const std::size_t first_assumed = trial_.start().rows.size;
    RowIds traced;
    solver.trace_conflict(traced, monitor_);
    std::vector<RowId> rows(traced.begin(), traced.end());
    if (std::ranges::any_of(rows, [&](RowId row) { return is_promoted(row); })) {
      for (std::size_t i = 0; i < store_.drafted(); ++i) rows.push_back(row_at(i));
    }
    std::ranges::sort(rows);
    rows.erase(std::ranges::unique(rows).begin(), rows.end());
    Sum premises;
    for (const RowId row : rows) {
      monitor_.step();
      if (index(row) >= first_assumed) {
        premises.push_back({1, assumed_[index(row) - first_assumed]});
      } else if (store_.source(row).kind == RowSource::Kind::derived) {
        return std::nullopt;
      } else {
        premises.push_back({1, store_.as_told(row), store_.label(row)});
      }
    }
    return premises;
  }

 private:
  // A draft turns its implied equalities into equations. Their proof lies in its other rows.
  [[nodiscard]] bool is_promoted(RowId row) const noexcept {
    const auto [kind, relation] = store_.source(row);
    return kind == RowSource::Kind::told && sense_of(relation) != store_.solver().row(row).sense;
  }

  Propagator& store_;
  const Constraints& assumed_;
  Monitor& monitor_;
  Trial<Solver> trial_;
  bool is_consistent_ = false;
};

// If the other premises are consistent, they force the form of one disequation to zero (Lassez and
// McAloon, 1992).
void refute(const Sum& premises, Certificate& proof, Monitor& monitor) {
  if (std::optional<Sum> sum = contradicting_sum(premises, monitor)) {
    proof.sum = std::move(*sum);
    return;
  }
  for (const Summand& each : premises) {
    if (each.constraint.relation() != Relation::not_equal) continue;
    std::optional<Sum> sum = bounding_sum(premises, each.constraint.expr(), monitor);
    std::optional<Sum> opposite = bounding_sum(premises, -each.constraint.expr(), monitor);
    if (!sum || !opposite) continue;
    proof.sum = std::move(*sum);
    proof.opposite = std::move(*opposite);
    proof.disequation = each;
    return;
  }
  ensure(false, "the rows of a conflict are inconsistent");
}

// A ray satisfies the rows without their constants.
Assignment falling_ray(Propagator& store, Row objective, Monitor& monitor) {
  Solver cone;
  cone.add_variables(store.solver().width());
  for (std::size_t i = 0; i < store.solver().rows(); ++i) {
    Row row = store.solver().row(row_at(i));
    if (row.sense == Sense::nonzero || store.solver().is_withdrawn(row_at(i))) continue;
    row.constant = 0;
    if (row.sense == Sense::positive) row.sense = Sense::nonnegative;
    normalise(row);
    cone.post(std::move(row));
  }
  objective.constant = 1;
  cone.post(with_sense(std::move(objective), Sense::zero));
  require_consistent(cone.settle(monitor));
  const Cols cols = variable_columns(store);
  return assignment(store, cols, cone.sample(cols, monitor));
}

}  // namespace

// A solution of the linear part proves nothing while a constraint waits.
Certificate certify_tell(Propagator& store, const Constraints& constraints, Monitor& monitor) {
  for (const Constraint& each : constraints) store.live_variables(each.expr());
  if (!std::ranges::all_of(constraints, [](const auto& each) { return each.expr().is_linear(); }))
    return {};
  const Assumption assumption(store, constraints, monitor);
  if (assumption.is_consistent()) {
    if (store.waiting().any()) return {};
    return {.claim = Claim::consistent, .point = assumption.solution()};
  }
  const std::optional<Sum> premises = assumption.conflict();
  if (!premises) return {};
  Certificate proof{.claim = Claim::inconsistent};
  refute(*premises, proof, monitor);
  return proof;
}

// The store is consistent, so a contradiction needs the negated goal. The rest of it is the bound.
Certificate certify_entailed(Propagator& store, const Constraint& goal, Monitor& monitor) {
  Certificate proof = certify_tell(store, {!goal}, monitor);
  if (proof.claim == Claim::none) return proof;
  proof.claim = proof.claim == Claim::consistent ? Claim::not_entailed : Claim::entailed;
  proof.goal = goal;
  if (proof.claim == Claim::not_entailed || proof.disequation) return proof;
  const Rational scale = abs(proof.sum.back().multiplier);
  proof.sum.pop_back();
  for (Summand& each : proof.sum) each.multiplier /= scale;
  return proof;
}

Certificate certify_inf(Propagator& store, const Expr& objective, Monitor& monitor) {
  store.live_variables(objective);
  if (!objective.is_linear() || store.waiting().any()) return {};
  const Integer scale = common_denominator(objective, monitor);
  const Row form = scaled_form(objective, scale, monitor);
  const Cols cols = variable_columns(store);
  Optimum optimum = store.solver().infimum(form, cols, monitor);
  if (!optimum.has_value()) {
    return {.claim = Claim::unbounded_below,
            .objective = objective,
            .point = assignment(store, cols, store.solver().sample(cols, monitor)),
            .ray = falling_ray(store, form, monitor)};
  }
  const Rational value = optimum.value / scale;
  const Constraints better{objective < value};
  std::optional<Sum> premises = Assumption(store, better, monitor).conflict();
  if (!premises) return {};
  premises->pop_back();
  std::optional<Sum> sum = bounding_sum(*premises, objective - value, monitor);
  ensure(sum.has_value(), "the rows that exclude a better value bound the objective");
  return {.claim = Claim::inf,
          .objective = objective,
          .value = value,
          .sum = std::move(sum).value_or(Sum()),
          .point = assignment(store, cols, std::move(optimum.vertex))};
}

Certificate mirrored(Certificate certificate) {
  if (certificate.claim == Claim::none) return certificate;
  certificate.claim = certificate.claim == Claim::inf ? Claim::sup : Claim::unbounded_above;
  certificate.objective = -certificate.objective;
  certificate.value = -certificate.value;
  for (Summand& each : certificate.sum) each.multiplier = -each.multiplier;
  return certificate;
}

}  // namespace clpq::detail

namespace clpq {

std::vector<Certificate> certify_rows(const Constraints& constraints, const Constraints& rows,
                                      const Control& control) {
  Store store(control);
  Renaming renamed(store);
  std::unordered_map<Var, Var> originals;
  for (const Constraints* const list : {&constraints, &rows}) {
    for (const Var var : variables(*list)) originals.emplace(renamed(var), var);
  }
  const Constraints own = renamed(constraints);
  std::optional<Certificate> refutation;
  if (!store.tell(own)) refutation = store.certify_tell(own);

  const auto restore = [&](Constraint& constraint) {
    constraint = substitute(constraint, [&](Var var) { return originals.at(var); });
  };
  std::vector<Certificate> proofs;
  for (const Constraint& row : rows) {
    Certificate& proof =
        proofs.emplace_back(refutation ? *refutation : store.certify_entailed(renamed(row)));
    if (proof.goal) proof.goal = row;
    if (proof.disequation) restore(proof.disequation->constraint);
    for (Summand& each : proof.sum) restore(each.constraint);
    for (Summand& each : proof.opposite) restore(each.constraint);
    for (auto& [var, value] : proof.point) var = originals.at(var);
  }
  return proofs;
}

}  // namespace clpq
