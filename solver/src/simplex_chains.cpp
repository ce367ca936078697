// Simplex: long chains of inequalities, such as x1 <= x2 <= ... <= xn.
//
// Pivoting along a chain makes each row longer than the last, which is quadratic. A sweep instead
// repairs one link by moving a variable, which breaks only the next link, and so on. If it gets
// stuck, the sum of the links that it passed may show a conflict or implied equalities.

#include <unordered_map>
#include <unordered_set>

#include "simplex.hpp"

namespace clpq::detail {
namespace {

constexpr unsigned shortest_chain = 8;

// The row other than `basic` that mentions `col`, of at most two; `basic` if there is none.
Col other_row(const Tableau& tableau, Col col, Col basic) {
  Col other = basic;
  tableau.column(col).for_each([&](Col row) { other = row == basic ? other : row; });
  return other;
}

// Nonbasic variables keep a whole infinitesimal part.
Value with_whole_delta(Value distance) {
  distance.delta = -floor_div(-distance.delta, distance.denominator) * distance.denominator;
  return distance;
}

}  // namespace

// A cycle is no chain. One that does not close among the first rows only costs a needless attempt.
bool Simplex::leads_on(Col basic, Col col, std::size_t links) const {
  for (SmallVector<Col, shortest_chain> passed; links > 0; --links) {
    if (passed.size() < shortest_chain) passed.push_back(basic);
    basic = other_row(tableau_, col, basic);
    if (std::ranges::find(passed, basic) != passed.end()) return false;
    const Entries& entries = tableau_[basic].entries;
    const Entry* const next = std::ranges::find_if(entries, [&](const Entry& entry) {
      return entry.col != col && tableau_.column(entry.col).size() == 2;
    });
    if (next == entries.end()) return false;
    col = next->col;
  }
  return true;
}

bool Simplex::starts_chain(Col basic, Col col) const {
  return tableau_.column(col).size() == 2 && leads_on(basic, col, shortest_chain);
}

bool Simplex::touches_long_chain(const Row& form) const {
  const auto is_link = [&](const Entry& entry) {
    bool found = false;
    if (tableau_.column(entry.col).size() > 2) return found;
    tableau_.column(entry.col).for_each([&](Col basic) {
      for (const Entry& other : tableau_[basic].entries) {
        found =
            found || (tableau_.column(other.col).size() == 2 && leads_on(basic, other.col, 256));
      }
    });
    return found;
  };
  return form.entries.size() <= 2 && std::ranges::any_of(form.entries, [&](const Entry& entry) {
           const Entries& inner = tableau_[entry.col].entries;
           return is_link(entry) || (inner.size() <= 2 && std::ranges::any_of(inner, is_link));
         });
}

// Repairs `link` by a variable in at most one other row, other than the one that broke it.
std::optional<Col> Simplex::pass_on(const Violation& link, std::optional<Col> broken_by,
                                    Monitor& monitor) {
  for (const auto& [coefficient, col] : tableau_[link.col].entries) {
    if (col == broken_by || tableau_.column(col).size() > 2) continue;
    const Side toward = follow(opposite(link.side), coefficient);
    const Value step = with_whole_delta(-reach(link.col, link.side, coefficient));
    if (bound(col, toward).present && compare(room(col, toward), step) < 0) continue;
    const Col moved = col;
    tableau_.shift(moved, toward == Side::upper ? step : -step, monitor);
    tableau_.changed().clear();
    return moved;
  }
  return std::nullopt;
}

Simplex::Swept Simplex::sweep(Violation& violation, Monitor& monitor) {
  std::vector<Violation> links;
  std::vector<Col> joints;  // joints[i] repaired links[i], and broke the next.
  std::unordered_set<Col> passed;
  for (std::optional<Col> joint; passed.insert(violation.col).second;) {
    links.push_back(violation);
    joint = pass_on(violation, joint, monitor);
    if (!joint) {
      suspects_.push_back(violation.col);
      return add_up(links, joints, monitor);
    }
    joints.push_back(*joint);
    const Col next = other_row(tableau_, *joint, violation.col);
    const auto side = violated_side(next);
    if (!side) return Swept::repaired;
    violation = {next, *side};
  }
  suspects_.push_back(violation.col);
  const auto start = std::ranges::find(links, violation.col, &Violation::col) - links.begin();
  return add_up(std::span(links).subspan(static_cast<std::size_t>(start)),
                std::span(joints).subspan(static_cast<std::size_t>(start)), monitor);
}

// The links' rooms, so weighted that the joints cancel, must have a sum of at least zero.
Simplex::Swept Simplex::add_up(std::span<const Violation> links, std::span<const Col> joints,
                               Monitor& monitor) {
  const auto slope = [&](const Violation& link, const Integer& coefficient) {
    return Rational(inward(link.side) * coefficient, tableau_[link.col].value.denominator);
  };
  std::unordered_map<Col, Rational> slopes;
  Rational greatest;
  Rational weight = 1;
  for (std::size_t i = 0; i < links.size(); ++i) {
    monitor.step();
    const Entries& entries = tableau_[links[i].col].entries;
    if (i > 0) weight = -slopes[joints[i - 1]] / slope(links[i], *find(entries, joints[i - 1]));
    if (weight.sign() <= 0) return Swept::stuck;
    monitor.check_number(weight);
    greatest += weight * room(links[i].col, links[i].side).real_part();
    for (const auto& [coefficient, col] : entries) {
      if ((slopes[col] += weight * slope(links[i], coefficient)).is_zero()) slopes.erase(col);
    }
  }
  std::vector<Violation> tight(links.begin(), links.end());
  for (const auto& [col, rate] : slopes) {
    const Side side = follow(Side::upper, rate.numerator());
    if (!bound(col, side).present) return Swept::stuck;
    greatest += abs(rate) * room(col, side).real_part();
    tight.push_back({col, side});
  }
  if (greatest.sign() != 0) return greatest.sign() > 0 ? Swept::stuck : Swept::conflict;
  for (const auto [col, side] : tight) {
    Col carrier{};
    if (add(equation(col, bound(col, side).limit), carrier, monitor) == Outcome::inconsistent) {
      return Swept::conflict;
    }
  }
  return Swept::repaired;
}

}  // namespace clpq::detail
