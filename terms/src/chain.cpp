#include <terms/chain.hpp>

#include <bit>

#include <clpq/error.hpp>

namespace terms {
namespace {

// The product of a run of factors is the quotient of two products that start at the first factor.
// So it may be twice as long as the limit, although none of those passes it.
constexpr std::size_t slack_of_a_run = 2;

}  // namespace

void Arithmetic::refuse() const {
  throw clpq::LimitExceeded(clpq::Limit::number_bits, number_bits);
}

clpq::Expr Arithmetic::scaled(const clpq::Expr& expr, const clpq::Rational& factor,
                              std::size_t slack) const {
  const auto times = [&](const clpq::Rational& number) {
    poll();
    return checked(factor == 1 ? number : number * factor, slack);
  };
  std::vector<clpq::Term> linear;
  linear.reserve(expr.terms().size());
  for (const auto& [coefficient, var] : expr.terms()) linear.push_back({times(coefficient), var});
  clpq::Expr result(linear, expr.constant().is_zero() ? 0 : times(expr.constant()));
  for (const clpq::NonlinearTerm& term : expr.nonlinear_terms()) {
    const auto arguments = term.arguments();
    result +=
        clpq::Expr(term.op(), {arguments.begin(), arguments.end()}) * times(term.coefficient());
  }
  return result;
}

void Chain::extend(const clpq::Expr& addend, const clpq::Rational& factor) {
  // The first map applies to 0, so its factor does not matter, and 0 is the cheapest.
  maps_.push_back({maps_.empty() ? 0 : factor, arithmetic_.scaled(addend, factor, slack_of_a_run)});
  for (int carries = std::countr_one(length_++); carries > 0; --carries) compose_last_two();
}

clpq::Expr Chain::finish() && {
  while (maps_.size() > 1) compose_last_two();
  return arithmetic_.scaled(maps_.front().offset, 1);
}

void Chain::compose_last_two() {
  const Map& outer = maps_.back();
  Map& inner = maps_[maps_.size() - 2];
  arithmetic_.poll();
  inner.factor = arithmetic_.checked(inner.factor * outer.factor, slack_of_a_run);
  inner.offset = arithmetic_.scaled(inner.offset, outer.factor, slack_of_a_run) + outer.offset;
  maps_.pop_back();
}

}  // namespace terms
