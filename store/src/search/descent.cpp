// Once the variables inside nonlinear terms are functions of t, the conditions are linear in the
// others. Each of those is written as a series with unknown coefficients. A condition holds at all
// large t if the first of its coefficients that is not zero has the right sign, which makes a
// linear problem in the unknown coefficients.

#include "descent.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "../expr/calls.hpp"
#include "relaxation.hpp"

namespace clpq::detail {
namespace {

// Evaluates expressions along a curve. Throws UnknownGrowth.
class AlongCurve {
 public:
  AlongCurve(const Descent::Curve& curve, Monitor& monitor) : curve_(curve), monitor_(monitor) {}

  // Returns the value of `expr`. With `may_underrate`, it may return less.
  Growth value(const Expr& expr, bool may_underrate = false) {
    Growth total(expr.constant());
    for (const auto& [coefficient, var] : expr.terms())
      total = total + Growth(coefficient) * curve_.at(col_of(var));
    for (const NonlinearTerm& term : expr.nonlinear_terms()) {
      monitor_.step();
      const auto bound = may_underrate ? irrational_bound(term) : std::nullopt;
      if (!bound && !known_.contains(call_id(term))) known_.emplace(call_id(term), call(term));
      total = total + Growth(term.coefficient()) * (bound ? *bound : known_.at(call_id(term)));
    }
    return total;
  }

 private:
  // Bounds a sine, a cosine or a root, on the side that makes the term less.
  std::optional<Growth> irrational_bound(const NonlinearTerm& term) {
    const Operator op = term.op();
    if (op != Operator::sin && op != Operator::cos && op != Operator::power) return std::nullopt;
    const bool wants_lower = term.coefficient().sign() > 0;
    const Growth a = value(term.arguments().front());
    if (op != Operator::power) return Growth(wants_lower ? -1 : 1);
    const auto n = value(term.arguments().back()).constant();
    if (!n || n->is_integer() || a.sign() <= 0) return std::nullopt;
    // The power of a base that grows as t^d lies strictly between whole powers of t around d*n.
    if (const Series terms = a.expansion().first; !terms.empty()) {
      const auto& [base, degree] = terms.begin()->first;
      const auto whole = (wants_lower ? ceil(*n * degree) - 1 : floor(*n * degree) + 1);
      if (base == 1 && degree > 0) return Growth(1, {1, 1}).to_the(Rational(whole));
    }
    const bool rises = (a - Growth(1)).sign() > 0;
    return a.to_the(Rational(rises == wants_lower ? floor(*n) : ceil(*n)));
  }

  Growth call(const NonlinearTerm& term) {
    const Operator op = term.op();
    const Growth a = value(term.arguments().front());
    if (op == Operator::abs) return a * Growth(a.sign());
    if (op > Operator::abs) {
      if (a.sign() != 0) throw UnknownGrowth();
      return {op == Operator::cos ? 1 : 0};
    }
    const Growth b = value(term.arguments().back());
    switch (op) {
      case Operator::multiply: return a * b;
      case Operator::divide: return a / b;
      case Operator::power: return a.to_the(b);
      default: return ((a - b).sign() < 0) == (op == Operator::min) ? a : b;
    }
  }

  const Descent::Curve& curve_;
  Monitor& monitor_;
  std::unordered_map<CallId, Growth> known_;
};

// A condition on a series whose coefficients are linear forms.
struct SeriesCondition {
  std::vector<Row> coefficients;  // The fastest first.
  Sense sense;
  std::size_t leading = 0;  // The coefficients before this one must be zero.
};

Row whole_multiple(const std::vector<std::pair<Rational, Col>>& terms, const Rational& constant) {
  Integer scale = constant.denominator();
  for (const auto& [coefficient, col] : terms) scale = lcm(scale, coefficient.denominator());
  Row row{{}, (constant * scale).numerator()};
  for (const auto& [coefficient, col] : terms)
    row.entries.emplace_back((coefficient * scale).numerator(), col);
  sort_and_merge(row.entries);
  normalise(row);
  return row;
}

// Tells each condition of its leading coefficient. It moves on to the next coefficient only when
// the leading one must be zero. At the end none must, so by convexity all can be nonzero at once.
bool tell_series(std::vector<SeriesCondition>& conditions, Solver& solver, Monitor& monitor) {
  const auto post_leading = [&](const SeriesCondition& each, Sense sense) {
    if (each.leading < each.coefficients.size())
      solver.post(with_sense(each.coefficients[each.leading], sense));
  };
  const auto post_weakly = [&](const SeriesCondition& each) {
    if (each.sense != Sense::nonzero)
      post_leading(each, each.sense == Sense::zero ? Sense::zero : Sense::nonnegative);
    return solver.settle(monitor);
  };
  if (!std::ranges::all_of(conditions, post_weakly)) return false;
  for (bool has_moved = true; std::exchange(has_moved, false);) {
    for (SeriesCondition& each : conditions) {
      while (each.leading < each.coefficients.size()) {
        const Row nonzero = with_sense(each.coefficients[each.leading], Sense::nonzero);
        if (solver.admits({&nonzero, 1}, monitor)) break;
        ++each.leading;
        has_moved = true;
        if (!post_weakly(each)) return false;
      }
      if (each.leading == each.coefficients.size() && !holds(0, each.sense)) return false;
    }
  }
  for (const SeriesCondition& each : conditions) {
    // A weak inequality may have zero as its constant term, unless the vanishing rest is negative.
    if (each.sense == Sense::nonnegative && each.leading + 2 == each.coefficients.size() &&
        each.coefficients.back().constant.sign() >= 0)
      continue;
    post_leading(each, each.sense == Sense::nonzero ? Sense::nonzero : Sense::positive);
  }
  return solver.settle(monitor);
}

}  // namespace

Descent::Descent(std::span<const Constraint> waiting, const Row& objective,
                 std::span<const Col> integers, Solver& solver, Monitor& monitor)
    : conditions_(1), integers_(integers), monitor_(monitor) {
  Component component = solver.component(monitor);
  for (const Col col : integers) component.visit(col);
  for (const auto& [coefficient, col] : objective.entries) {
    component.visit(col);
    conditions_[0].linear[col] = -coefficient;
  }
  std::set<Col> determined;
  for (const Constraint& constraint : waiting) {
    for (const Var var : variables(constraint.expr())) component.visit(col_of(var));
    const Relation relation = constraint.relation();
    const Expr expr = row_sign(relation) < 0 ? -constraint.expr() : constraint.expr();
    Condition condition{
        {}, expr.constant(), sense_of(relation), expr - Expr(expr.terms(), expr.constant())};
    for (const Var var : variables(condition.nonlinear)) condition.inner.push_back(col_of(var));
    for (const auto& [coefficient, var] : expr.terms()) {
      condition.linear[col_of(var)] = coefficient;
      if (relation == Relation::equal && std::ranges::count(condition.inner, col_of(var)) == 0)
        determined.insert(col_of(var));
    }
    conditions_.push_back(std::move(condition));
  }
  component.extend(monitor);
  for (const Row& row : component.system().rows) {
    Condition& condition = conditions_.emplace_back(Condition{{}, row.constant, row.sense});
    for (const auto& [coefficient, col] : row.entries)
      condition.linear[component.origins()[index(col)]] = coefficient;
  }
  for (const Var var : nonlinear_variables(waiting)) guessed_.push_back(col_of(var));
  std::ranges::stable_sort(
      guessed_, {}, [&](Col col) { return std::pair(determined.contains(col), !is_integer(col)); });
}

bool Descent::is_integer(Col col) const { return std::ranges::binary_search(integers_, col); }

bool Descent::is_proved_by(const Curve& guess) {
  try {
    Curve curve;
    for (const Col col : guessed_) {
      if (curve.try_emplace(col, guess.at(col)).second) follow_equations(curve);
    }
    return std::ranges::all_of(curve,
                               [&](const auto& each) {
                                 return !is_integer(each.first) || each.second.is_whole();
                               }) &&
           can_complete(curve);
  } catch (const UnknownGrowth&) {
    return false;
  }
}

// The condition's terms that the curve determines. They may be underrated in an inequality.
Growth Descent::known_part(const Condition& condition, const Curve& curve) {
  Growth total =
      AlongCurve(curve, monitor_).value(condition.nonlinear, is_inequality(condition.sense)) +
      condition.constant;
  for (const auto& [col, coefficient] : condition.linear) {
    monitor_.step();
    if (curve.contains(col)) total = total + curve.at(col) * coefficient;
  }
  return total;
}

// Extends the curve by the equation's only open column, if the equation is linear in it. Two values
// give the line, and a third confirms its root.
bool Descent::solve_for_open(const Condition& equation, Curve& curve) {
  std::set<Col> open(equation.inner.begin(), equation.inner.end());
  for (const auto& term : equation.linear) open.insert(term.first);
  std::erase_if(open, [&](Col col) { return curve.contains(col); });
  if (open.size() != 1) return false;
  const Col col = *open.begin();
  const auto at = [&](Growth value) {
    curve[col] = std::move(value);
    return known_part(equation, curve);
  };
  try {
    if (std::ranges::count(equation.inner, col) == 0) {
      at(at({}) / -equation.linear.at(col));
      return true;
    }
    const Growth at_one = at({1});
    if (at(Growth(1) - at_one / (at({2}) - at_one)).sign() == 0) return true;
  } catch (const UnknownGrowth&) {  // NOLINT(bugprone-empty-catch): the column stays open.
  }
  curve.erase(col);
  return false;
}

void Descent::follow_equations(Curve& curve) {
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const Condition& each : conditions_) {
      monitor_.step();
      if (each.sense == Sense::zero && solve_for_open(each, curve)) has_grown = true;
    }
  }
}

bool Descent::can_complete(const Curve& curve) {
  std::vector<std::pair<Series, int>> known;
  std::set<Order, std::greater<>> orders{{1, 1}, {}};
  for (const Condition& each : conditions_) {
    for (const auto& term : known.emplace_back(known_part(each, curve).expansion()).first)
      orders.insert(term.first);
  }

  Solver solver;
  Cols whole;
  std::map<std::pair<Col, Order>, Col> unknowns;
  std::vector<SeriesCondition> series;
  for (std::size_t i = 0; i < conditions_.size(); ++i) {
    SeriesCondition& each = series.emplace_back(SeriesCondition{{}, conditions_[i].sense});
    for (const Order& order : orders) {
      std::vector<std::pair<Rational, Col>> terms;
      for (const auto& [col, coefficient] : conditions_[i].linear) {
        monitor_.step();
        // An integer's series keeps to the terms that Growth::is_whole accepts.
        if (curve.contains(col) || (is_integer(col) && !Growth(1, order).is_whole())) continue;
        const auto [place, is_new] = unknowns.try_emplace({col, order});
        if (is_new) place->second = solver.add_variable();
        if (is_new && is_integer(col) && order.degree == 0) whole.push_back(place->second);
        terms.emplace_back(coefficient, place->second);
      }
      each.coefficients.push_back(whole_multiple(terms, known[i].first[order]));
    }
    each.coefficients.push_back({{}, known[i].second});
  }
  // The objective must fall by a term that grows: its constant and its vanishing rest do not count.
  series[0].coefficients.resize(orders.size() - 1);
  return tell_series(series, solver, monitor_) &&
         solver.integer_infimum({{}, whole}, monitor_).has_value();
}

}  // namespace clpq::detail
