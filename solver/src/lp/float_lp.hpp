#pragma once

#include <limits>
#include <optional>

#include "factor/updated_lu.hpp"

namespace clpq::detail {

/// A linear program in doubles, minimised by the revised simplex method on a sparse, factored
/// basis. It only suggests: any result may be wrong, so callers prove what they use.
///
/// A column is a variable with bounds and a cost. So is a row: it is the slack that equals a sum of
/// columns. Each solve starts from the basis of the last one. The dual simplex, with steepest-edge
/// pricing and bound flipping, makes the basis feasible. Where the start is not dual feasible it
/// does so under shifted costs, and the primal simplex, with Devex pricing, then finishes.
///
/// The program is scaled at the first solve. All numbers in this interface are unscaled.
class FloatLp {
 public:
  /// Columns are numbered from 0 in the order of adding, and the rows follow them.
  enum class Variable : std::uint32_t {};
  /// A nonbasic variable is at a bound, or at zero if it has none.
  enum class Status : std::uint8_t { basic, at_lower, at_upper, at_zero };
  enum class Outcome : std::uint8_t {
    optimal,
    infeasible,
    unbounded,
    cut_off,
    out_of_pivots,
    failed
  };

  struct Term {
    double coefficient;
    Variable variable;
  };
  /// When a solve should give up.
  struct Stop {
    std::size_t pivots = SIZE_MAX;
    double cutoff =
        std::numeric_limits<double>::infinity();  ///< On a lower bound of the objective.
  };

  static constexpr double infinity = std::numeric_limits<double>::infinity();
  static constexpr Variable variable_at(std::size_t position) noexcept {
    return static_cast<Variable>(position);
  }
  static constexpr std::uint32_t position(Variable variable) noexcept {
    return static_cast<std::uint32_t>(variable);
  }

  [[nodiscard]] std::uint32_t columns() const noexcept { return columns_; }
  [[nodiscard]] std::uint32_t rows() const noexcept { return by_row_.size(); }

  /// All columns must be added before the first row.
  Variable add_column(double lower, double upper, double cost);
  /// Adds a row over distinct columns. Its slack is basic.
  Variable add_row(std::span<const Term> terms, double lower, double upper);
  /// Drops rows, which are given in ascending order. The later rows move up.
  void drop_rows(std::span<const Variable> dropped);
  void set_bounds(Variable variable, double lower, double upper);
  void set_cost(Variable variable, double cost) noexcept;

  [[nodiscard]] Status status(Variable variable) const noexcept {
    return status_[position(variable)];
  }
  [[nodiscard]] const std::vector<Status>& basis() const noexcept { return status_; }
  /// Takes any statuses, one for each variable. The next solve mends a basis that is singular or of
  /// the wrong size.
  void set_basis(std::span<const Status> statuses);
  /// Starts from a basis that has as many free columns as fit, which saves a pivot for each.
  void crash(Monitor& monitor);

  Outcome solve(Monitor& monitor, Stop stop);
  Outcome solve(Monitor& monitor) { return solve(monitor, Stop()); }
  /// Seeks a feasible point by the dual simplex alone, so the costs only guide it. After
  /// Outcome::infeasible the caller may move finite bounds, or fix variables, and call this again.
  /// It then goes on where it stopped, at a cost in proportion to that change.
  Outcome find_point(Monitor& monitor);

  // The results of the latest solve

  [[nodiscard]] double value(Variable variable) const noexcept {
    return values_[position(variable)] * scales_[position(variable)];
  }
  /// For a row, this is its dual value.
  [[nodiscard]] double reduced_cost(Variable variable) const noexcept {
    return reduced_costs_[position(variable)] / (scales_[position(variable)] * cost_scale_);
  }
  [[nodiscard]] double objective() const noexcept;
  /// The pivots of all solves so far.
  [[nodiscard]] std::size_t pivots() const noexcept { return pivots_; }
  /// Returns the tableau row of a basic variable, as terms whose sum is always zero. That variable
  /// comes first, with the coefficient 1, and the others are nonbasic.
  [[nodiscard]] std::vector<Term> tableau_row(Variable basic);
  /// After Outcome::infeasible, returns a Farkas proof: terms whose sum is always zero, although it
  /// is negative even with each variable at the bound that makes its term largest.
  [[nodiscard]] std::vector<Term> conflict();

  /// After Outcome::unbounded, the nonbasic variable that can move without end.
  [[nodiscard]] Variable unbounded_variable() const noexcept { return variable_at(unbounded_); }

 private:
  using Vector = SparseVector<double>;

  // In the scaled program, a bound or a reduced cost may be violated by this much.
  static constexpr double tolerance = 1e-9;
  // A smaller element of the tableau is taken for zero in the ratio tests.
  static constexpr double smallest_pivot = 1e-9;
  // The relative size of a perturbation: well above the tolerance, and small beside the data.
  static constexpr double perturbation = 1e-6;

  // A nonbasic variable at which the dual ratio test may stop.
  struct Breakpoint {
    double ratio;
    double slope;
    std::uint32_t variable;
  };

  // float_lp.cpp: the program, and what both methods share
  Variable add_variable(double lower, double upper, double cost, Status status);
  void prepare(Monitor& monitor, Stop& stop);
  void count_work(Monitor& monitor);
  void scale();
  void refactor(Monitor& monitor);
  void place(std::uint32_t variable) noexcept;
  void add_multiple_of_column(std::uint32_t variable, double factor, Vector& vector) const noexcept;
  void compute_values();
  void compute_reduced_costs();
  void compute_row(std::uint32_t slot);
  void compute_column(std::uint32_t variable);
  void move_basics(const Vector& direction, double step) noexcept;
  [[nodiscard]] bool pivot_is_accurate(std::uint32_t slot, std::uint32_t entering) const noexcept;
  void exchange(std::uint32_t slot, std::uint32_t entering, Status leaving_status);
  [[nodiscard]] double violation(std::uint32_t variable) const noexcept {
    return std::max(lower_[variable] - values_[variable], values_[variable] - upper_[variable]);
  }
  [[nodiscard]] double dual_violation(std::uint32_t variable) const noexcept;
  [[nodiscard]] double jitter() noexcept;

  // float_dual.cpp
  Outcome run_dual(Monitor& monitor, const Stop& stop);
  void follow_moved_bounds();
  void make_dual_feasible() noexcept;
  void perturb_costs() noexcept;
  [[nodiscard]] std::optional<std::uint32_t> choose_leaving() noexcept;
  [[nodiscard]] std::optional<std::uint32_t> dual_ratio_test(double sign, double shortfall);
  void flip_passed_bounds();
  void update_dual_weights(std::uint32_t slot);

  // float_primal.cpp
  Outcome run_primal(Monitor& monitor, const Stop& stop);
  [[nodiscard]] Outcome pivot_primal(Monitor& monitor, const Stop& stop);
  [[nodiscard]] std::optional<std::uint32_t> primal_ratio_test(double direction,
                                                               double& step) const;

  // The scaled program. A variable's unscaled value is its scale times its scaled value.
  std::uint32_t columns_ = 0;
  SparseMatrix<double> by_row_;
  SparseMatrix<double> by_column_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<double> costs_;
  std::vector<double> scales_;
  double cost_scale_ = 1;
  bool is_scaled_ = false;

  // The basis. A slot is a column of the basis matrix.
  std::vector<Status> status_;
  std::vector<std::uint32_t> basics_;  // By slot.
  SparseMatrix<double> basis_matrix_;
  UpdatedLu factors_;
  bool is_factored_ = false;
  bool rows_changed_ = true;

  std::vector<double> values_;
  std::vector<double> working_costs_;  // The costs, perhaps shifted or perturbed.
  std::vector<double> reduced_costs_;
  std::vector<double> dual_weights_;  // By variable: the squared length of its row of the inverse.
  bool can_resume_ = false;
  std::vector<std::uint32_t> moved_bounds_;  // The variables, since find_point stopped.
  bool costs_shifted_ = false;
  bool costs_perturbed_ = false;
  std::uint32_t conflict_slot_ = 0;
  std::uint32_t unbounded_ = 0;
  std::size_t pivots_ = 0;
  std::uint64_t random_ = 1;
  std::uint64_t operations_ = 0;  // Those that no Monitor has counted yet.

  Vector violated_;     // By slot: at least those whose variables are out of bounds.
  Vector inverse_row_;  // By row.
  Vector row_;          // By variable: the pivot row of the tableau.
  Vector column_;       // By slot: the pivot column of the tableau.
  Vector scratch_;
  std::vector<Breakpoint> breakpoints_;
  std::vector<std::uint32_t> passed_;
};

}  // namespace clpq::detail
