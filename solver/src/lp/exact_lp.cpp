#include "exact_lp.hpp"

#include <algorithm>

#include "../number/dyadic.hpp"
#include "../number/rational_sum.hpp"

namespace clpq::detail {
namespace {

using Status = FloatLp::Status;

// A magnified bound or cost beyond this is cut down to it, so that it cannot swamp the others.
constexpr double largest_magnified = 1e9;

// The exact primal simplex method on one basis at a time, with no updates: each step solves afresh.
// While the basis is infeasible, its objective is the sum of the violations.
class ExactBasis {
 public:
  ExactBasis(const ExactProgram& program, Monitor& monitor)
      : program_(program),
        monitor_(monitor),
        columns_(static_cast<std::uint32_t>(program.costs.size())) {}

  ExactSolution& solution() noexcept { return solution_; }

  // Takes a suggested basis, made nonsingular, and computes its values.
  void adopt(std::span<const Status> basis) {
    solution_.basis.assign(basis.begin(), basis.end());
    gather();
    const auto lu = factor_modulo(tight_matrix_, static_cast<std::uint32_t>(basic_columns_.size()),
                                  field_, monitor_);
    for (std::uint32_t i = 0; i < basic_columns_.size(); ++i) {
      if (!lu.is_pivotal_column(i)) status(basic_columns_[i]) = Status::at_lower;
    }
    for (std::uint32_t i = 0; i < tight_rows_.size(); ++i) {
      if (!lu.is_pivotal_row(i)) status(columns_ + tight_rows_[i]) = Status::basic;
    }
    if (lu.rank() != basic_columns_.size() || lu.rank() != tight_rows_.size()) gather();
    compute_values();
  }

  // Negative if the variable is below its range, and positive if above.
  [[nodiscard]] Rational violation(std::uint32_t v) const {
    const auto& [lower, upper] = program_.ranges[v];
    const Rational& value = solution_.values[v];
    if (solution_.basis[v] != Status::basic) return 0;
    if (lower && value < *lower) return value - *lower;
    return upper && value > *upper ? value - *upper : 0;
  }
  [[nodiscard]] bool can_improve(std::uint32_t v) const {
    const auto& [lower, upper] = program_.ranges[v];
    const int sign = solution_.reduced_costs[v].sign();
    if (sign == 0 || solution_.basis[v] == Status::basic || (lower && lower == upper)) return false;
    return solution_.basis[v] != (sign > 0 ? Status::at_lower : Status::at_upper);
  }

  void price_objective() {
    std::vector<Integer> costs = program_.costs;
    costs.resize(size());
    price(std::move(costs));
  }

  // Pivots to the end. The variable `favourite` enters whenever it can, until pivots stall.
  void finish(std::uint32_t favourite) {
    for (std::size_t degenerate = 0;;) {
      std::vector<Integer> signs(size());
      for (std::uint32_t v = 0; v < size(); ++v) signs[v] = violation(v).sign();
      const bool is_feasible = std::ranges::all_of(signs, &Integer::is_zero);
      is_feasible ? price_objective() : price(std::move(signs));
      const bool by_bland = degenerate >= policy_of(monitor_).exact_stall_pivots;
      const auto entering =
          !by_bland && can_improve(favourite) ? favourite : choose_entering(by_bland);
      if (!entering) {
        solution_.kind =
            is_feasible ? ExactSolution::Kind::optimal : ExactSolution::Kind::infeasible;
        if (!is_feasible) give_violated_rows_multipliers();
        return;
      }
      count(monitor_, &Counters::exact_pivots);
      if (by_bland) count(monitor_, &Counters::exact_bland_pivots);
      const std::optional<Rational> step = pivot(*entering);
      if (!step) {
        solution_.kind = ExactSolution::Kind::unbounded;
        return;
      }
      degenerate = step->is_zero() ? degenerate + 1 : 0;
    }
  }

 private:
  [[nodiscard]] std::uint32_t size() const noexcept { return columns_ + program_.rows.size(); }
  Status& status(std::uint32_t v) noexcept { return solution_.basis[v]; }

  // The basis matrix is nonsingular just when its part on the tight rows and basic columns is.
  void gather() {
    std::vector<std::uint32_t> local(columns_);
    basic_columns_.clear();
    tight_rows_.clear();
    tight_matrix_.clear();
    for (std::uint32_t column = 0; column < columns_; ++column) {
      local[column] = static_cast<std::uint32_t>(basic_columns_.size());
      if (status(column) == Status::basic) basic_columns_.push_back(column);
    }
    for (std::uint32_t row = 0; row < program_.rows.size(); ++row) {
      if (status(columns_ + row) == Status::basic) continue;
      tight_rows_.push_back(row);
      for (const auto& [value, column] : program_.rows[row]) {
        if (status(column) == Status::basic) tight_matrix_.add(local[column], value);
      }
      tight_matrix_.end_line();
    }
  }

  // A nonsingular matrix has only finitely many unlucky primes.
  std::vector<Rational> solve(const IntegerMatrix& matrix, std::span<const Rational> right) {
    while (true) {
      if (auto x = solve_exactly(matrix, matrix.size(), right, field_, monitor_))
        return std::move(*x);
      field_ = PrimeField(++primes_tried_);
    }
  }

  // Fills in the basic entries of `point`, which are zero, from its nonbasic ones.
  void complete(std::vector<Rational>& point) {
    const auto row_sum = [&](std::uint32_t row) {
      RationalSum sum(-point[columns_ + row]);
      for (const auto& [value, column] : program_.rows[row]) sum.add(value, point[column]);
      count_operations(monitor_, program_.rows[row].size() + sum.operations());
      return sum.total();
    };
    std::vector<Rational> right;
    right.reserve(tight_rows_.size());
    for (const std::uint32_t row : tight_rows_) right.push_back(-row_sum(row));
    std::vector<Rational> x = solve(tight_matrix_, right);
    for (std::size_t i = 0; i < x.size(); ++i) point[basic_columns_[i]] = std::move(x[i]);
    for (std::uint32_t row = 0; row < program_.rows.size(); ++row) {
      if (status(columns_ + row) == Status::basic) point[columns_ + row] = row_sum(row);
    }
  }

  void compute_values() {
    // This also pays for the passes that convert the program, and that test the values.
    count_operations(monitor_, 400 + 30 * size() + 6 * program_.rows.elements());
    solution_.values.assign(size(), 0);
    for (std::uint32_t v = 0; v < size(); ++v) {
      if (status(v) == Status::basic) continue;
      const auto& [lower, upper] = program_.ranges[v];
      const bool is_upper = upper && (status(v) == Status::at_upper || !lower);
      status(v) = is_upper ? Status::at_upper : lower ? Status::at_lower : Status::at_zero;
      if (lower || upper) solution_.values[v] = is_upper ? *upper : *lower;
    }
    complete(solution_.values);
  }

  // Computes the reduced costs. Only columns and basic slacks may have a cost.
  void price(std::vector<Integer> costs) {
    for (std::uint32_t row = 0; row < program_.rows.size(); ++row) {
      const Integer& cost = costs[columns_ + row];
      if (cost.is_zero()) continue;
      for (const auto& [value, column] : program_.rows[row])
        add_product(costs[column], value, cost);
    }
    std::vector<Rational> right;
    right.reserve(basic_columns_.size());
    for (const std::uint32_t column : basic_columns_) right.emplace_back(costs[column]);
    IntegerMatrix transposed;
    transposed.transpose(tight_matrix_, basic_columns_.size());
    std::vector<Rational> duals = solve(transposed, right);

    std::vector<RationalSum> sums(columns_);
    solution_.reduced_costs.assign(size(), 0);
    for (std::size_t i = 0; i < duals.size(); ++i) {
      count_operations(monitor_, 2 * program_.rows[tight_rows_[i]].size());
      for (const auto& [value, column] : program_.rows[tight_rows_[i]]) {
        if (status(column) != Status::basic) sums[column].add(-value, duals[i]);
      }
      solution_.reduced_costs[columns_ + tight_rows_[i]] = std::move(duals[i]);
    }
    for (std::uint32_t column = 0; column < columns_; ++column) {
      if (status(column) == Status::basic) continue;
      sums[column].add(costs[column], 1);
      count_operations(monitor_, sums[column].operations());
      solution_.reduced_costs[column] = sums[column].total();
    }
  }

  void give_violated_rows_multipliers() {
    for (std::uint32_t v = columns_; v < size(); ++v) {
      if (status(v) == Status::basic) solution_.reduced_costs[v] = -violation(v).sign();
    }
  }

  [[nodiscard]] std::optional<std::uint32_t> choose_entering(bool by_bland) const {
    const auto merit = [&](std::uint32_t v) { return rough_log2(solution_.reduced_costs[v]); };
    std::optional<std::uint32_t> best;
    for (std::uint32_t v = 0; v < size() && !(best && by_bland); ++v) {
      if (can_improve(v) && (!best || merit(v) > merit(*best))) best = v;
    }
    return best;
  }

  // Moves `entering` until a variable reaches a bound, and returns how far that is. A variable out
  // of range stops it on arriving there. Ties go to the lowest variable, as Bland's rule requires.
  std::optional<Rational> pivot(std::uint32_t entering) {
    std::vector<Rational> rates(size());
    rates[entering] = -solution_.reduced_costs[entering].sign();
    complete(rates);
    std::optional<Rational> step;
    std::uint32_t leaving = entering;
    bool leaves_at_upper = false;
    for (std::uint32_t v = 0; v < size(); ++v) {
      const int heading = rates[v].sign();
      const int outside = heading == 0 ? 0 : violation(v).sign();
      if (heading == outside) continue;
      const bool to_upper = (outside != 0 ? outside : heading) > 0;
      const auto& bound = to_upper ? program_.ranges[v].upper : program_.ranges[v].lower;
      if (!bound) continue;
      count_operations(monitor_,
                       2 * cost_of_gcd(solution_.values[v].numerator(), rates[v].numerator()));
      Rational distance = (*bound - solution_.values[v]) / rates[v];
      if (step && distance >= *step) continue;
      step = std::move(distance);
      leaving = v;
      leaves_at_upper = to_upper;
    }
    if (!step) return step;
    status(entering) = Status::basic;
    status(leaving) = leaves_at_upper ? Status::at_upper : Status::at_lower;
    gather();
    compute_values();
    return step;
  }

  const ExactProgram& program_;
  Monitor& monitor_;
  std::uint32_t columns_;
  std::uint32_t primes_tried_ = 0;
  PrimeField field_{0};
  ExactSolution solution_;
  std::vector<std::uint32_t> basic_columns_;
  std::vector<std::uint32_t> tight_rows_;  // Those whose slacks are nonbasic.
  IntegerMatrix tight_matrix_;
};

// The program in doubles. A variable there is the exact one divided by its unit.
class Approximation {
 public:
  explicit Approximation(const ExactProgram& program)
      : program_(program), units_(program.costs.size(), 1) {
    Integer largest_cost = 1;
    for (const Integer& cost : program.costs) largest_cost = std::max(largest_cost, abs(cost));
    for (const Integer& cost : program.costs) lp_.add_column(0, 0, ratio(cost, largest_cost));
    std::vector<FloatLp::Term> terms;
    for (std::uint32_t row = 0; row < program.rows.size(); ++row) {
      const Integer& unit = units_.emplace_back(largest_element(program.rows[row]));
      terms.clear();
      for (const auto& [value, column] : program.rows[row])
        terms.push_back({ratio(value, unit), FloatLp::variable_at(column)});
      lp_.add_row(terms, 0, 0);
    }
    set_bounds([&](std::uint32_t v, const Rational& bound) { return ratio(bound, units_[v]); });
  }

  FloatLp& lp() noexcept { return lp_; }

  // Moves the origin to the basis's exact point, takes its reduced costs as the costs, and
  // magnifies both until their errors are about 1. Returns false if there is no error.
  bool focus_on_errors(ExactBasis& basis) {
    const ExactSolution& solution = basis.solution();
    std::optional<std::int64_t> primal_error;
    std::optional<std::int64_t> dual_error;
    for (std::uint32_t v = 0; v < units_.size(); ++v) {
      if (const Rational violation = basis.violation(v); !violation.is_zero()) {
        primal_error = std::max(primal_error, std::optional(rough_log2(violation / units_[v])));
      }
      if (basis.can_improve(v))
        dual_error =
            std::max(dual_error, std::optional(rough_log2(solution.reduced_costs[v] * units_[v])));
    }
    if (!primal_error && !dual_error) return false;
    const auto magnified = [](const Rational& number, const Rational& zoom) {
      return std::clamp(
          ratio(number.numerator() * zoom.numerator(), number.denominator() * zoom.denominator()),
          -largest_magnified, largest_magnified);
    };
    const Rational primal_zoom = two_to(-primal_error.value_or(0));
    const Rational dual_zoom = two_to(-dual_error.value_or(0));
    set_bounds([&](std::uint32_t v, const Rational& bound) {
      return magnified(bound - solution.values[v], primal_zoom / units_[v]);
    });
    for (std::uint32_t v = 0; v < units_.size(); ++v) {
      lp_.set_cost(FloatLp::variable_at(v),
                   magnified(solution.reduced_costs[v], dual_zoom * units_[v]));
    }
    lp_.set_basis(solution.basis);
    return true;
  }

 private:
  template <class Convert>
  void set_bounds(Convert convert) {
    for (std::uint32_t v = 0; v < units_.size(); ++v) {
      const auto& [lower, upper] = program_.ranges[v];
      lp_.set_bounds(FloatLp::variable_at(v), lower ? convert(v, *lower) : -FloatLp::infinity,
                     upper ? convert(v, *upper) : FloatLp::infinity);
    }
  }

  const ExactProgram& program_;
  std::vector<Integer> units_;
  FloatLp lp_;
};

}  // namespace

Integer largest_element(std::span<const IntegerMatrix::Element> row) {
  Integer largest = 1;
  for (const auto& [value, column] : row) largest = std::max(largest, abs(value));
  return largest;
}

ExactSolution solve_program(const ExactProgram& program, std::span<const Status> start,
                            Monitor& monitor) {
  count(monitor, &Counters::exact_programs);
  Approximation approximation(program);
  FloatLp& lp = approximation.lp();
  if (!start.empty()) lp.set_basis(start);
  lp.crash(monitor);
  ExactBasis basis(program, monitor);
  for (std::size_t refinements = 0;; ++refinements) {
    const FloatLp::Outcome outcome = lp.solve(monitor);
    basis.adopt(lp.basis());
    if (outcome == FloatLp::Outcome::unbounded) {
      basis.finish(FloatLp::position(lp.unbounded_variable()));
      break;
    }
    basis.price_objective();
    if (!approximation.focus_on_errors(basis)) break;
    if (refinements == policy_of(monitor).lp_refinements ||
        (refinements > 0 && outcome != FloatLp::Outcome::optimal)) {
      choose(monitor, &Counters::exact_finishes, "the basis is not optimal after ", refinements,
             " refinements");
      basis.finish(0);
      break;
    }
    count(monitor, &Counters::refinements);
  }
  return std::move(basis.solution());
}

}  // namespace clpq::detail
