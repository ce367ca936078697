#include "optimiser.hpp"

#include "../../lp/exact_lp.hpp"
#include "../../number/rational_sum.hpp"
#include "forms.hpp"

namespace clpq::detail {
namespace {

// The value of a row's form at which the row is zero.
Rational zero_of(const Witness& witness, RowId id, const Integer& factor) {
  const Row& row = witness.row(id);
  RationalSum rest(row.constant);
  for (const auto& [coefficient, col] : row.entries) {
    if (witness.is_ground(col)) rest.add(coefficient, witness.value(col));
  }
  return rest.divided_by(-factor);
}

}  // namespace

// Solves the program of a complete neighbourhood, and adds its optimal vertex to vertex_.
bool Optimiser::solve(Witness& witness, Neighbourhood& near, const Entries& objective,
                      Monitor& monitor) {
  using Status = FloatLp::Status;
  near.widen_fully(witness, monitor);
  const std::uint32_t columns = near.cols().size();
  Forms forms(near.matrix(), columns);
  ExactProgram program{std::move(forms.matrix), std::vector<Integer>(columns), {}};
  program.ranges.resize(columns + program.rows.size());
  for (const auto& [coefficient, col] : objective) {
    if (!witness.is_ground(col)) program.costs[near.cols().number_of(col)] = coefficient;
  }

  std::vector<Status> start(program.ranges.size(), Status::basic);
  for (std::uint32_t column = 0; column < columns; ++column) {
    if (last_.of(near.cols()[column]) != LastBasis::Place::basic) start[column] = Status::at_lower;
  }
  const auto side_of = [&](std::uint32_t row) {
    return forms.places[row].factor.sign() > 0 ? Status::at_lower : Status::at_upper;
  };
  for (std::uint32_t row = 0; row < near.rows().size(); ++row) {
    monitor.step();
    const RowId id = near.rows()[row];
    const auto& [form, factor] = forms.places[row];
    auto& [lower, upper] = program.ranges[form];
    const Rational limit = zero_of(witness, id, factor);
    if ((witness.is_equation(id) || factor.sign() > 0) && (!lower || *lower < limit)) lower = limit;
    if ((witness.is_equation(id) || factor.sign() < 0) && (!upper || *upper > limit)) upper = limit;
    if (last_.of(id) == LastBasis::Place::nonbasic) start[form] = side_of(row);
  }

  ExactSolution solution = solve_program(program, start, monitor);
  require_consistent(solution.kind != ExactSolution::Kind::infeasible);
  for (std::uint32_t row = 0; row < near.rows().size(); ++row) {
    const RowId id = near.rows()[row];
    const Status status = solution.basis[forms.places[row].form];
    last_.note(id, witness.is_equation(id) ? status == Status::basic : status != side_of(row));
  }
  vertex_.reserve(vertex_.size() + columns);
  for (std::uint32_t column = 0; column < columns; ++column) {
    last_.note(near.cols()[column], solution.basis[column] == Status::basic);
    if (vertex_cols_.add(near.cols()[column])) vertex_.emplace_back();
    vertex_[vertex_cols_.number_of(near.cols()[column])] = std::move(solution.values[column]);
  }
  return solution.kind == ExactSolution::Kind::optimal;
}

std::optional<Rational> Optimiser::minimize(Witness& witness, Neighbourhood& near,
                                            const Row& objective, Monitor& monitor) {
  near.start(Neighbourhood::Through::all_rows);
  for (const Entry& entry : objective.entries) near.add(witness, entry.col);
  if (!solve(witness, near, objective.entries, monitor)) return std::nullopt;
  RationalSum least(objective.constant);
  for (const auto& [coefficient, col] : objective.entries) {
    least.add(coefficient, witness.is_ground(col) ? witness.value(col) : *vertex_value(col));
  }
  return least.total();
}

void Optimiser::extend_vertex(Witness& witness, Neighbourhood& near, std::span<const Col> cols,
                              Monitor& monitor) {
  near.start(Neighbourhood::Through::all_rows);
  for (const Col col : cols) {
    if (!vertex_cols_.contains(col)) near.add(witness, col);
  }
  if (near.cols().size() != 0) solve(witness, near, {}, monitor);
}

}  // namespace clpq::detail
