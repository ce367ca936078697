#include <clpq/expr.hpp>

#include <algorithm>
#include <set>
#include <unordered_map>

#include <clpq/error.hpp>

#include "calls.hpp"
#include "numbers.hpp"
#include "terms.hpp"

namespace clpq {

using detail::call_id;
using detail::CallId;
using detail::Terms;
using detail::var_id;

struct NonlinearTerm::Call {
  Operator op;
  std::vector<Expr> arguments;
  std::size_t nesting;
};

namespace {

template <class T, class Compare>
std::strong_ordering compare_lists(std::span<const T> a, std::span<const T> b, Compare each) {
  return std::lexicographical_compare_three_way(a.begin(), a.end(), b.begin(), b.end(), each);
}

class Comparison {
 public:
  std::strong_ordering operator()(const Expr& a, const Expr& b) {
    auto order = compare_lists(a.nonlinear_terms(), b.nonlinear_terms(), std::ref(*this));
    if (order != 0) return order;
    order = compare_lists(a.terms(), b.terms(), [](const Term& s, const Term& t) {
      return identical(s.var, t.var) ? s.coefficient <=> t.coefficient : var_id(s) <=> var_id(t);
    });
    return order != 0 ? order : a.constant() <=> b.constant();
  }

  std::strong_ordering operator()(const NonlinearTerm& s, const NonlinearTerm& t) {
    if (s.op() != t.op()) return s.op() <=> t.op();
    const std::pair calls(call_id(s), call_id(t));
    if (calls.first != calls.second && !identical_.contains(calls)) {
      const auto order = compare_lists(s.arguments(), t.arguments(), std::ref(*this));
      if (order != 0) return order;
      if (detail::is_nested(s)) identical_.insert(calls);
    }
    return s.coefficient() <=> t.coefficient();
  }

 private:
  std::set<std::pair<CallId, CallId>> identical_;
};

class Substitution {
 public:
  explicit Substitution(const std::function<Expr(Var)>& replacement) : replacement_(&replacement) {}

  Expr operator()(const Expr& expr) {
    Expr result = expr.constant();
    for (const Term& term : expr.terms()) {
      Terms::append(result, (*replacement_)(term.var) * term.coefficient);
    }
    for (const NonlinearTerm& term : expr.nonlinear_terms()) {
      Terms::append(result, image_of_call(term) * term.coefficient());
    }
    Terms::merge(result);
    return result;
  }

 private:
  Expr image_of_call(const NonlinearTerm& term) {
    if (const auto known = images_.find(call_id(term)); known != images_.end())
      return known->second;
    std::vector<Expr> arguments;
    for (const Expr& argument : term.arguments()) arguments.push_back((*this)(argument));
    Expr image(term.op(), std::move(arguments));
    if (detail::is_nested(term)) images_.emplace(call_id(term), image);
    return image;
  }

  const std::function<Expr(Var)>* replacement_;
  std::unordered_map<CallId, Expr> images_;
};

void collect_variables(const Expr& expr, Vars& vars) {
  const auto collect = [&](const Expr& part) {
    for (const Term& term : part.terms()) vars.push_back(term.var);
  };
  collect(expr);
  detail::for_each_call(
      expr, [&](const NonlinearTerm& term) { std::ranges::for_each(term.arguments(), collect); });
}

Vars distinct(Vars vars) {
  std::ranges::sort(vars, {}, &Var::id);
  vars.erase(std::ranges::unique(vars, {}, &Var::id).begin(), vars.end());
  return vars;
}

}  // namespace

Operator NonlinearTerm::op() const noexcept { return call_->op; }

std::span<const Expr> NonlinearTerm::arguments() const& noexcept { return call_->arguments; }

detail::OwningSpan<Expr> NonlinearTerm::arguments() const&& noexcept {
  return {call_->arguments, call_};
}

detail::OwningSpan<Term> Expr::terms() const&& {
  return detail::OwningSpan<Term>::copy_of(terms());
}

detail::OwningSpan<NonlinearTerm> Expr::nonlinear_terms() const&& {
  return detail::OwningSpan<NonlinearTerm>::copy_of(nonlinear_terms());
}

void Terms::merge(Expr& expr) { detail::sort_and_merge(expr.terms_, var_id); }

void Terms::append(Expr& expr, const Expr& addend) {
  expr.constant_ += addend.constant_;
  expr.terms_.append(addend.terms_);
  if (addend.is_linear()) return;
  if (expr.is_linear()) expr.set_nonlinear({});
  expr.nonlinear_->insert(expr.nonlinear_->end(), addend.nonlinear_->begin(),
                          addend.nonlinear_->end());
}

Expr::Expr(std::span<const Term> terms, Rational constant) : constant_(std::move(constant)) {
  terms_.append(terms);
  Terms::merge(*this);
}

Expr::Expr(Operator op, std::vector<Expr> arguments) {
  if (arguments.size() != (op >= Operator::abs ? 1U : 2U)) {
    throw UsageError("an operator was given the wrong number of arguments");
  }
  const std::size_t depth = 1 + std::max(arguments.front().nesting(), arguments.back().nesting());
  if (depth > max_nesting) throw LimitExceeded(Limit::nesting, max_nesting);
  set_nonlinear({});
  nonlinear_->push_back({1, std::make_shared<const NonlinearTerm::Call>(
                                NonlinearTerm::Call{op, std::move(arguments), depth})});
}

void Expr::copy_nonlinear(const Expr& other) { set_nonlinear(*other.nonlinear_); }

void Expr::set_nonlinear(NonlinearTerms terms) {
  nonlinear_.reset(new NonlinearTerms(std::move(terms)));
}

[[gnu::noinline]] void Expr::Deleter::operator()(NonlinearTerms* terms) const noexcept {
  delete terms;
}

std::size_t Expr::nesting() const noexcept {
  std::size_t depth = 0;
  for (const NonlinearTerm& term : nonlinear_terms()) depth = std::max(depth, term.call_->nesting);
  return depth;
}

Rational Expr::coefficient(Var var) const {
  const Term* const term = std::ranges::lower_bound(terms_, var.id(), {}, var_id);
  return term != terms_.end() && identical(term->var, var) ? term->coefficient : Rational();
}

// A nonlinear term stays when its coefficient is zero, since it may assert a divisor.
void Expr::scale(const Rational& factor) {
  constant_ *= factor;
  if (factor.is_zero()) terms_.clear();
  for (Term& term : terms_) term.coefficient *= factor;
  if (is_linear()) return;
  for (NonlinearTerm& term : *nonlinear_) term.coefficient_ *= factor;
}

Expr& Expr::operator+=(const Expr& other) {
  if (&other == this) return *this *= 2;
  const bool in_order = terms_.empty() || other.terms_.empty() ||
                        var_id(terms_.back()) < var_id(other.terms_.front());
  Terms::append(*this, other);
  if (!in_order) Terms::merge(*this);
  return *this;
}

Expr& Expr::operator-=(const Expr& other) {
  if (!other.is_constant()) return *this += -other;
  constant_ -= other.constant_;
  return *this;
}

Expr& Expr::operator*=(const Expr& other) {
  if (other.is_constant()) {
    scale(Rational(other.constant_));  // A copy, as `other` may be this.
    return *this;
  }
  if (is_constant()) return *this = other * *this;
  return *this = Expr(Operator::multiply, {*this, other});
}

Expr& Expr::operator/=(const Expr& other) {
  if (other.is_constant() && !other.constant_.is_zero()) return *this *= 1 / other.constant_;
  return *this = Expr(Operator::divide, {*this, other});
}

Expr operator-(Expr a) { return std::move(a *= -1); }
Expr operator+(Expr a, const Expr& b) { return std::move(a += b); }
Expr operator-(Expr a, const Expr& b) { return std::move(a -= b); }
Expr operator*(Expr a, const Expr& b) { return std::move(a *= b); }
Expr operator/(Expr a, const Expr& b) { return std::move(a /= b); }
Expr pow(const Expr& base, const Expr& exponent) { return {Operator::power, {base, exponent}}; }
Expr min(const Expr& a, const Expr& b) { return {Operator::min, {a, b}}; }
Expr max(const Expr& a, const Expr& b) { return {Operator::max, {a, b}}; }
Expr abs(const Expr& a) { return {Operator::abs, {a}}; }
Expr sin(const Expr& a) { return {Operator::sin, {a}}; }
Expr cos(const Expr& a) { return {Operator::cos, {a}}; }
Expr tan(const Expr& a) { return {Operator::tan, {a}}; }

Expr sum(std::span<const Expr> addends) {
  Expr total;
  for (const Expr& addend : addends) Terms::append(total, addend);
  Terms::merge(total);
  return total;
}

std::strong_ordering compare(const Expr& a, const Expr& b) { return Comparison()(a, b); }

Vars variables(const Expr& expr) {
  Vars vars;
  collect_variables(expr, vars);
  return distinct(std::move(vars));
}

Vars variables(std::span<const Constraint> constraints) {
  Vars vars;
  for (const Constraint& constraint : constraints) collect_variables(constraint.expr(), vars);
  return distinct(std::move(vars));
}

Expr substitute(const Expr& expr, const std::function<Expr(Var)>& replacement) {
  return Substitution(replacement)(expr);
}

}  // namespace clpq
