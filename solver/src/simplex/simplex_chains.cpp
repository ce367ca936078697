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

// Nonbasic variables keep a whole infinitesimal part.
Value with_whole_delta(Value distance) {
  distance.delta = -floor_div(-distance.delta, distance.denominator) * distance.denominator;
  return distance;
}

}  // namespace

// The number of rows with bounds that mention `col`, or more if counting them would take long.
std::size_t Simplex::degree(Col col) const {
  const Column& column = tableau_.column(col);
  if (column.size() > 16) return column.size();
  std::size_t count = 0;
  column.for_each([&](Col row) { count += is_bounded(row) ? 1U : 0U; });
  return count;
}

// The row with bounds, other than `basic`, that mentions `col`; `basic` if there is none.
Col Simplex::other_row(Col col, Col basic) const {
  Col other = basic;
  tableau_.column(col).for_each(
      [&](Col row) { other = row != basic && is_bounded(row) ? row : other; });
  return other;
}

// A variable of the row, other than `from`, that is in exactly one other row.
std::optional<Col> Simplex::next_joint(Col basic, std::optional<Col> from) const {
  for (const auto& [coefficient, col] : tableau_[basic].entries) {
    if (col != from && degree(col) == 2) return col;
  }
  return std::nullopt;
}

// Whether that many links follow the joint `col`; or, if that will do, fewer and then a variable
// that nothing else restricts. A cycle is no chain, though only a short one is noticed.
bool Simplex::leads_on(Col basic, Col col, std::size_t links, bool or_to_free_end) const {
  const auto is_free_end = [&](const Entry& entry) {
    return degree(entry.col) == 1 && !is_bounded(entry.col);
  };
  for (SmallVector<Col, shortest_chain> passed; links > 0; --links) {
    if (passed.size() < shortest_chain) passed.push_back(basic);
    basic = other_row(col, basic);
    if (std::ranges::find(passed, basic) != passed.end()) return false;
    const auto next = next_joint(basic, col);
    if (!next) return or_to_free_end && std::ranges::any_of(tableau_[basic].entries, is_free_end);
    col = *next;
  }
  return true;
}

bool Simplex::starts_chain(Col basic, Col col) const {
  return degree(col) == 2 && leads_on(basic, col, shortest_chain, true);
}

bool Simplex::touches_long_chain(const Row& form) const {
  const auto is_link = [&](const Entry& entry) {
    bool found = false;
    if (degree(entry.col) > 2) return found;
    tableau_.column(entry.col).for_each([&](Col basic) {
      for (const Entry& other : tableau_[basic].entries) {
        found = found || (degree(other.col) == 2 && leads_on(basic, other.col, 256, false));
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
    if (col == broken_by || degree(col) > 2) continue;
    const Side toward = follow(opposite(link.side), coefficient);
    const Value step = with_whole_delta(-reach(link.col, link.side, coefficient));
    if (bound(col, toward).present && compare(room(col, toward), step) < 0) continue;
    const Col moved = col;
    tableau_.shift(moved, toward == Side::upper ? step : -step, monitor);
    tableau_.clear_changed();
    return moved;
  }
  return std::nullopt;
}

struct Simplex::Path {
  std::vector<Violation> links;
  std::vector<Col> joints;  // joints[i] is in links[i] and the next.
  std::unordered_set<Col> passed;

  // False if that closes a cycle; what came before the cycle is then dropped.
  bool extend(const Violation& link) {
    if (passed.insert(link.col).second) {
      links.push_back(link);
      return true;
    }
    const auto start = std::ranges::find(links, link.col, &Violation::col) - links.begin();
    links.erase(links.begin(), links.begin() + start);
    joints.erase(joints.begin(), joints.begin() + start);
    return false;
  }
  [[nodiscard]] std::optional<Col> last_joint() const {
    return joints.empty() ? std::nullopt : std::optional(joints.back());
  }
};

Simplex::Swept Simplex::sweep(Violation& violation, Monitor& monitor) {
  Path path;
  bool is_open = true;
  while ((is_open = path.extend(violation))) {
    const auto joint = pass_on(violation, path.last_joint(), monitor);
    if (!joint) break;
    path.joints.push_back(*joint);
    const Col next = other_row(*joint, violation.col);
    const auto side = violated_side(next);
    if (!side) return Swept::repaired;
    violation = {next, *side};
  }
  unchecked_.push_back(violation.col);
  const Swept swept = add_up(path, monitor);
  if (swept != Swept::stuck || !is_open) return swept;

  // A bound stopped the sweep. The links beyond may still close a cycle.
  for (Violation link = violation; is_open; is_open = path.extend(link)) {
    const auto joint = next_joint(link.col, path.last_joint());
    if (!joint) return Swept::stuck;
    const Side toward = follow(opposite(link.side), *find(tableau_[link.col].entries, *joint));
    link.col = other_row(*joint, link.col);
    link.side = follow(toward, *find(tableau_[link.col].entries, *joint));
    if (!bound(link.col, link.side).present) return Swept::stuck;
    path.joints.push_back(*joint);
  }
  return add_up(path, monitor);
}

// The links' rooms, so weighted that the joints cancel, must have a sum of at least zero.
Simplex::Swept Simplex::add_up(const Path& path, Monitor& monitor) {
  const std::vector<Violation>& links = path.links;
  const std::vector<Col>& joints = path.joints;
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
    check_number(monitor, weight);
    greatest += weight * room(links[i].col, links[i].side).real_part();
    for (const auto& [coefficient, col] : entries) {
      Rational& rate = slopes[col];
      rate += weight * slope(links[i], coefficient);
      if (rate.is_zero()) slopes.erase(col);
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
