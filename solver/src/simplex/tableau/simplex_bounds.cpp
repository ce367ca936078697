// Simplex: turning constraints into bounds and equations, and comparing the point with them.

#include <algorithm>

#include "simplex.hpp"

namespace clpq::detail {

Col Simplex::add_slack(const Row& row, Monitor& monitor) {
  return add_slack(tableau_.express(row, monitor), row.sense);
}

Col Simplex::add_slack(Tableau::Definition&& form, Sense sense) {
  CLPQ_ASSERT(sense != Sense::zero && !form.entries.empty());
  form.value.denominator = 1;
  Bounds& bounds = bounds_.emplace_back();
  bounds.nonzero = sense == Sense::nonzero;
  bounds.sides[0].present = !bounds.nonzero;
  bounds.sides[0].strict = sense == Sense::positive;
  const Col slack = tableau_.add_variable(std::move(form));
  unchecked_.push_back(slack);
  return slack;
}

Simplex::Outcome Simplex::add(const Row& row, Col& carrier, Monitor& monitor) {
  const bool is_inequality = row.sense == Sense::nonnegative || row.sense == Sense::positive;
  if (is_inequality && row.entries.size() == 1 && !tableau_[row.entries[0].col].is_ground()) {
    carrier = row.entries[0].col;
    return add_bound(row.entries[0], row.constant, row.sense, monitor);
  }

  Tableau::Definition form = tableau_.express(row, monitor);
  if (form.entries.empty()) {
    return holds(form.value.sign(), row.sense) ? Outcome::entailed : Outcome::inconsistent;
  }
  if (row.sense == Sense::zero) return add_equation(std::move(form), monitor);
  if (is_inequality && form.entries.size() == 1) {
    const Entry& term = form.entries[0];
    carrier = term.col;
    Rational rest = form.value.real - term.coefficient * tableau_[carrier].value.real_part();
    return add_bound(term, std::move(rest), row.sense, monitor);
  }
  carrier = add_slack(std::move(form), row.sense);
  return Outcome::added;
}

// Adds the bound which says that term + rest has the given sense.
Simplex::Outcome Simplex::add_bound(const Entry& term, Rational rest, Sense sense,
                                    Monitor& monitor) {
  if (term.coefficient != -1) {
    rest = term.coefficient.is_one() ? -std::move(rest) : rest / -term.coefficient;
  }
  return add_bound(term.col, follow(Side::lower, term.coefficient), std::move(rest),
                   sense == Sense::positive, monitor);
}

Simplex::Outcome Simplex::add_bound(Col col, Side side, Rational limit, bool strict,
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
  if (overlap > 0) return Outcome::inconsistent;

  bounds_.edit(index(col)).sides[static_cast<std::size_t>(side)] = {limit, true, strict};
  if (overlap == 0) return add_equation(tableau_.express(equation(col, limit), monitor), monitor);
  if (tableau_[col].basic) {
    unchecked_.push_back(col);
  } else if (sign_of_room(col, side) >= 0) {
    return Outcome::added;
  } else if (tableau_.column(col).size() == 0) {
    tableau_.place(col, innermost(col, side));
  } else {
    tableau_.shift(col, side == Side::lower ? -room(col, side) : room(col, side), monitor);
    if (!review_changes()) return Outcome::inconsistent;
  }
  return Outcome::added;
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
  tableau_.impose(std::move(form), basic, monitor);
  return review_changes() ? Outcome::added : Outcome::inconsistent;
}

// Looks at the variables whose values changed. It logs those that became ground, once each since a
// ground row never changes, and notes those that left their bounds.
bool Simplex::review_changes() {
  for (const Col col : tableau_.changed()) {
    if (tableau_[col].is_ground()) {
      if (!admits_ground_value(col)) return false;
      grounded_.push_back(col);
    } else if (violated_side(col)) {
      unchecked_.push_back(col);
    }
  }
  tableau_.clear_changed();
  return true;
}

bool Simplex::admits_ground_value(Col col) const {
  const Value& value = tableau_[col].value;
  for (const Side side : {Side::lower, Side::upper}) {
    const auto& [limit, present, strict] = bound(col, side);
    if (!present) continue;
    const int inside = inward(side) * compare_products(value.real, limit.denominator(),
                                                       limit.numerator(), value.denominator);
    if (!holds(inside, strict ? Sense::positive : Sense::nonnegative)) return false;
  }
  return !(bounds_[index(col)].nonzero && value.real.is_zero());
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

void Simplex::set_floor(const Point& floor) noexcept {
  tableau_.set_floor(floor.tableau);
  bounds_.set_floor(floor.bounds);
}

void Simplex::undo(const Point& target) noexcept {
  tableau_.undo(target.tableau);
  bounds_.undo(target.bounds);
  unchecked_.clear();
  grounded_.truncate(target.grounded);
}

void Simplex::rewind(const Point& target) {
  tableau_.rewind(target.tableau);
  bounds_.rewind(target.bounds);
}

void Simplex::check() const {
  tableau_.check();
  bounds_.check();
  ensure(bounds_.size() == tableau_.size(), "each variable has an entry for its bounds");
  for (std::size_t i = 0; i < tableau_.size(); ++i) {
    const Col col = col_at(i);
    ensure(tableau_[col].is_ground() ? admits_ground_value(col) : !violated_side(col),
           "a settled point is within its bounds");
  }
}

}  // namespace clpq::detail
