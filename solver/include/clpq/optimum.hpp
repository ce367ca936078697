#pragma once

#include <cstdint>
#include <vector>

#include <clpq/rational.hpp>

namespace clpq {

/// The infimum or supremum of an objective.
struct Optimum {
  enum class Kind : std::uint8_t {
    attained,    ///< Some solution has the value.
    approached,  ///< Solutions come arbitrarily close to the value, and none has it.
    unbounded,
    infeasible,  ///< There is no solution in integers, or the Polyhedron is empty.
  };

  Kind kind = Kind::infeasible;
  /// Meaningful when has_value().
  Rational value{};
  /// The values of the variables asked for: at a solution when the optimum is attained, and at a
  /// limit of solutions when it is approached.
  std::vector<Rational> vertex{};

  [[nodiscard]] bool has_value() const noexcept {
    return kind == Kind::attained || kind == Kind::approached;
  }
};

}  // namespace clpq
