#include "reals.hpp"

#include <algorithm>
#include <array>

namespace clpq::detail {
namespace {

using Defined = Enclosure::Defined;

std::optional<bool> verdict_of(const Enclosure& bounds, Relation relation) {
  unsigned possible = 0;
  for (int sign = bounds.least_sign(); sign <= bounds.greatest_sign(); ++sign)
    possible |= 1U << (sign + 1);
  const unsigned allowed = signs_allowed(relation);
  if (bounds.defined() == Defined::no || (possible & allowed) == 0) return false;
  if (bounds.defined() == Defined::yes && (possible & ~allowed) == 0) return true;
  return std::nullopt;
}

// A normal form keeps a call on rational numbers only if its value is irrational.
bool is_evidently_irrational(const Expr& normal) {
  return normal.nonlinear_terms().size() == 1 &&
         std::ranges::all_of(normal.nonlinear_terms()[0].arguments(), &Expr::is_constant);
}

// Whether the call only joins the atoms of one monomial, so that no other monomial shares it.
bool only_joins_atoms(const NonlinearTerm& call) {
  const Expr& last = call.arguments().back();
  return call.op() == Operator::multiply ||
         (call.op() == Operator::power && last.is_constant() && last.constant().is_integer());
}

// `a` and `b` enclose the first and the last argument. The temporaries of this function stay out of
// the frames of the recursion.
[[gnu::noinline]] Enclosure enclose_call(const NonlinearTerm& call, const Enclosure& a,
                                         const Enclosure& b) {
  switch (call.op()) {
    case Operator::multiply: return a.times(b);
    case Operator::divide: return a.times(b.reciprocal());
    case Operator::min: return a.min(b);
    case Operator::max: return a.max(b);
    case Operator::abs: return a.abs();
    case Operator::sin: return a.sin();
    case Operator::cos: return a.cos();
    case Operator::tan: return a.sin().times(a.cos().reciprocal());
    case Operator::power: break;
  }
  const Expr& exponent = call.arguments().back();
  if (exponent.is_constant()) return a.to_the(exponent.constant());
  if (a.greatest_sign() < 0 && is_evidently_irrational(exponent))
    return a.defined_at_most(Defined::no);
  return a.to_the(b);
}

}  // namespace

unsigned signs_allowed(Relation relation) noexcept {
  constexpr std::array signs{0b010U, 0b101U, 0b011U, 0b001U, 0b110U, 0b100U};
  return signs[static_cast<std::size_t>(relation)];
}

std::optional<bool> RealJudge::decide(const Expr& expr, Relation relation) {
  for (std::optional<Enclosure> bounds = enclose(expr, first_pass_); bounds;) {
    if (const auto verdict = verdict_of(*bounds, relation)) return verdict;
    if (bounds->precision() == last_precision) break;
    Pass finer{Enclosure::Precision{4 * static_cast<std::uint32_t>(bounds->precision())}};
    bounds = enclose(expr, finer);
  }
  return std::nullopt;
}

std::optional<Enclosure> RealJudge::enclose(const Expr& expr, Pass& pass) {
  if (!expr.terms().empty()) return std::nullopt;
  std::optional<Enclosure> total;
  for (const NonlinearTerm& term : expr.nonlinear_terms()) {
    std::optional<Enclosure> addend = enclose(term, pass);
    if (!addend) return std::nullopt;
    monitor_->step(static_cast<std::uint32_t>(pass.precision) / 64 +
                   term.coefficient().bits() / 1024);
    if (term.coefficient() != 1) addend = addend->times({term.coefficient(), pass.precision});
    total = total ? total->plus(*addend) : *addend;
  }
  const Enclosure constant(expr.constant(), pass.precision);
  return total ? total->plus(constant) : constant;
}

std::optional<Enclosure> RealJudge::enclose(const NonlinearTerm& call, Pass& pass) {
  if (const auto found = pass.known.find(call_id(call)); found != pass.known.end())
    return found->second.bounds;
  const std::span<const Expr> arguments = call.arguments();
  const auto first = enclose(arguments.front(), pass);
  const auto last = first && arguments.size() > 1 ? enclose(arguments.back(), pass) : first;
  auto bounds = first && last ? std::optional(enclose_call(call, *first, *last)) : std::nullopt;
  if (bounds ? !only_joins_atoms(call) : is_nested(call))
    pass.known.emplace(call_id(call), Known{call, bounds});
  return bounds;
}

}  // namespace clpq::detail
