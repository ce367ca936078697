#pragma once

#include <optional>
#include <unordered_map>

#include <clpq/constraint.hpp>

#include "../expr/calls.hpp"
#include "numbers.hpp"

namespace clpq::detail {

/// Returns the signs that `relation` allows, as three bits: negative, zero and positive.
[[nodiscard]] unsigned signs_allowed(Relation relation) noexcept;

/// Decides constraints on numbers alone, such as sin(2) > 2^(1/2), by proved bounds of rising
/// precision. Expressions must be in normal form.
class RealJudge {
 public:
  static constexpr Enclosure::Precision first_precision{64};
  static constexpr Enclosure::Precision last_precision{65'536};

  explicit RealJudge(Monitor& monitor) noexcept : monitor_(&monitor) {}

  /// Whether `expr` is defined and stands in `relation` to zero. Returns nothing if it has a
  /// variable, or if bounds of the last precision do not show the answer.
  [[nodiscard]] std::optional<bool> decide(const Expr& expr, Relation relation);

 private:
  struct Known {
    NonlinearTerm term;  // Keeps the CallId in use.
    std::optional<Enclosure> bounds;
  };
  /// The bounds on calls at one precision.
  struct Pass {
    Enclosure::Precision precision;
    std::unordered_map<CallId, Known> known{};
  };

  // These return nothing if they meet a variable.
  std::optional<Enclosure> enclose(const Expr& expr, Pass& pass);
  std::optional<Enclosure> enclose(const NonlinearTerm& call, Pass& pass);

  Monitor* monitor_;
  Pass first_pass_{first_precision};  // It lasts, as an Expander asks at each level of a nest.
};

}  // namespace clpq::detail
