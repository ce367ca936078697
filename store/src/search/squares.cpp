#include "squares.hpp"

#include <map>

#include "../expr/calls.hpp"

namespace clpq::detail {
namespace {

// The two factors, if the term is a product of two variables or the square of one.
std::optional<std::pair<Var, Var>> quadratic_factors(const NonlinearTerm& term) {
  const Expr& a = term.arguments().front();
  const bool is_square = term.op() == Operator::power && identical(term.arguments().back(), 2);
  if (!is_square && term.op() != Operator::multiply) return std::nullopt;
  const Expr& b = is_square ? a : term.arguments().back();
  const auto is_variable = [](const Expr& factor) {
    return factor.terms().size() == 1 && identical(factor, factor.terms()[0].var);
  };
  if (!is_variable(a) || !is_variable(b)) return std::nullopt;
  return std::pair(a.terms()[0].var, b.terms()[0].var);
}

}  // namespace

// Gaussian elimination on the symmetric matrix of the quadratic part.
std::optional<SumOfSquares> complete_squares(const Expr& expr, Monitor& monitor) {
  std::map<Var, Expr> matrix;  // The quadratic part is the sum of each variable times its row.
  std::vector<Expr> others;
  bool has_product = false;
  for (const NonlinearTerm& term : expr.nonlinear_terms()) {
    if (const auto factors = quadratic_factors(term)) {
      const auto [x, y] = *factors;
      matrix[x] += Expr(y) * (term.coefficient() / 2);
      matrix[y] += Expr(x) * (term.coefficient() / 2);
      has_product = has_product || x.index() != y.index();
    } else {
      others.push_back(call_of(term) * term.coefficient());
    }
  }
  if (!has_product) return std::nullopt;
  SumOfSquares result{{}, Expr(expr.terms(), expr.constant())};
  for (const auto& [var, row] : matrix) {
    if (row.terms().empty()) continue;
    const Rational weight = row.coefficient(var);
    if (weight.sign() <= 0) return std::nullopt;
    const Expr direction = row / weight;
    const Rational offset = result.rest.coefficient(var) / (2 * weight);
    result.rest -= (direction * 2 + offset) * (weight * offset);
    result.squares.push_back({weight, direction + offset});
    for (const auto& [share, other] : direction.terms()) {
      monitor.step(direction.terms().size());
      matrix.at(other) -= direction * (weight * share);
    }
  }
  result.rest += sum(others);
  return result;
}

}  // namespace clpq::detail
