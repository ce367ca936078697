#include "relaxation.hpp"

#include <algorithm>
#include <unordered_map>

#include "../expr/calls.hpp"

namespace clpq::detail {
namespace {

// A rational number or an infinity, in their natural order.
struct End {
  int infinity = 0;  // -1, 0 or 1. An infinity has the value 0.
  Rational value{};

  [[nodiscard]] int sign() const noexcept { return infinity != 0 ? infinity : value.sign(); }
  friend auto operator<=>(const End&, const End&) = default;
  friend End operator+(const End& a, const End& b) {
    return a.infinity != 0 ? a : b.infinity != 0 ? b : End{0, a.value + b.value};
  }
  friend End operator*(const End& a, const End& b) {
    return a.infinity != 0 || b.infinity != 0 ? End{a.sign() * b.sign()}
                                              : End{0, a.value * b.value};
  }
};

struct Range {
  End low{-1};
  End high{1};

  static Range at(const Rational& value) { return {{0, value}, {0, value}}; }
  friend Range operator+(const Range& a, const Range& b) {
    return {a.low + b.low, a.high + b.high};
  }
  friend Range operator*(const Range& a, const Range& b) {
    const auto [low, high] =
        std::ranges::minmax({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
    return {low, high};
  }
};

Range magnitude_of(const Range& a) {
  const Range minus = a * Range::at(-1);
  return {std::max({a.low, minus.low, End()}), std::max(a.high, minus.high)};
}

Range reciprocal_range(const Range& a) {
  if (a.low.sign() * a.high.sign() < 0 || a.low.sign() + a.high.sign() == 0) return {};
  const auto inverse = [](const End& end, int at_zero) {
    return end.infinity != 0 ? End() : end.sign() == 0 ? End{at_zero} : End{0, 1 / end.value};
  };
  return {inverse(a.high, -1), inverse(a.low, 1)};
}

class Ranges {
 public:
  Ranges(Solver& solver, Monitor& monitor) : solver_(solver), monitor_(monitor) {}

  Range of_nonlinear_part(const Expr& expr) {
    Range total = Range::at(0);
    for (const NonlinearTerm& term : expr.nonlinear_terms()) {
      if (!known_.contains(call_id(term))) known_.emplace(call_id(term), of_call(term));
      total = total + known_.at(call_id(term)) * Range::at(term.coefficient());
    }
    return total;
  }

 private:
  Range of(const Expr& expr) {
    const Integer scale = common_denominator(expr, monitor_);
    Row form = scaled_form(expr, scale, monitor_);
    const auto least = [&](int sign) {
      const Optimum optimum = solver_.infimum(form, {}, monitor_);
      negate_form(form);
      return optimum.has_value() ? End{0, sign * optimum.value / scale} : End{-sign};
    };
    return Range{least(1), least(-1)} + of_nonlinear_part(expr);
  }

  Range of_call(const NonlinearTerm& term) {
    const Operator op = term.op();
    if (op > Operator::abs) return op == Operator::tan ? Range() : Range{{0, -1}, {0, 1}};
    const Range a = of(term.arguments().front());
    if (op == Operator::abs) return magnitude_of(a);
    const Range b = of(term.arguments().back());
    switch (op) {
      case Operator::multiply: return a * b;
      case Operator::divide: return a * reciprocal_range(b);
      case Operator::min: return {std::min(a.low, b.low), std::min(a.high, b.high)};
      case Operator::max: return {std::max(a.low, b.low), std::max(a.high, b.high)};
      default: return of_power(a, b);
    }
  }

  [[nodiscard]] Range of_power(const Range& base, const Range& exponent) const {
    const auto raised = [&](const End& end, const Integer& n) {
      return End{end.infinity, power(end.value, n, monitor_.limits().number_bits)};
    };
    const Rational& n = exponent.low.value;
    if (exponent.low == exponent.high && n.is_integer() && n.sign() > 0) {
      const Range a = is_even(n.numerator()) ? magnitude_of(base) : base;
      return {raised(a.low, n.numerator()), raised(a.high, n.numerator())};
    }
    if (base.low >= End{0, 1} && exponent.low >= End{0, 1}) return {raised(base.low, floor(n))};
    return base.low.sign() >= 0 ? Range{End()} : Range();
  }

  Solver& solver_;
  Monitor& monitor_;
  std::unordered_map<CallId, Range> known_;
};

}  // namespace

Rows relaxation_of(const Constraint& constraint, Solver& solver, Monitor& monitor) {
  Rows rows;
  const Relation relation = constraint.relation();
  if (relation == Relation::not_equal) return rows;
  const Expr& expr = constraint.expr();
  const Range range = Ranges(solver, monitor).of_nonlinear_part(expr);
  const auto bound = [&](const End& end, Relation weak, Relation strict) {
    if (end.infinity != 0 ||
        (relation != Relation::equal && relation != weak && relation != strict))
      return;
    fill_row(rows.emplace_back(), Expr(expr.terms(), expr.constant() + end.value),
             relation == strict ? strict : weak, monitor);
  };
  bound(range.low, Relation::less_equal, Relation::less);
  bound(range.high, Relation::greater_equal, Relation::greater);
  return rows;
}

}  // namespace clpq::detail
