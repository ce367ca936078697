// Simplex: turning constraints into bounds and equations, and comparing the point with them.

#include <algorithm>
#include <ostream>

#include "simplex.hpp"

namespace clpq::detail {

Col Simplex::add_variable(Col owner) {
  drop_idle_rows();
  save_rows();
  const Col col = unused_variable();
  bounds_.edit(index(col)).owner = owner;
  return col;
}

Col Simplex::add_variable(Col owner, const Row& row, const Integer& divisor, Monitor& monitor) {
  const Col col = add_variable(owner);
  Tableau::Definition form = tableau_.express(row, monitor);
  monitor.step(2 * form.entries.size());
  Value& value = form.value;
  if (!divisor.is_one()) {
    value.denominator *= divisor;
    divide_content(form.entries, {&value.denominator, &value.real, &value.delta});
  }
  check_numbers(monitor, form.entries, value.real, value.denominator);
  if (form.entries.empty()) rewritten_.push_back(col);
  tableau_.define(col, std::move(form));
  return col;
}

Col Simplex::add_slack(const Row& row, Monitor& monitor) {
  return add_slack(tableau_.express(row, monitor), row.sense, RowId::none);
}

Col Simplex::add_slack(Tableau::Definition&& form, Sense sense, RowId id) {
  CLPQ_ASSERT(sense != Sense::zero && !form.entries.empty());
  form.value.denominator = 1;
  const Col slack = unused_variable();
  Bounds& bounds = bounds_.edit(index(slack));
  if (sense == Sense::nonzero) {
    bounds.nonzero = true;
    bounds.disequation = id;
  } else {
    bounds.sides[0] = {0, id, true, sense == Sense::positive};
  }
  tableau_.define(slack, std::move(form));
  if (violated_side(slack)) note_violation(slack);
  return slack;
}

bool Simplex::is_parallel(const Tableau::Definition& form, Col basic) const {
  if (index(basic) >= tableau_.size()) return false;
  const Entries& known = tableau_[basic].entries;
  return std::ranges::equal(form.entries, known, [&](const Entry& a, const Entry& b) {
    return a.col == b.col && compare_products(a.coefficient, known[0].coefficient, b.coefficient,
                                              form.entries[0].coefficient) == 0;
  });
}

Simplex::Outcome Simplex::add(const Row& row, RowId id, Col& carrier, Monitor& monitor) {
  drop_idle_rows();
  if (is_inequality(row.sense) && row.entries.size() == 1 &&
      !tableau_[row.entries[0].col].is_ground()) {
    carrier = row.entries[0].col;
    return add_bound(row.entries[0], row.constant, row.sense, id, monitor);
  }

  Tableau::Definition form = tableau_.express(row, monitor);
  if (form.entries.empty())
    return holds(form.value.sign(), row.sense) ? Outcome::entailed : fail({id});
  if (row.sense == Sense::zero) {
    equalities_.emplace_back(id, Equality::Kind::equation);
    return add_equation(std::move(form), monitor);
  }
  if (is_inequality(row.sense) && form.entries.size() == 1) {
    const Entry& term = form.entries[0];
    carrier = term.col;
    Rational rest = form.value.real - term.coefficient * tableau_[carrier].value.real_part();
    return add_bound(term, std::move(rest), row.sense, id, monitor);
  }
  if (is_inequality(row.sense) && is_parallel(form, carrier)) {
    // With f and s for the first coefficients, |s| times the form is linear in the carrier.
    const Tableau::Definition& known = tableau_[carrier];
    const Integer& s = known.entries[0].coefficient;
    const Integer f = s.sign() * form.entries[0].coefficient;
    return add_bound({f * known.value.denominator, carrier},
                     mul_add(abs(s), form.value.real, -f, known.value.real), row.sense, id,
                     monitor);
  }
  monitor.step(2 * form.entries.size());
  carrier = add_slack(std::move(form), row.sense, id);
  return Outcome::added;
}

Simplex::Outcome Simplex::fail(std::initializer_list<RowId> rows) {
  conflict_.clear();
  conflict_.append(rows);
  return Outcome::inconsistent;
}

// A move that mends one violation may worsen another, beyond the bound that an undo would restore.
void Simplex::note_violation(Col col) {
  if (!displaced_.empty() || !unchecked_.empty()) save_rows();
  (tableau_[col].basic ? unchecked_ : displaced_).push_back(col);
}

// Adds the bound which says that term + rest has the given sense.
Simplex::Outcome Simplex::add_bound(const Entry& term, Rational rest, Sense sense, RowId id,
                                    Monitor& monitor) {
  if (term.coefficient != -1) {
    rest = term.coefficient.is_one() ? -std::move(rest) : rest / -term.coefficient;
  }
  return add_bound(term.col, follow(Side::lower, term.coefficient), std::move(rest),
                   sense == Sense::positive, id, monitor);
}

Simplex::Outcome Simplex::add_bound(Col col, Side side, Rational limit, bool strict, RowId id,
                                    Monitor& monitor) {
  CLPQ_ASSERT(!tableau_[col].is_ground());
  const auto inward_of = [&](const Bound& other) {
    return inward(side) * compare_products(limit.numerator(), other.limit.denominator(),
                                           other.limit.numerator(), limit.denominator());
  };
  if (const Bound& old = bound(col, side); old.present) {
    const int gain = inward_of(old);
    if (gain < 0 || (gain == 0 && (old.strict || !strict))) return Outcome::entailed;
  }
  const Bound& far = bound(col, opposite(side));
  const int overlap = far.present ? inward_of(far) : -1;
  if (overlap > 0) return fail({far.row, id});

  const RowId far_row = far.row;
  Bound& own = bounds_.edit(index(col)).sides[static_cast<std::size_t>(side)];
  own = {std::move(limit), id, true, strict};
  if (overlap == 0) {
    equalities_.emplace_back(far_row, Equality::Kind::implied);
    equalities_.emplace_back(id, Equality::Kind::closing);
    return add_equation(tableau_.express(equation(col, own.limit), monitor), monitor);
  }
  if (sign_of_room(col, side) >= 0) return Outcome::added;
  if (!tableau_[col].basic && tableau_.column(col).size() == 0) {
    tableau_.place(col, innermost(col, side));
  } else {
    note_violation(col);
  }
  return Outcome::added;
}

std::optional<Sense> Simplex::present_sense(Col carrier, RowId id, Sense sense) const {
  const Tableau::Definition& row = tableau_[carrier];
  if (sense == Sense::nonzero) return row.is_ground() ? std::nullopt : std::optional(sense);
  for (const Bound& own : bounds_[index(carrier)].sides) {
    if (own.row != id) continue;
    if (!row.is_ground()) return sense;
    if (row.value.real_part() == own.limit) return Sense::zero;
  }
  return std::nullopt;
}

// Chooses the variable that an equation makes basic: the one that disturbs the fewest rows and
// bounds. A tie goes to the latest, which in a recursive program is the one that the equation
// introduces.
Col Simplex::choose_basic(const Entries& entries) const {
  Col best = entries[0].col;
  std::size_t least = SIZE_MAX;
  for (const auto& [coefficient, col] : entries) {
    const std::size_t cost = 2 * tableau_.column(col).size() + (is_bounded(col) ? 1 : 0);
    if (cost <= least) best = col;
    least = std::min(least, cost);
  }
  return best;
}

Simplex::Outcome Simplex::add_equation(Tableau::Definition&& form, Monitor& monitor) {
  const Col basic = choose_basic(form.entries);
  save_rows();
  tableau_.impose(std::move(form), basic, monitor);
  if (is_idle(basic)) note_idle(basic);
  return review_equality() ? Outcome::added : Outcome::inconsistent;
}

// Looks at the variables that an equality has changed, and notes those that left their bounds.
bool Simplex::review_equality() {
  rewritten_.append(tableau_.changed());
  for (const Col col : tableau_.changed()) {
    if (!tableau_[col].is_ground()) {
      if (violated_side(col)) unchecked_.push_back(col);
    } else if (const auto row = row_against_ground_value(col)) {
      fail({*row});
      return false;
    }
  }
  tableau_.clear_changed();
  return true;
}

std::optional<RowId> Simplex::row_against_ground_value(Col col) const {
  const Value& value = tableau_[col].value;
  for (const Side side : {Side::lower, Side::upper}) {
    const auto& [limit, row, present, strict] = bound(col, side);
    if (!present) continue;
    const int inside = inward(side) * compare_products(value.real, limit.denominator(),
                                                       limit.numerator(), value.denominator);
    if (!holds(inside, strict ? Sense::positive : Sense::nonnegative)) return row;
  }
  const Bounds& own = bounds_[index(col)];
  return own.nonzero && value.real.is_zero() ? std::optional(own.disequation) : std::nullopt;
}

// Returns the value nearest to the bound that the point may take, which is its margin inside.
Value Simplex::innermost(Col col, Side side) const {
  const Rational& limit = bound(col, side).limit;
  return {limit.numerator(), inward(side) * margin(col) * limit.denominator(), limit.denominator()};
}

// How far the variable is inside innermost(); negative when it is beyond.
Value Simplex::room(Col col, Side side) const {
  return reach(col, side, tableau_[col].value.denominator);
}

// Returns how far a variable with this coefficient in the row of `basic` can move before `basic`
// reaches innermost().
Value Simplex::reach(Col basic, Side side, const Integer& coefficient) const {
  const Value& value = tableau_[basic].value;
  const Rational& limit = bound(basic, side).limit;
  Value result{value.real, value.delta, coefficient};
  if (result.denominator.sign() < 0) negate(result.denominator);
  if (side == Side::upper) result = -std::move(result);
  add_product(result.delta, -margin(basic), value.denominator);
  if (limit.is_zero()) return result;
  if (!limit.is_integer()) {
    result.real *= limit.denominator();
    result.delta *= limit.denominator();
    result.denominator *= limit.denominator();
  }
  add_product(result.real, side == Side::lower ? -limit.numerator() : limit.numerator(),
              value.denominator);
  return result;
}

void Simplex::check() const {
  tableau_.check();
  bounds_.check();
  ensure(bounds_.size() == tableau_.size(), "each variable has an entry for its bounds");
  for (std::size_t i = 0; i < tableau_.size(); ++i) {
    const Col col = col_at(i);
    ensure(tableau_[col].is_ground() ? !row_against_ground_value(col) : !violated_side(col),
           "a settled point is within its bounds");
  }
}

void Simplex::print(std::ostream& out) const {
  for (std::size_t i = 0; i < tableau_.size(); ++i) {
    const auto& [entries, value, basic] = tableau_[col_at(i)];
    out << 'v' << i << " = (" << value.real << " + " << value.delta << 'd';
    for (const auto& [coefficient, col] : entries)
      out << " + " << coefficient << " dv" << index(col);
    out << ")/" << value.denominator << (basic ? ", basic" : "");
    for (const Side side : {Side::lower, Side::upper}) {
      const auto& [limit, row, present, strict] = bound(col_at(i), side);
      if (present) out << (side == Side::lower ? ", >" : ", <") << (strict ? " " : "= ") << limit;
    }
    if (bounds_[i].nonzero) out << ", not 0";
    if (bounds_[i].owner != none) out << ", column " << index(bounds_[i].owner);
    out << '\n';
  }
}

}  // namespace clpq::detail
