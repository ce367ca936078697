// FloatLp: the program, its scaling and its basis. The scaled matrix is [A -I], and its product
// with the columns and slacks is zero.

#include "float_lp.hpp"

#include <algorithm>

#include "../number/work.hpp"
#include "../support/check.hpp"

namespace clpq::detail {
namespace {

// Scaling by powers of two adds no rounding error.
double power_of_two_below(double x) noexcept {
  return std::isnormal(x) ? std::bit_cast<double>(std::bit_cast<std::uint64_t>(x) >> 52 << 52) : 1;
}

// The least and the greatest of some magnitudes.
struct Spread {
  double least = FloatLp::infinity;
  double greatest = 0;

  void add(double value) noexcept {
    least = std::min(least, std::abs(value));
    greatest = std::max(greatest, std::abs(value));
  }
  [[nodiscard]] double middle() const noexcept {
    return power_of_two_below(std::sqrt(least * greatest));
  }
};

}  // namespace

FloatLp::Variable FloatLp::add_variable(double lower, double upper, double cost, Status status) {
  lower_.push_back(lower);
  upper_.push_back(upper);
  costs_.push_back(cost);
  scales_.push_back(1);
  dual_weights_.push_back(1);
  status_.push_back(status);
  rows_changed_ = true;
  operations_ += 20;
  return variable_at(status_.size() - 1);
}

FloatLp::Variable FloatLp::add_column(double lower, double upper, double cost) {
  CLPQ_ASSERT(rows() == 0 && !is_scaled_);
  ++columns_;
  return add_variable(lower, upper, cost, Status::at_lower);
}

FloatLp::Variable FloatLp::add_row(std::span<const Term> terms, double lower, double upper) {
  Spread spread;
  for (const auto& [coefficient, column] : terms)
    spread.add(coefficient * scales_[position(column)]);
  const double scale = power_of_two_below(spread.greatest);
  for (const auto& [coefficient, column] : terms) {
    CLPQ_ASSERT(position(column) < columns_);
    if (coefficient != 0)
      by_row_.add(position(column), coefficient * scales_[position(column)] / scale);
  }
  by_row_.end_line();
  const Variable slack = add_variable(lower / scale, upper / scale, 0, Status::basic);
  scales_.back() = scale;
  return slack;
}

void FloatLp::drop_rows(std::span<const Variable> dropped) {
  SparseMatrix<double> kept_rows;
  std::size_t kept = columns_;
  for (std::uint32_t v = columns_; v < status_.size(); ++v) {
    if (!dropped.empty() && position(dropped.front()) == v) {
      dropped = dropped.subspan(1);
      continue;
    }
    for (const auto& [value, column] : by_row_[v - columns_]) kept_rows.add(column, value);
    kept_rows.end_line();
    for (auto* const each : {&lower_, &upper_, &costs_, &scales_, &dual_weights_})
      (*each)[kept] = (*each)[v];
    status_[kept++] = status_[v];
  }
  for (auto* const each : {&lower_, &upper_, &costs_, &scales_, &dual_weights_}) each->resize(kept);
  status_.resize(kept);
  by_row_ = std::move(kept_rows);
  rows_changed_ = true;
}

void FloatLp::set_bounds(Variable variable, double lower, double upper) {
  const std::uint32_t v = position(variable);
  if (can_resume_) moved_bounds_.push_back(v);
  lower_[v] = lower / scales_[v];
  upper_[v] = upper / scales_[v];
}

void FloatLp::set_cost(Variable variable, double cost) noexcept {
  costs_[position(variable)] = cost * scales_[position(variable)] * cost_scale_;
}

void FloatLp::set_basis(std::span<const Status> statuses) {
  CLPQ_ASSERT(statuses.size() == status_.size());
  for (std::size_t v = 0; v < statuses.size(); ++v) {
    if ((statuses[v] == Status::basic) != (status_[v] == Status::basic)) {
      is_factored_ = false;
      dual_weights_[v] = 1;
    }
    status_[v] = statuses[v];
  }
}

void FloatLp::count_work(Monitor& monitor) {
  count_operations(monitor, std::exchange(operations_, 0));
}

// Geometric scaling brings the elements of each row and column near 1. A last pass makes each row's
// largest element about 1, so that one tolerance suits all rows.
void FloatLp::scale() {
  constexpr int passes = 3;  // More passes gain little.
  std::vector<double> factors(status_.size(), 1);
  const auto row_spread = [&](std::uint32_t row) {
    Spread spread;
    for (const auto& [value, column] : by_row_[row]) spread.add(value * factors[column]);
    return spread;
  };
  for (int pass = 0; pass < passes; ++pass) {
    std::vector<Spread> spreads(columns_);
    for (std::uint32_t row = 0; row < rows(); ++row) {
      const double shrink = 1 / row_spread(row).middle();
      for (const auto& [value, column] : by_row_[row]) spreads[column].add(value * shrink);
    }
    for (std::uint32_t column = 0; column < columns_; ++column)
      factors[column] = 1 / spreads[column].middle();
  }
  for (std::uint32_t row = 0; row < rows(); ++row) {
    const double factor = factors[columns_ + row] = power_of_two_below(row_spread(row).greatest);
    for (auto& [value, column] : by_row_[row]) value *= factors[column] / factor;
  }
  Spread costs;
  for (std::size_t v = 0; v < status_.size(); ++v) {
    scales_[v] *= factors[v];
    lower_[v] /= factors[v];
    upper_[v] /= factors[v];
    costs_[v] *= factors[v];
    if (costs_[v] != 0) costs.add(costs_[v]);
  }
  cost_scale_ = 1 / costs.middle();
  for (double& cost : costs_) cost *= cost_scale_;
  is_scaled_ = true;
  operations_ += 600 + 8 * by_row_.elements() + 12 * status_.size();
}

void FloatLp::crash(Monitor& monitor) {
  if (!is_scaled_) scale();
  by_column_.transpose(by_row_, columns_);
  // Exchanges as many of the chosen columns as possible for the basic slacks of the chosen rows.
  const auto bring_in = [&](auto takes_column, auto takes_row) {
    std::vector<std::uint32_t> candidates;
    basis_matrix_.clear();
    for (std::uint32_t column = 0; column < columns_; ++column) {
      if (status_[column] == Status::basic || !takes_column(column)) continue;
      candidates.push_back(column);
      for (const auto& [value, row] : by_column_[column]) {
        constexpr double least_element = 0.01;  // A smaller pivot makes a badly conditioned start.
        const std::uint32_t slack = columns_ + row;
        if (status_[slack] == Status::basic && takes_row(slack) && std::abs(value) >= least_element)
          basis_matrix_.add(row, value);
      }
      basis_matrix_.end_line();
    }
    if (candidates.empty()) return;
    const SparseLu<Doubles>& lu = factors_.factor(basis_matrix_, rows(), monitor);
    for (std::uint32_t i = 0; i < candidates.size(); ++i) {
      if (lu.is_pivotal_column(i)) status_[candidates[i]] = Status::basic;
    }
    for (std::uint32_t row = 0; row < rows(); ++row) {
      if (lu.is_pivotal_row(row)) status_[columns_ + row] = Status::at_lower;
    }
  };
  const auto is_free = [&](std::uint32_t v) {
    return lower_[v] == -infinity && upper_[v] == infinity;
  };
  const auto is_fixed = [&](std::uint32_t v) { return lower_[v] == upper_[v]; };
  bring_in(is_free, is_fixed);
  bring_in(is_free, [](std::uint32_t) { return true; });
  is_factored_ = false;
}

// Where the basic columns are dependent or too few, slacks take their places.
void FloatLp::refactor(Monitor& monitor) {
  is_factored_ = false;
  while (!is_factored_) {
    basics_.clear();
    basis_matrix_.clear();
    for (std::uint32_t v = 0; v < status_.size(); ++v) {
      if (status_[v] != Status::basic) continue;
      basics_.push_back(v);
      if (v >= columns_) {
        basis_matrix_.add(v - columns_, -1);
      } else {
        for (const auto& [value, row] : by_column_[v]) basis_matrix_.add(row, value);
      }
      basis_matrix_.end_line();
    }
    const SparseLu<Doubles>& lu = factors_.factor(basis_matrix_, rows(), monitor);
    is_factored_ = lu.rank() == rows() && basics_.size() == rows();
    if (is_factored_) break;
    bool dropped_column = false;
    for (std::uint32_t slot = 0; slot < basics_.size(); ++slot) {
      if (lu.is_pivotal_column(slot)) continue;
      dropped_column = dropped_column || basics_[slot] < columns_;
      status_[basics_[slot]] = Status::at_lower;
    }
    for (std::uint32_t row = 0; row < rows(); ++row) {
      if (!lu.is_pivotal_row(row)) status_[columns_ + row] = Status::basic;
    }
    if (dropped_column) std::ranges::fill(dual_weights_, 1);
  }
}

// Puts a nonbasic variable at the bound that its status names, or else at one that it has.
void FloatLp::place(std::uint32_t v) noexcept {
  const bool has_lower = lower_[v] > -infinity;
  const bool has_upper = upper_[v] < infinity;
  if (has_upper && (status_[v] == Status::at_upper || !has_lower)) {
    status_[v] = Status::at_upper;
    values_[v] = upper_[v];
  } else {
    status_[v] = has_lower ? Status::at_lower : Status::at_zero;
    values_[v] = has_lower ? lower_[v] : 0;
  }
}

void FloatLp::add_multiple_of_column(std::uint32_t v, double factor,
                                     Vector& vector) const noexcept {
  if (v >= columns_) {
    vector.at(v - columns_) -= factor;
    return;
  }
  for (const auto& [value, row] : by_column_[v]) vector.at(row) += factor * value;
}

void FloatLp::compute_values() {
  scratch_.clear();
  for (std::uint32_t v = 0; v < status_.size(); ++v) {
    if (status_[v] == Status::basic) {
      values_[v] = 0;
      continue;
    }
    place(v);
    if (values_[v] != 0) add_multiple_of_column(v, values_[v], scratch_);
  }
  operations_ += factors_.solve(scratch_);
  scratch_.drain([&](std::uint32_t slot, double value) { values_[basics_[slot]] = -value; });
  violated_.clear();
  for (std::uint32_t slot = 0; slot < rows(); ++slot) {
    if (violation(basics_[slot]) > tolerance) violated_.at(slot);
  }
}

void FloatLp::compute_reduced_costs() {
  scratch_.clear();
  for (std::uint32_t slot = 0; slot < rows(); ++slot) {
    if (const double cost = working_costs_[basics_[slot]]; cost != 0) scratch_.at(slot) = cost;
  }
  operations_ += factors_.solve_transposed(scratch_);
  reduced_costs_ = working_costs_;
  operations_ += 6 * status_.size() + by_row_.elements() / 2;  // With the values, which follow.
  scratch_.drain([&](std::uint32_t row, double dual) {
    reduced_costs_[columns_ + row] += dual;
    for (const auto& [value, column] : by_row_[row]) reduced_costs_[column] -= dual * value;
  });
  for (const std::uint32_t v : basics_) reduced_costs_[v] = 0;
}

// row_ also gets entries for basic variables, which its readers skip.
void FloatLp::compute_row(std::uint32_t slot) {
  inverse_row_.clear();
  inverse_row_.at(slot) = 1;
  operations_ += factors_.solve_transposed(inverse_row_);
  row_.clear();
  inverse_row_.for_each([&](std::uint32_t row, double multiplier) {
    row_.at(columns_ + row) = -multiplier;
    for (const auto& [value, column] : by_row_[row]) row_.at(column) += multiplier * value;
    operations_ += 4 + by_row_[row].size();
  });
}

void FloatLp::compute_column(std::uint32_t v) {
  column_.clear();
  add_multiple_of_column(v, 1, column_);
  operations_ += factors_.solve(column_);
}

void FloatLp::move_basics(const Vector& direction, double step) noexcept {
  direction.for_each([&](std::uint32_t slot, double rate) {
    operations_ += 5;  // With the other passes of a pivot over its column.
    values_[basics_[slot]] -= step * rate;
    if (violation(basics_[slot]) > tolerance) violated_.at(slot);
  });
}

// The row and the column each give the pivot. If they disagree, the factors have lost accuracy.
bool FloatLp::pivot_is_accurate(std::uint32_t slot, std::uint32_t entering) const noexcept {
  const double allowed = factors_.is_fresh() ? 1e-3 : 1e-7;  // Fresh factors cannot be improved.
  return std::abs(column_[slot] - row_[entering]) < allowed * std::abs(column_[slot]);
}

void FloatLp::exchange(std::uint32_t slot, std::uint32_t entering, Status leaving_status) {
  const std::uint32_t leaving = std::exchange(basics_[slot], entering);
  const double dual_step = reduced_costs_[entering] / row_[entering];
  if (dual_step != 0) {
    row_.for_each([&](std::uint32_t v, double rate) {
      if (status_[v] != Status::basic) reduced_costs_[v] -= dual_step * rate;
    });
  }
  reduced_costs_[entering] = 0;
  reduced_costs_[leaving] = -dual_step;
  status_[entering] = Status::basic;
  status_[leaving] = leaving_status;
  place(leaving);
  violated_.at(slot);
  factors_.replace(slot, column_);
  ++pivots_;
  operations_ += 40 + status_.size() / 32;
}

// How fast the objective falls when a nonbasic variable leaves its bound.
double FloatLp::dual_violation(std::uint32_t v) const noexcept {
  if (status_[v] == Status::basic || lower_[v] == upper_[v]) return 0;
  if (status_[v] == Status::at_zero) return std::abs(reduced_costs_[v]);
  return status_[v] == Status::at_lower ? -reduced_costs_[v] : reduced_costs_[v];
}

// A pseudo-random number from 1 to 2, by Knuth's linear congruential generator.
double FloatLp::jitter() noexcept {
  random_ = random_ * 6364136223846793005U + 1442695040888963407U;
  return 1 + static_cast<double>(random_ >> 40) * 0x1p-24;
}

void FloatLp::prepare(Monitor& monitor, Stop& stop) {
  if (!is_scaled_) scale();
  if (rows_changed_) {
    by_column_.transpose(by_row_, columns_);
    values_.resize(status_.size());
    for (Vector* const each : {&violated_, &inverse_row_, &column_, &scratch_}) each->reset(rows());
    row_.reset(status_.size());
    rows_changed_ = is_factored_ = false;
    conflict_slot_ = 0;
    operations_ += 2 * by_row_.elements() + status_.size();
  }
  if (!is_factored_) refactor(monitor);
  // A solve that needs many more pivots than there are variables is cycling.
  const std::size_t most_pivots =
      policy_of(monitor).float_pivots_per_variable * (50 + status_.size());
  stop.pivots = pivots_ + std::min(stop.pivots, most_pivots);
}

FloatLp::Outcome FloatLp::find_point(Monitor& monitor) {
  Stop stop;
  prepare(monitor, stop);
  const Outcome outcome = run_dual(monitor, stop);
  can_resume_ = outcome == Outcome::infeasible;
  return outcome;
}

FloatLp::Outcome FloatLp::solve(Monitor& monitor, Stop stop) {
  CLPQ_ASSERT(!can_resume_);
  prepare(monitor, stop);
  // Each method may leave the other a little to do, when its perturbation is taken away.
  for (std::size_t round = 0; round < policy_of(monitor).float_rounds; ++round) {
    const Outcome dual = run_dual(monitor, stop);
    if (dual != Outcome::optimal || !(costs_shifted_ || costs_perturbed_)) return dual;
    const Outcome primal = run_primal(monitor, stop);
    const auto is_feasible = [&](std::uint32_t v) { return violation(v) <= tolerance; };
    if (primal == Outcome::failed) continue;
    if (primal != Outcome::optimal || std::ranges::all_of(basics_, is_feasible)) return primal;
  }
  return Outcome::failed;
}

double FloatLp::objective() const noexcept {
  return std::inner_product(costs_.begin(), costs_.end(), values_.begin(), 0.0) / cost_scale_;
}

std::vector<FloatLp::Term> FloatLp::tableau_row(Variable basic) {
  CLPQ_ASSERT(is_factored_ && !rows_changed_ && status(basic) == Status::basic);
  const bool is_stuck = basics_[conflict_slot_] == position(basic);
  const auto slot =
      is_stuck ? conflict_slot_ : std::ranges::find(basics_, position(basic)) - basics_.begin();
  compute_row(static_cast<std::uint32_t>(slot));
  std::vector<Term> terms{{1, basic}};
  row_.for_each([&](std::uint32_t v, double rate) {
    constexpr double rounding_error = 1e-11;
    if (status_[v] == Status::basic || std::abs(rate) < rounding_error) return;
    terms.push_back({rate * scales_[position(basic)] / scales_[v], variable_at(v)});
  });
  return terms;
}

std::vector<FloatLp::Term> FloatLp::conflict() {
  const std::uint32_t v = basics_[conflict_slot_];
  std::vector<Term> terms = tableau_row(variable_at(v));
  if (values_[v] < lower_[v]) {
    for (Term& term : terms) term.coefficient = -term.coefficient;
  }
  return terms;
}

}  // namespace clpq::detail
