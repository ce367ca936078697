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

const Entry& lead_of(const Row& row) noexcept {
  return row.sense == Sense::zero ? row.entries.back() : row.entries.front();
}

Relation monic_relation(const Row& row) noexcept {
  const Relation relation = relation_of(row.sense);
  return lead_of(row).coefficient.sign() < 0 ? mirrored(relation) : relation;
}

// Fills an empty expression with the row's form, over its leading coefficient. All are words.
void fill_from_words(Expr& expr, const Row& row, std::span<const Var> names) {
  const auto fill = [&](auto scaled) {
    Terms::constant(expr) = scaled(Word::of(row.constant));
    Terms::of(expr).generate(row.entries.size(), [&, entries = row.entries.data()](std::size_t i) {
      return Term{scaled(Word::of(entries[i].coefficient)), names[index(entries[i].col)]};
    });
  };
  const std::int64_t unit = Word::of(lead_of(row).coefficient);
  if (magnitude(unit) == 1)
    return fill([unit](std::int64_t word) { return Rational(Word::small(word * unit)); });
  fill([unit](std::int64_t word) {
    const auto gcd = static_cast<std::int64_t>(word_gcd(magnitude(word), magnitude(unit)));
    const std::int64_t divisor = unit < 0 ? -gcd : gcd;
    return Word::fraction(Word::small(word / divisor), Word::small(unit / divisor));
  });
}

[[gnu::noinline]] void fill_from_long(Expr& expr, const Row& row, std::span<const Var> names) {
  const Integer& unit = lead_of(row).coefficient;
  const Integer shared = all_small(unit) ? unit : shared_factors(row, unit);
  Terms::constant(expr) = fraction(row.constant, unit, shared);
  Terms::of(expr).reserve(row.entries.size());
  for (const auto& [coefficient, col] : row.entries)
    Terms::of(expr).emplace_back(&coefficient == &unit ? 1 : fraction(coefficient, unit, shared),
                                 names[index(col)]);
}

// Takes a constraint that has only its relation.
void fill_constraint(Constraint& constraint, const Row& row, std::span<const Var> names) {
  bool are_words = all_small(row.constant);
  for (const Entry& entry : row.entries) are_words &= all_small(entry.coefficient);
  Expr& expr = Terms::expr(constraint);
  are_words ? fill_from_words(expr, row, names) : fill_from_long(expr, row, names);
  sort_by(Terms::of(expr), var_id);
  if (row.sense == Sense::zero) Terms::set_subject(constraint, names[index(lead_of(row).col)]);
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
  const auto sign = static_cast<std::uint64_t>(row_sign(relation));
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
  Constraint constraint({}, monic_relation(row));
  fill_constraint(constraint, row, names);
  return constraint;
}

[[gnu::flatten]] void append_constraint(const Row& row, std::span<const Var> names,
                                        Constraints& list) {
  fill_constraint(list.emplace_back(Expr(), monic_relation(row)), row, names);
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
  if (ascend(vars)) return;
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
