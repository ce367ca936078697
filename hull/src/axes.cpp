#include "axes.hpp"

#include <clpq/error.hpp>

#include "terms.hpp"

namespace clpq::detail {

Vars axes(std::size_t count, std::size_t first) {
  const std::size_t end = total_dimension(first, count);
  Vars vars;
  vars.reserve(count);
  for (std::size_t i = first; i < end; ++i) vars.push_back(axis(i));
  return vars;
}

std::size_t total_dimension(std::size_t a, std::size_t b) {
  if (a > UINT32_MAX || b > UINT32_MAX - a)
    throw DimensionMismatch("the dimension exceeds 2^32 - 1");
  return a + b;
}

void require_dimension(std::size_t expected, std::size_t found) {
  if (found == expected) return;
  throw DimensionMismatch("a polyhedron of dimension " + std::to_string(expected) + " meets " +
                          std::to_string(found) + " dimensions");
}

void require_axis(Var var, std::size_t dimension) {
  if (var.index() < dimension && identical(var, axis(var.index()))) return;
  throw UnknownVariable(to_string(Expr(var)) + " is not one of the " + std::to_string(dimension) +
                        " dimensions");
}

void require_axes(const Vars& vars, std::size_t dimension) {
  for (const Var var : vars) require_axis(var, dimension);
  require_distinct(vars);
}

}  // namespace clpq::detail
