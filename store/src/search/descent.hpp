#pragma once

#include "../expr/linear.hpp"
#include "growth.hpp"

namespace clpq::detail {

/// Proves that an objective is unbounded, by a curve of solutions along which it falls without end.
class Descent {
 public:
  /// A function of the curve's parameter for some of the solver's columns.
  using Curve = std::map<Col, Growth>;

  /// Copies the rows that matter from a settled solver. `integers` ascend.
  Descent(std::span<const Constraint> waiting, const Row& objective, std::span<const Col> integers,
          Solver& solver, Monitor& monitor);

  /// Whether a curve is found. `guess` proposes one for each variable inside a nonlinear term. A
  /// variable that an equation determines ignores it, and all other variables are solved for.
  [[nodiscard]] bool is_proved_by(const Curve& guess);

 private:
  /// A row, with further terms that are not linear.
  struct Condition {
    std::map<Col, Rational> linear{};
    Rational constant{};
    Sense sense = Sense::positive;
    Expr nonlinear{};
    Cols inner{};  ///< The columns in `nonlinear`.
  };

  [[nodiscard]] bool is_integer(Col col) const;
  [[nodiscard]] Growth known_part(const Condition& condition, const Curve& curve);
  [[nodiscard]] bool solve_for_open(const Condition& equation, Curve& curve);
  void follow_equations(Curve& curve);
  [[nodiscard]] bool can_complete(const Curve& curve);

  std::vector<Condition> conditions_;  // The first says that the objective is negative.
  Cols guessed_;                       // Those that a nonlinear equation can determine come last.
  std::span<const Col> integers_;
  Monitor& monitor_;
};

}  // namespace clpq::detail
