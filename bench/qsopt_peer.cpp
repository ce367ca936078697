#include "qsopt_peer.hpp"

#include <memory>
#include <optional>

extern "C" {
#include <qsopt_ex/QSopt_ex.h>
}

namespace qsopt_peer {
namespace {

struct Column {
  mpq_class cost;
  std::optional<mpq_class> lower;
  std::optional<mpq_class> upper;
};

struct Row {
  std::vector<int> columns;
  std::vector<mpq_class> coefficients;
  mpq_class bound;
  char sense;
};

// As an LP file would give it: an inequality on one variable is a bound of its column.
struct Program {
  explicit Program(const model::LpCase& input)
      : columns(model::width(input.constraints + model::System{{input.objective}})),
        minimum(input.minimum - input.objective.constant) {
    for (const auto& [index, cost] : input.objective.terms) columns[index].cost = cost;
    for (const model::Row& row : input.constraints) {
      if (!add_bound(row)) add_row(row);
    }
  }

  bool add_bound(const model::Row& row) {
    if (row.form.terms.size() != 1 || row.sign == model::Sign::zero) return false;
    const auto& [index, coefficient] = *row.form.terms.begin();
    std::optional<mpq_class>& bound = coefficient > 0 ? columns[index].upper : columns[index].lower;
    if (bound) return false;
    bound = -row.form.constant / coefficient;
    return true;
  }

  void add_row(const model::Row& row) {
    rows.push_back({{}, {}, -row.form.constant, row.sign == model::Sign::zero ? 'E' : 'L'});
    for (const auto& [index, coefficient] : row.form.terms) {
      rows.back().columns.push_back(static_cast<int>(index));
      rows.back().coefficients.push_back(coefficient);
    }
  }

  std::vector<Column> columns;
  std::vector<Row> rows;
  mpq_class minimum;
};

// An mpq_class is an mpq_t and nothing more.
const mpq_t* as_array(const mpq_class* numbers) { return reinterpret_cast<const mpq_t*>(numbers); }

struct Allocator {
  void* (*allocate)(std::size_t) = nullptr;
  void* (*reallocate)(void*, std::size_t, std::size_t) = nullptr;
  void (*release)(void*, std::size_t) = nullptr;

  // All null is GMP's own.
  void install() const { mp_set_memory_functions(allocate, reallocate, release); }
};

// QSopt_ex puts a pool under GMP when it starts. The pool cannot free anyone else's numbers, so it
// is in place only while QSopt_ex runs.
const Allocator& own_allocator() {
  static const Allocator pool = [] {
    QSexactStart();
    Allocator found;
    mp_get_memory_functions(&found.allocate, &found.reallocate, &found.release);
    Allocator().install();
    return found;
  }();
  return pool;
}

bool solve(Program& program) {
  const std::unique_ptr<mpq_QSdata, void (*)(mpq_QSprob)> problem(mpq_QScreate_prob("lp", QS_MIN),
                                                                  mpq_QSfree_prob);
  mpq_QSset_param(problem.get(), QS_PARAM_SIMPLEX_DISPLAY, 0);
  for (const Column& column : program.columns) {
    mpq_QSnew_col(problem.get(), column.cost.get_mpq_t(),
                  column.lower ? column.lower->get_mpq_t() : mpq_ILL_MINDOUBLE,
                  column.upper ? column.upper->get_mpq_t() : mpq_ILL_MAXDOUBLE, nullptr);
  }
  for (Row& row : program.rows) {
    mpq_QSadd_row(problem.get(), static_cast<int>(row.columns.size()), row.columns.data(),
                  as_array(row.coefficients.data()), as_array(&row.bound), row.sense, nullptr);
  }
  int status = 0;
  mpq_class found;
  return QSexact_solver(problem.get(), nullptr, nullptr, nullptr, PRIMAL_SIMPLEX, &status) == 0 &&
         status == QS_LP_OPTIMAL &&
         mpq_QSget_objval(problem.get(), reinterpret_cast<mpq_t*>(&found)) == 0 &&
         found == program.minimum;
}

}  // namespace

std::function<bool()> prepare(const model::LpCase& input) {
  own_allocator();
  return [program = Program(input)]() mutable {
    own_allocator().install();
    const bool right = solve(program);
    Allocator().install();
    return right;
  };
}

}  // namespace qsopt_peer
