#pragma once

#include <unordered_map>

#include <clpq/constraint.hpp>

#include "prolog.hpp"

namespace swipl {

/// Turns the library's constraints into terms, in the form of the clpq command's answers. A Var
/// that was given no name becomes a fresh variable, the same one each time.
class Builder {
 public:
  /// names[i] stands for clpq::Var(i).
  explicit Builder(std::span<const term_t> names = {});

  void name(clpq::Var var, term_t term) { names_[var] = term; }
  [[nodiscard]] term_t constraints(const clpq::Constraints& all);

 private:
  [[nodiscard]] term_t expression(const clpq::Expr& expr);

  std::unordered_map<clpq::Var, term_t> names_;
};

/// Var(0), Var(1) and so on.
[[nodiscard]] clpq::Vars first_vars(std::size_t count);

}  // namespace swipl
