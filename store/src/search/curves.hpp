#pragma once

#include <random>

#include "descent.hpp"

namespace clpq::detail {

/// Proposes curves for a Descent: rays in directions that the linear constraints leave open, and
/// approaches to the ends of ranges. The choices are random, and the same in every run.
class CurveGuesser {
 public:
  /// `integers` ascend. The curves are for `vars`.
  CurveGuesser(const Vars& vars, std::span<const Col> integers, Solver& solver, Monitor& monitor)
      : vars_(vars), integers_(integers), solver_(solver), monitor_(monitor) {}

  /// Returns the ray from `from` through `to`. Each has a value for each variable.
  [[nodiscard]] Descent::Curve through(std::span<const Rational> from,
                                       std::span<const Rational> to) const;
  /// Returns another curve that starts at `from`, and suits the solver as it is now.
  [[nodiscard]] Descent::Curve next(std::span<const Rational> from);

 private:
  [[nodiscard]] std::vector<Rational> open_direction();
  [[nodiscard]] std::size_t choose(std::size_t count) { return random_() % count; }

  const Vars& vars_;
  std::span<const Col> integers_;
  Solver& solver_;
  Monitor& monitor_;
  std::minstd_rand random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must be repeatable.
};

}  // namespace clpq::detail
