// Makes exact what a MarginProgram suggests. If that program has no solution, its Farkas proof says
// why: the rows conflict, or they are implied equalities, or the margins are too wide.

#include "interior.hpp"

#include <algorithm>

#include "../../lp/exact_lp.hpp"
#include "../../number/dyadic.hpp"
#include "correction.hpp"
#include "farkas.hpp"
#include "forcing.hpp"
#include "margin_program.hpp"

namespace clpq::detail {
namespace {

// If held variables leave less room than this, a wider neighbourhood is the better remedy.
constexpr double cramped_margin = 0x1p-14;
// New values are multiples of the least margin times 2 to one of these powers. The first keeps
// numbers short, and the second is for a badly conditioned basis.
constexpr std::int64_t coarse_grid_exponent = -14;
constexpr std::int64_t fine_grid_exponent = -40;

class InteriorSearch {
 public:
  InteriorSearch(Witness& witness, const Neighbourhood& near, MarginProgram& program,
                 Monitor& monitor)
      : witness_(witness),
        near_(near),
        program_(program),
        monitor_(monitor),
        columns_(near.cols().size()),
        rows_(near.rows().size()),
        work_at_forcing_(monitor.work()) {}

  Repair run() {
    // Each round makes a row an equation or at least halves a margin, so few are normal.
    for (std::size_t round = 0; round < 100 + std::size_t{4} * rows_; ++round) {
      const auto proof = program_.solve();
      if (!proof) {
        return {move_to_short_values() || move(coarse_grid_exponent, false) ||
                        move(fine_grid_exponent, true)
                    ? Repair::Kind::moved
                    : Repair::Kind::misled};
      }
      if (auto end = follow(*proof)) return std::move(*end);
    }
    return {Repair::Kind::misled};
  }

 private:
  using Share = MarginProgram::Share;

  // Acts on a proof that the margins cannot be met. Returns the result if that ends the attempt.
  std::optional<Repair> follow(std::span<const Share> proof) {
    if (proof.empty()) return Repair{Repair::Kind::misled};
    double room = 0;
    double magnitude = 0;
    double total_weight = 0;
    bool is_cut = false;
    for (const auto [row, weight] : proof) {
      room += weight * program_.depth(row);
      magnitude += std::abs(weight * program_.depth(row));
      total_weight += program_.is_equation(row) ? 0 : weight;
      is_cut = is_cut || near_.is_cut(witness_, row);
    }
    const bool may_be_zero = !(room > MarginProgram::relative_rounding_error * magnitude +
                                          MarginProgram::hopeless_margin * total_weight);
    if (is_cut && (may_be_zero || room < cramped_margin * total_weight))
      return Repair{Repair::Kind::too_narrow};
    if (!may_be_zero && total_weight != 0) {
      return program_.shrink_margins(proof, room) ? std::nullopt
                                                  : std::optional(Repair{Repair::Kind::misled});
    }
    Verdict verdict = verify(proof);
    if (verdict.kind == Verdict::Kind::conflict)
      return Repair{Repair::Kind::conflict, std::move(verdict.rows)};
    if (verdict.kind != Verdict::Kind::tight) return Repair{Repair::Kind::misled};
    for (const Share& each : proof) program_.update(each.row);
    // One implied equality suggests more. A pass for them costs no more than the work since the
    // last.
    if (monitor_.work() - work_at_forcing_ >=
        policy_of(monitor_).forcing_interval * near_.matrix().elements()) {
      for (const std::uint32_t row : tighten_forced(witness_, near_, monitor_))
        program_.update(row);
      work_at_forcing_ = monitor_.work();
    }
    return std::nullopt;
  }

  Verdict verify(std::span<const Share> proof) {
    const Share leader =
        std::ranges::max(proof, {}, [](const Share& each) { return std::abs(each.weight); });
    std::vector<std::uint32_t> support;
    for (const Share& each : proof) support.push_back(each.row);
    const auto multipliers = find_combination(
        witness_, near_, {leader.row, leader.weight > 0 ? 1 : -1}, support, monitor_);
    return apply_combination(witness_, near_, multipliers, monitor_);
  }

  [[nodiscard]] Proposal empty_proposal() const {
    return {std::vector<Rational>(columns_), std::vector<bool>(columns_), std::vector<bool>(rows_)};
  }
  [[nodiscard]] Rational rounded_step(std::uint32_t column, double step, std::int64_t grid) const {
    const Rational& value = witness_.value(near_.cols()[column]);
    return round_to_multiple(value + exact_value(step), grid) - value;
  }

  // Each move to a new basis multiplies the values' denominators by that basis's determinant. So
  // once they are long, all are rounded afresh, but for one well-conditioned basis of the
  // equations.
  bool move_to_short_values() {
    const auto is_long = [&, bits = policy_of(monitor_).long_value_bits.value](Col col) {
      return witness_.value(col).bits() > bits;
    };
    if (std::ranges::none_of(near_.cols().keys(), is_long)) return false;
    count(monitor_, &Counters::point_roundings);
    SparseMatrix<double> equations;
    for (std::uint32_t row = 0; row < rows_; ++row) {
      if (!program_.is_equation(row)) continue;
      const Integer unit = largest_element(near_.matrix()[row]);
      for (const auto& [value, column] : near_.matrix()[row])
        equations.add(column, ratio(value, unit));
      equations.end_line();
    }
    const SparseLu<Doubles> lu = factor_rows(equations, columns_, monitor_);
    const std::int64_t grid = std::ilogb(program_.least_margin()) + fine_grid_exponent;
    Proposal proposal = empty_proposal();
    for (std::uint32_t column = 0; column < columns_; ++column) {
      const double step = program_.step(column);
      if (!std::isfinite(step)) return false;
      proposal.is_adjustable[column] = lu.is_pivotal_column(column);
      if (!lu.is_pivotal_column(column) && (step != 0 || is_long(near_.cols()[column])))
        proposal.steps[column] = rounded_step(column, step, grid);
    }
    return try_to_move(witness_, near_, std::move(proposal), monitor_);
  }

  // Rounds the solution to a grid, and lets the basic variables absorb the error in the equations.
  // With `holds_basis`, they keep the tight inequalities as they are too.
  bool move(std::int64_t grid_exponent, bool holds_basis) {
    Proposal proposal = empty_proposal();
    for (std::uint32_t row = 0; row < rows_; ++row) {
      if (!program_.is_equation(row)) {
        proposal.is_held[row] = holds_basis && program_.is_held(row);
      } else if (near_.matrix()[row].size() == 1) {
        proposal.is_adjustable[near_.matrix()[row][0].index] = true;
      }
    }
    const std::int64_t grid = std::ilogb(program_.least_margin()) + grid_exponent;
    for (std::uint32_t column = 0; column < columns_; ++column) {
      if (program_.is_basic(column)) proposal.is_adjustable[column] = true;
      const double step = program_.step(column);
      if (!std::isfinite(step)) return false;
      if (step != 0) proposal.steps[column] = rounded_step(column, step, grid);
    }
    return try_to_move(witness_, near_, std::move(proposal), monitor_);
  }

  Witness& witness_;
  const Neighbourhood& near_;
  MarginProgram& program_;
  Monitor& monitor_;
  std::uint32_t columns_;
  std::uint32_t rows_;
  std::uint64_t work_at_forcing_;
};

}  // namespace

Repair seek_interior(Witness& witness, const Neighbourhood& near, std::span<const RowId> trail,
                     ExpectedBound expected, LastBasis& last, Monitor& monitor) {
  MarginProgram program(witness, near, last, trail, expected, monitor);
  Repair repair = InteriorSearch(witness, near, program, monitor).run();
  if (repair.kind == Repair::Kind::moved) program.remember(last);
  return repair;
}

}  // namespace clpq::detail
