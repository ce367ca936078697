#include "glpk_peer.hpp"

#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

namespace glpk_peer {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

struct Interval {
  double lower = -infinity;
  double upper = infinity;

  int type() const {
    if (lower == -infinity) return upper == infinity ? GLP_FR : GLP_UP;
    if (upper == infinity) return GLP_LO;
    return lower == upper ? GLP_FX : GLP_DB;
  }
};

// GLPK counts from 1, and ignores the first element of each array.
struct Row {
  Interval interval;
  std::vector<int> columns{0};
  std::vector<double> coefficients{0};
};

// As an MPS file would give it: a constraint on one variable is a bound of its column.
struct Program {
  explicit Program(const model::MipCase& input)
      : integers(input.integers), bounds(input.width()), costs(input.width()) {
    for (const auto& [index, cost] : input.objective.terms) costs[index] = cost.get_d();
    for (const model::Row& row : input.constraints)
      row.form.terms.size() == 1 ? add_bound(row) : add_row(row);
    if (input.minimum) minimum = mpq_class(*input.minimum - input.objective.constant).get_d();
  }

  void add_bound(const model::Row& row) {
    const auto& [index, coefficient] = *row.form.terms.begin();
    const double limit = mpq_class(-row.form.constant / coefficient).get_d();
    const bool is_equation = row.sign == model::Sign::zero;
    auto& [lower, upper] = bounds[index];
    if (is_equation || coefficient > 0)
      upper = std::min(upper, index < integers ? std::floor(limit) : limit);
    if (is_equation || coefficient < 0)
      lower = std::max(lower, index < integers ? std::ceil(limit) : limit);
  }

  void add_row(const model::Row& row) {
    const double side = -row.form.constant.get_d();
    rows.push_back({{row.sign == model::Sign::zero ? side : -infinity, side}});
    for (const auto& [index, coefficient] : row.form.terms) {
      rows.back().columns.push_back(static_cast<int>(index) + 1);
      rows.back().coefficients.push_back(coefficient.get_d());
    }
  }

  std::size_t integers;
  std::vector<Interval> bounds;
  std::vector<double> costs;
  std::vector<Row> rows;
  std::optional<double> minimum;
};

void load(const Program& program, glp_prob* problem) {
  for (std::size_t i = 0; i < program.bounds.size(); ++i) {
    const int column = glp_add_cols(problem, 1);
    const Interval& bound = program.bounds[i];
    glp_set_col_bnds(problem, column, bound.type(), bound.lower, bound.upper);
    glp_set_col_kind(problem, column, i < program.integers ? GLP_IV : GLP_CV);
    glp_set_obj_coef(problem, column, program.costs[i]);
  }
  for (const auto& [interval, columns, coefficients] : program.rows) {
    const int row = glp_add_rows(problem, 1);
    glp_set_row_bnds(problem, row, interval.type(), interval.lower, interval.upper);
    glp_set_mat_row(problem, row, static_cast<int>(columns.size()) - 1, columns.data(),
                    coefficients.data());
  }
  glp_sort_matrix(problem);
}

bool solve(const Program& program) {
  const std::unique_ptr<glp_prob, void (*)(glp_prob*)> problem(glp_create_prob(), glp_delete_prob);
  load(program, problem.get());
  glp_iocp settings;
  glp_init_iocp(&settings);
  settings.presolve = GLP_ON;
  const int outcome = glp_intopt(problem.get(), &settings);
  const int status = glp_mip_status(problem.get());
  if (!program.minimum) return outcome == GLP_ENOPFS || (outcome == 0 && status == GLP_NOFEAS);
  return outcome == 0 && status == GLP_OPT &&
         std::abs(glp_mip_obj_val(problem.get()) - *program.minimum) <=
             1e-6 * (1 + std::abs(*program.minimum));
}

}  // namespace

bool can_state(const model::MipCase& input) { return model::is_closed(input.constraints); }

std::function<bool()> prepare(const model::MipCase& input) {
  glp_term_out(GLP_OFF);
  return [program = Program(input)] { return solve(program); };
}

}  // namespace glpk_peer
