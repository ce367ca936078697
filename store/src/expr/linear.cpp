#include "linear.hpp"

#include <algorithm>

namespace clpq::detail {
namespace {

Integer times(const Rational& value, const Integer& multiple) {
  if (multiple.is_one()) return value.numerator();
  return value.numerator() * exact_quotient(multiple, value.denominator());
}

Relation relation_of(Sense sense) noexcept {
  constexpr std::array relations{Relation::equal, Relation::not_equal, Relation::greater_equal,
                                 Relation::greater};
  return relations[static_cast<std::size_t>(sense)];
}

// Returns a divisor of `unit` that has all its common factors with the row's other numbers. On long
// numbers, one gcd with their product costs much less than a gcd with each.
Integer shared_factors(const Row& row, const Integer& unit) {
  Integer product = row.constant.is_zero() ? 1 : row.constant;
  for (const Entry& entry : row.entries) {
    if (&entry.coefficient != &unit) product = floor_mod(product * entry.coefficient, unit);
  }
  return fast_gcd(product, unit);
}

// number / unit, given a multiple of their gcd that divides `unit`.
Rational fraction(Integer number, Integer unit, const Integer& shared) {
  if (number.is_zero()) return {};
  if (const Integer divisor = fast_gcd(number, shared); !divisor.is_one()) {
    divide_exactly(number, divisor);
    divide_exactly(unit, divisor);
  }
  if (unit.sign() < 0) negate(number), negate(unit);
  return Word::fraction(std::move(number), std::move(unit));
}

}  // namespace

Integer common_denominator(const Expr& expr, Monitor& monitor) {
  Integer denominator = expr.constant().denominator();
  for (const Term& term : expr.terms()) {
    if (term.coefficient.is_integer()) continue;
    denominator = lcm(denominator, term.coefficient.denominator());
    check_number(monitor, denominator);
  }
  return denominator;
}

Row scaled_form(const Expr& expr, const Integer& multiple, Monitor& monitor) {
  Row row;
  row.constant = times(expr.constant(), multiple);
  row.entries.reserve(expr.terms().size());
  for (const Term& term : expr.terms()) {
    row.entries.emplace_back(times(term.coefficient, multiple), col_of(term.var));
    check_number(monitor, row.entries.back().coefficient);
  }
  return row;
}

void fill_row(Row& row, const Expr& expr, Relation relation, Monitor& monitor) {
  const std::span<const Term> terms = expr.terms();
  const std::uint64_t sign =
      relation == Relation::less_equal || relation == Relation::less ? UINT64_MAX : 1;
  ShortWords word;
  std::uint64_t denominators = word(expr.constant().denominator());
  word.note(expr.constant().numerator());
  for (const Term& term : terms) {
    denominators |= word(term.coefficient.denominator());
    word.note(term.coefficient.numerator());
  }
  if (word.all_short() && denominators == 1) {
    Word::of(row.constant) = static_cast<std::int64_t>(sign * word(expr.constant().numerator()));
    row.entries.generate(terms.size(), [&](std::size_t i) {
      return Entry{ShortWords::result(sign * word(terms[i].coefficient.numerator())),
                   col_of(terms[i].var)};
    });
    normalise(row);
  } else {
    // The numerators' common factor is the row's, and much quicker to find.
    Integer content = expr.constant().numerator();
    for (const Term& term : terms) {
      if (!content.is_one()) content = fast_gcd(term.coefficient.numerator(), content);
    }
    row = scaled_form(expr, common_denominator(expr, monitor), monitor);
    check_number(monitor, row.constant);
    if (sign != 1) negate_form(row);
    if (!content.is_one()) normalise(row);
  }
  row.sense = sense_of(relation);
}

Relation mirrored(Relation relation) noexcept {
  constexpr std::array relations{Relation::equal,   Relation::not_equal,  Relation::greater_equal,
                                 Relation::greater, Relation::less_equal, Relation::less};
  return relations[static_cast<std::size_t>(relation)];
}

Constraint to_constraint(const Row& row, std::span<const Var> names) {
  const Entry& lead = row.sense == Sense::zero ? row.entries.back() : row.entries.front();
  const Integer& unit = lead.coefficient;
  const bool is_one_word = all_small(unit);
  const Integer shared = is_one_word ? Integer() : shared_factors(row, unit);
  const std::int64_t sign = unit.sign();
  const std::int64_t size = is_one_word ? std::abs(Word::of(unit)) : 0;
  const auto scaled = [&](const Integer& number) -> Rational {
    if (&number == &unit) return 1;
    if (!all_small(number, unit)) return fraction(number, unit, is_one_word ? unit : shared);
    const std::int64_t top = sign * Word::of(number);
    if (size == 1) return Word::small(top);
    const auto divisor = static_cast<std::int64_t>(word_gcd(magnitude(top), magnitude(size)));
    return Word::fraction(Word::small(top / divisor), Word::small(size / divisor));
  };
  const Relation relation = relation_of(row.sense);
  Constraint constraint(scaled(row.constant), unit.sign() < 0 ? mirrored(relation) : relation);
  Terms::List& terms = Terms::of(Terms::expr(constraint));
  terms.reserve(row.entries.size());
  for (const Entry& entry : row.entries) {
    terms.emplace_back(scaled(entry.coefficient), names[index(entry.col)]);
  }
  sort_by(terms, var_id);
  if (row.sense == Sense::zero) Terms::set_subject(constraint, names[index(lead.col)]);
  return constraint;
}

Constraint divided(const Constraint& constraint, const Rational& unit) {
  const Relation relation = constraint.relation();
  return {constraint.expr() / unit, unit.sign() < 0 ? mirrored(relation) : relation};
}

Constraint monic(const Constraint& constraint) {
  const Expr& expr = constraint.expr();
  if (expr.is_constant()) return constraint;
  const Rational& unit =
      expr.is_linear() ? expr.terms()[0].coefficient : expr.nonlinear_terms()[0].coefficient();
  return unit.is_zero() ? constraint : divided(constraint, unit);
}

void heed(const Control& control) { Monitor(control, Phase::projecting).step(); }

void require_distinct(const Vars& vars) {
  if (std::ranges::adjacent_find(vars, std::greater_equal(), &Var::id) == vars.end()) return;
  Vars sorted = vars;
  std::ranges::sort(sorted, {}, &Var::id);
  const auto twice = std::ranges::adjacent_find(sorted, {}, &Var::id);
  if (twice == sorted.end()) return;
  const auto first = std::ranges::find(vars, twice->id(), &Var::id);
  const auto second = std::ranges::find(first + 1, vars.end(), twice->id(), &Var::id);
  throw RepeatedTarget("targets " + std::to_string(first - vars.begin() + 1) + " and " +
                       std::to_string(second - vars.begin() + 1) + " are the same variable");
}

}  // namespace clpq::detail
