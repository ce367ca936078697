// Each inequality is asked to hold by a margin, and a linear program finds the shortest move that
// achieves this. Rounding errors are far smaller than the margins, so the move survives being made
// exact. If no move exists, the program's Farkas proof says why: the rows conflict, or they are
// implied equalities, or the margins are too wide and must shrink.

#include "interior.hpp"

#include <algorithm>

#include "../../number/dyadic.hpp"
#include "../exact_lp.hpp"
#include "correction.hpp"
#include "farkas.hpp"
#include "lines.hpp"

namespace clpq::detail {
namespace {

// Margins are measured in rows whose largest coefficient is 1. A row keeps the depth that it has,
// within these limits: the widest is small beside most data, and the narrowest is far above
// FloatLp's tolerance.
constexpr double widest_margin = 0x1p-8;
constexpr double narrowest_margin = 0x1p-20;
// A proof may shrink a margin down to here. Below that, doubles cannot be trusted.
constexpr double hopeless_margin = 0x1p-32;
// If held variables leave less room than this, a wider neighbourhood is the better remedy.
constexpr double cramped_margin = 0x1p-14;
// A sum this small beside its terms may be an exact zero.
constexpr double relative_rounding_error = 1e-9;
// New values are multiples of the least margin times 2 to one of these powers. The first keeps
// numbers short, and the second is for a badly conditioned basis.
constexpr std::int64_t coarse_grid_exponent = -14;
constexpr std::int64_t fine_grid_exponent = -40;
// Along a chain, each pivot costs as much as all the links so far. Above this many rows, it is
// cheaper to start from a basis that has the chain in it already.
constexpr std::size_t most_rows_without_crash = 300;
constexpr std::size_t longest_trail_without_crash = 48;
// An inequality that holds by less than this counts as tight for that basis.
constexpr double tight_depth = 4 * widest_margin;

class MarginProgram {
 public:
  MarginProgram(Witness& witness, const Neighbourhood& near, Monitor& monitor)
      : witness_(witness),
        near_(near),
        monitor_(monitor),
        columns_(near.cols().size()),
        lines_(near.matrix(), columns_),
        bounds_(columns_ + lines_.matrix.size()) {
    // A column's step is the difference of a rise and a fall. Their costs make the move short and
    // sparse, and make the starting basis dual feasible.
    for (std::uint32_t column = 0; column < columns_; ++column) {
      const double cost =
          uneven(column) * static_cast<double>(1 + witness.equations_on(near.cols()[column]));
      lp_.add_column(0, FloatLp::infinity, cost);
      lp_.add_column(0, FloatLp::infinity, cost);
    }
    std::vector<FloatLp::Term> terms;
    for (std::uint32_t line = 0; line < lines_.matrix.size(); ++line) {
      const Integer unit = largest_element(lines_.matrix[line]);
      terms.clear();
      for (const auto& [value, column] : lines_.matrix[line]) {
        const double coefficient = ratio(value, unit);
        terms.push_back({coefficient, rise(column)});
        terms.push_back({-coefficient, fall(column)});
      }
      lp_.add_row(terms, -FloatLp::infinity, FloatLp::infinity);
    }
    demands_.resize(near.rows().size());
    for (std::uint32_t row = 0; row < near.rows().size(); ++row) {
      const auto& [line, factor] = lines_.places[row];
      if (line == Lines::none) continue;
      const double depth = ratio(witness.activity(id(row)), largest_element(near.matrix()[row]));
      const double margin = depth > 0 ? std::clamp(depth, narrowest_margin, widest_margin)
                                      : widest_margin / uneven(row);
      demands_[row] = {depth, margin, std::exchange(bounds_[line].first_row, row), factor.sign()};
    }
    for (std::uint32_t line = 0; line < bounds_.size(); ++line) set_bounds(line);
  }

  // Starts from a basis in which as many as possible of the equations and tight rows are nonbasic.
  // Only variables with room for the whole violation become basic, and they then move at no cost.
  void crash(std::span<const RowId> trail) {
    if (lines_.matrix.size() <= most_rows_without_crash &&
        trail.size() <= longest_trail_without_crash)
      return;
    std::vector<int> sides(bounds_.size());  // The sign of the row at whose bound a line could be.
    double violation = 0;
    for (std::uint32_t row = 0; row < demands_.size(); ++row) {
      const Demand& demand = demands_[row];
      if (is_equation(row) || demand.depth < tight_depth)
        sides[lines_.places[row].line] = demand.sign;
      violation = std::max(violation, is_equation(row) ? std::abs(demand.depth) : -demand.depth);
    }
    for (const RowId id : trail) {
      if (!near_.rows().contains(id)) continue;
      const std::uint32_t row = near_.rows().number_of(id);
      sides[lines_.places[row].line] = demands_[row].sign;
    }
    SparseMatrix<double> rows;
    for (std::uint32_t line = 0; line < lines_.matrix.size(); ++line) {
      const Integer unit = largest_element(lines_.matrix[line]);
      for (const auto& [value, column] : lines_.matrix[line]) {
        const auto [lower, upper] = bounds_[column].limits;
        if (sides[columns_ + line] != 0 && upper - lower > violation / 2)
          rows.add(column, ratio(value, unit));
      }
      rows.end_line();
    }
    const SparseLu<Doubles> lu = factored(rows);

    std::vector<FloatLp::Status> basis = lp_.basis();
    for (std::uint32_t line = 0; line < bounds_.size(); ++line) {
      if (line >= columns_ && lu.is_pivotal_row(line - columns_)) {
        basis[columns_ + line] =
            sides[line] > 0 ? FloatLp::Status::at_lower : FloatLp::Status::at_upper;
      } else if (line < columns_ && lu.is_pivotal_column(line)) {
        basis[FloatLp::position(rise(line))] = FloatLp::Status::basic;
        lp_.set_cost(rise(line), 0);
        bounds_[line].is_split = false;
        set_bounds(line);
      }
    }
    lp_.set_basis(basis);
  }

  Attempt run() {
    // Each round makes a row an equation or at least halves a margin, so few are normal.
    const std::size_t most_rounds = 100 + 4 * demands_.size();
    for (std::size_t round = 0; round < most_rounds; ++round) {
      std::vector<Share> proof = crossed_bounds();
      if (proof.empty()) {
        const FloatLp::Outcome outcome = lp_.solve(monitor_);
        if (outcome == FloatLp::Outcome::optimal) {
          return {move_to_short_values() || move(coarse_grid_exponent, false) ||
                          move(fine_grid_exponent, true)
                      ? Attempt::Kind::moved
                      : Attempt::Kind::misled};
        }
        if (outcome == FloatLp::Outcome::infeasible) proof = farkas_proof();
      }
      if (auto end = follow(proof)) return std::move(*end);
    }
    return {Attempt::Kind::misled};
  }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  // What one row demands: depth + sign * (the step of its line) >= margin, or = 0 for an equation.
  struct Demand {
    double depth = 0;
    double margin = 0;
    std::uint32_t next_row = none;  // Of the same line.
    int sign = 0;
  };
  struct Bounds {
    std::uint32_t first_row = none;
    std::array<std::uint32_t, 2> sources{none, none};  // The rows that give the two limits.
    std::array<double, 2> limits{};
    bool is_split = true;  // If a column is not, its rise is its whole step, and its fall is zero.
  };
  // A row's multiplier in a proof.
  struct Share {
    std::uint32_t row;
    double weight;
  };

  // A number from 1 to 2. Uneven costs and margins make ties, and so degenerate pivots, rare.
  static double uneven(std::uint32_t n) noexcept { return 1 + (n * 0x9E3779B1U >> 22) * 0x1p-10; }
  static FloatLp::Variable rise(std::uint32_t column) noexcept {
    return FloatLp::variable_at(std::size_t{2} * column);
  }
  static FloatLp::Variable fall(std::uint32_t column) noexcept {
    return FloatLp::variable_at(std::size_t{2} * column + 1);
  }
  [[nodiscard]] RowId id(std::uint32_t row) const noexcept { return near_.rows()[row]; }
  [[nodiscard]] bool is_equation(std::uint32_t row) const noexcept {
    return witness_.is_equation(id(row));
  }

  void set_bounds(std::uint32_t line) {
    auto& [first_row, sources, limits, is_split] = bounds_[line];
    auto& [lower, upper] = limits;
    limits = {-FloatLp::infinity, FloatLp::infinity};
    for (std::uint32_t row = first_row; row != none; row = demands_[row].next_row) {
      const Demand& demand = demands_[row];
      const double limit = demand.sign * ((is_equation(row) ? 0 : demand.margin) - demand.depth);
      if ((is_equation(row) || demand.sign > 0) && limit > lower) lower = limit, sources[0] = row;
      if ((is_equation(row) || demand.sign < 0) && limit < upper) upper = limit, sources[1] = row;
    }
    if (lower > upper) {
      if (is_equation(sources[0]) && is_equation(sources[1]) &&
          lower - upper <= relative_rounding_error * std::abs(lower)) {
        lower = upper;
      } else {
        crossed_.push_back(line);
      }
    }
    if (line >= columns_)
      return lp_.set_bounds(FloatLp::variable_at(columns_ + line), lower, upper);
    if (!is_split) {
      lp_.set_bounds(rise(line), lower, upper);
      return lp_.set_bounds(fall(line), 0, 0);
    }
    lp_.set_bounds(rise(line), std::max(lower, 0.0), std::max(upper, 0.0));
    lp_.set_bounds(fall(line), std::max(-upper, 0.0), std::max(-lower, 0.0));
  }

  // A line's share of a proof goes to the row that gives the limit which the proof uses.
  [[nodiscard]] Share share(std::uint32_t line, double coefficient) const {
    const std::uint32_t row = bounds_[line].sources[coefficient < 0 ? 0 : 1];
    return {row, row == none ? 0 : -coefficient * demands_[row].sign};
  }
  std::vector<Share> crossed_bounds() {
    for (; !crossed_.empty(); crossed_.pop_back()) {
      const std::uint32_t line = crossed_.back();
      if (bounds_[line].limits[0] > bounds_[line].limits[1])
        return {share(line, -1), share(line, 1)};
    }
    return {};
  }
  std::vector<Share> farkas_proof() {
    std::vector<Share> proof;
    for (const auto& [coefficient, variable] : lp_.conflict()) {
      const std::uint32_t v = FloatLp::position(variable);
      if (v < 2 * columns_ && v % 2 == 1) continue;  // A fall only mirrors its rise.
      const Share next = share(v < 2 * columns_ ? v / 2 : v - columns_, coefficient);
      if (next.row != none) proof.push_back(next);
    }
    return proof;
  }

  // Acts on a proof that the margins cannot be met. Returns the result if that ends the attempt.
  std::optional<Attempt> follow(std::span<const Share> proof) {
    if (proof.empty()) return Attempt{Attempt::Kind::misled};
    double room = 0;
    double magnitude = 0;
    double total_weight = 0;
    bool is_cut = false;
    for (const auto [row, weight] : proof) {
      room += weight * demands_[row].depth;
      magnitude += std::abs(weight * demands_[row].depth);
      total_weight += is_equation(row) ? 0 : weight;
      is_cut = is_cut || near_.is_cut(witness_, row);
    }
    const bool may_be_zero =
        !(room > relative_rounding_error * magnitude + hopeless_margin * total_weight);
    if (is_cut && (may_be_zero || room < cramped_margin * total_weight))
      return Attempt{Attempt::Kind::too_narrow};
    if (may_be_zero || total_weight == 0) {
      Verdict verdict = judge(proof);
      if (verdict.kind == Verdict::Kind::conflict)
        return Attempt{Attempt::Kind::conflict, std::move(verdict.rows)};
      if (verdict.kind != Verdict::Kind::tight) return Attempt{Attempt::Kind::misled};
    } else if (!shrink_margins(proof, room)) {
      return Attempt{Attempt::Kind::misled};
    }
    std::vector<std::uint32_t> changed;
    for (const Share& each : proof) changed.push_back(lines_.places[each.row].line);
    // One pass costs no more than the proofs since the last.
    rows_in_proofs_ += proof.size();
    if (rows_in_proofs_ > demands_.size()) {
      rows_in_proofs_ = 0;
      for (const std::uint32_t row : tighten_determined(witness_, near_, monitor_)) {
        if (lines_.places[row].line != Lines::none) changed.push_back(lines_.places[row].line);
      }
    }
    for (const std::uint32_t line : changed) set_bounds(line);
    return std::nullopt;
  }

  Verdict judge(std::span<const Share> proof) {
    const Share leader =
        std::ranges::max(proof, {}, [](const Share& each) { return std::abs(each.weight); });
    std::vector<std::uint32_t> support;
    for (const Share& each : proof) support.push_back(each.row);
    const auto multipliers = find_combination(
        witness_, near_, {leader.row, leader.weight > 0 ? 1 : -1}, support, monitor_);
    return apply_combination(witness_, near_, multipliers, monitor_);
  }

  // The margins share half the room, which leaves some for the rows that come later.
  bool shrink_margins(std::span<const Share> proof, double room) {
    const auto count = static_cast<double>(
        std::ranges::count_if(proof, [&](const Share& each) { return !is_equation(each.row); }));
    bool any = false;
    for (const auto [row, weight] : proof) {
      const double allowed = room / (2 * count * weight);
      if (is_equation(row) || demands_[row].margin <= allowed) continue;
      if (!(allowed >= hopeless_margin)) return false;
      demands_[row].margin = allowed;
      any = true;
    }
    return any;
  }

  // Each move to a new basis multiplies the values' denominators by that basis's determinant. So
  // once they are long, all are rounded afresh, but for one well-conditioned basis of the
  // equations.
  bool move_to_short_values() {
    constexpr std::size_t long_value_bits = 256;
    const auto is_long = [&](std::uint32_t column) {
      return witness_.value(near_.cols()[column]).bits() > long_value_bits;
    };
    bool any_long = false;
    for (std::uint32_t column = 0; column < columns_ && !any_long; ++column)
      any_long = is_long(column);
    if (!any_long) return false;
    SparseMatrix<double> equations;
    double least_margin = widest_margin;
    for (std::uint32_t row = 0; row < demands_.size(); ++row) {
      if (!is_equation(row)) {
        least_margin = std::min(least_margin, demands_[row].margin);
        continue;
      }
      const Integer unit = largest_element(near_.matrix()[row]);
      for (const auto& [value, column] : near_.matrix()[row])
        equations.add(column, ratio(value, unit));
      equations.end_line();
    }
    const SparseLu<Doubles> lu = factored(equations);
    Proposal proposal{std::vector<Rational>(columns_), std::vector<bool>(columns_),
                      std::vector<bool>(demands_.size())};
    for (std::uint32_t column = 0; column < columns_; ++column) {
      const double step = lp_.value(rise(column)) - lp_.value(fall(column));
      if (!std::isfinite(step)) return false;
      proposal.is_adjustable[column] = lu.is_pivotal_column(column);
      if (step != 0 || is_long(column))
        proposal.steps[column] =
            rounded_step(column, step, std::ilogb(least_margin) + fine_grid_exponent);
    }
    return try_to_move(witness_, near_, std::move(proposal), monitor_);
  }

  [[nodiscard]] SparseLu<Doubles> factored(const SparseMatrix<double>& rows) const {
    SparseMatrix<double> columns;
    columns.transpose(rows, columns_);
    SparseLu<Doubles> lu({});
    lu.factor(columns, rows.size(), monitor_);
    return lu;
  }
  [[nodiscard]] Rational rounded_step(std::uint32_t column, double step, std::int64_t grid) const {
    const Rational& value = witness_.value(near_.cols()[column]);
    return round_to_multiple(value + exact_value(step), grid) - value;
  }

  // Rounds the solution to a grid, and lets the basic variables absorb the error in the equations.
  // With `holds_basis`, they keep the tight inequalities as they are too.
  bool move(std::int64_t grid_exponent, bool holds_basis) {
    Proposal proposal{std::vector<Rational>(columns_), std::vector<bool>(columns_),
                      std::vector<bool>(demands_.size())};
    double least_margin = widest_margin;
    for (std::uint32_t row = 0; row < demands_.size(); ++row) {
      const std::uint32_t line = lines_.places[row].line;
      if (line == Lines::none) continue;
      if (is_equation(row)) {
        if (line < columns_) proposal.is_adjustable[line] = true;
        continue;
      }
      least_margin = std::min(least_margin, demands_[row].margin);
      proposal.is_held[row] =
          holds_basis && line >= columns_ &&
          lp_.status(FloatLp::variable_at(columns_ + line)) != FloatLp::Status::basic;
    }
    const std::int64_t grid = std::ilogb(least_margin) + grid_exponent;
    for (std::uint32_t column = 0; column < columns_; ++column) {
      if (lp_.status(rise(column)) == FloatLp::Status::basic ||
          lp_.status(fall(column)) == FloatLp::Status::basic) {
        proposal.is_adjustable[column] = true;
      }
      const double step = lp_.value(rise(column)) - lp_.value(fall(column));
      if (!std::isfinite(step)) return false;
      if (step != 0) proposal.steps[column] = rounded_step(column, step, grid);
    }
    return try_to_move(witness_, near_, std::move(proposal), monitor_);
  }

  Witness& witness_;
  const Neighbourhood& near_;
  Monitor& monitor_;
  std::uint32_t columns_;
  Lines lines_;
  std::vector<Demand> demands_;         // By row.
  std::vector<Bounds> bounds_;          // By line.
  std::vector<std::uint32_t> crossed_;  // At least the lines whose lower limit exceeds the upper.
  std::size_t rows_in_proofs_ = 0;
  FloatLp lp_;
};

}  // namespace

Attempt seek_interior(Witness& witness, const Neighbourhood& near, std::span<const RowId> trail,
                      Monitor& monitor) {
  MarginProgram program(witness, near, monitor);
  program.crash(trail);
  return program.run();
}

}  // namespace clpq::detail
