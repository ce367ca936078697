#include "univariate.hpp"

namespace clpq::detail {
namespace {

void drop_leading_zeros(Univariate& p) {
  while (p.size() > 1 && p.back().is_zero()) p.pop_back();
}

// p(x + offset)
Univariate shifted(Univariate p, const Rational& offset) {
  for (std::size_t done = 0; done + 1 < p.size(); ++done) {
    for (std::size_t i = p.size() - 1; i > done; --i) p[i - 1] += offset * p[i];
  }
  return p;
}

// p(-x)
Univariate reflected(Univariate p) {
  for (std::size_t i = 1; i < p.size(); i += 2) p[i] = -p[i];
  return p;
}

// p(x + 1) - p(x)
Univariate forward_difference(const Univariate& p) {
  Univariate difference = shifted(p, 1);
  difference.pop_back();
  for (std::size_t i = 0; i < difference.size(); ++i) difference[i] -= p[i];
  return difference;
}

// No root is further from zero than twice the greatest |p[n-k] / p[n]|^(1/k) (Fujiwara's bound).
Rational root_radius(const Univariate& p) {
  std::size_t bits = 0;
  for (std::size_t k = 1; k < p.size(); ++k)
    bits = std::max(bits, ceil(abs(p[p.size() - 1 - k] / p.back())).bits() / k + 1);
  return power(2, bits + 1, Integer::max_bits);
}

bool falls_without_end(const Univariate& p, const ValueRange& range) {
  const int at_right = p.back().sign();
  const int at_left = p.size() % 2 == 0 ? -at_right : at_right;
  return p.size() > 1 &&
         ((!range.high.is_finite() && at_right < 0) || (!range.low.is_finite() && at_left < 0));
}

// Returns ascending whole numbers from `low` to `high`, such that p is monotone on the whole
// numbers between any two neighbours. It turns only where its difference changes sign, and
// bisection finds that place on each stretch where the difference is itself monotone.
std::vector<Integer> turning_points(const Univariate& p, const Integer& low, const Integer& high,
                                    Monitor& monitor) {
  if (p.size() <= 2 || high - low <= 1) return {low, high};
  const Univariate difference = forward_difference(p);
  const auto falls_at = [&](const Integer& x) {
    monitor.step(p.size());
    return value_at(difference, x).sign() < 0;
  };
  const std::vector<Integer> stretches = turning_points(difference, low, high - 1, monitor);
  std::vector<Integer> points{low};
  for (std::size_t i = 1; i < stretches.size(); ++i) {
    Integer before = stretches[i - 1];
    Integer after = stretches[i];
    const bool falls_first = falls_at(before);
    if (falls_first == falls_at(after)) continue;
    while (after - before > 1) {
      const Integer middle = floor_div(before + after, 2);
      (falls_at(middle) == falls_first ? before : after) = middle;
    }
    points.push_back(std::move(after));
  }
  points.push_back(high);
  return points;
}

// Horner's rule in intervals, from the lower end of the range, which is finite.
Extended bound_from_lower_end(const Univariate& p, const ValueRange& range) {
  const Univariate moved = shifted(p, range.low.value);
  const ValueRange offsets{{}, range.high + -range.low};
  ValueRange values = ValueRange::at(0);
  for (std::size_t i = moved.size(); i-- > 0;) values = values * offsets + ValueRange::at(moved[i]);
  return values.low;
}

}  // namespace

Rational value_at(const Univariate& polynomial, const Rational& x) {
  Rational value;
  for (std::size_t i = polynomial.size(); i-- > 0;) value = value * x + polynomial[i];
  return value;
}

Extended least_at_integers(Univariate polynomial, const ValueRange& range, Monitor& monitor) {
  drop_leading_zeros(polynomial);
  if (polynomial.size() == 1) return {0, polynomial[0]};
  if (falls_without_end(polynomial, range)) return {-1};
  // Beyond the roots of its difference, the polynomial rises towards an infinite end.
  const Extended radius{0, root_radius(forward_difference(polynomial))};
  const Extended low = range.low.is_finite() ? range.low : std::min(-radius, range.high);
  const Extended high = range.high.is_finite() ? range.high : std::max(radius, low);
  Extended least{1};
  for (const Integer& x :
       turning_points(polynomial, low.value.numerator(), high.value.numerator(), monitor))
    least = std::min(least, Extended{0, value_at(polynomial, x)});
  return least;
}

Extended lower_bound_on(Univariate polynomial, const ValueRange& range) {
  drop_leading_zeros(polynomial);
  if (falls_without_end(polynomial, range)) return {-1};
  if (polynomial.size() == 3 && polynomial[2].sign() > 0) {
    const Extended vertex{0, -polynomial[1] / (2 * polynomial[2])};
    return {0, value_at(polynomial, std::clamp(vertex, range.low, range.high).value)};
  }
  if (range.low.sign() < 0 && range.high.sign() > 0) {
    return std::min(lower_bound_on(polynomial, {range.low, {}}),
                    lower_bound_on(polynomial, {{}, range.high}));
  }
  return range.low.sign() >= 0 ? bound_from_lower_end(polynomial, range)
                               : bound_from_lower_end(reflected(polynomial), -range);
}

}  // namespace clpq::detail
