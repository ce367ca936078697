// The plain simplex of SMT solvers, in clpq's own Rational. It finds no implied equalities.
#pragma once

#include <array>
#include <clpq/rational.hpp>
#include <cstdint>
#include <set>
#include <vector>

namespace textbook {

// real + delta * d, for a positive infinitesimal d. The bound x < 3 is x <= 3 - d.
struct Value {
  clpq::Rational real;
  clpq::Rational delta;

  // *this += factor * other
  void add(const Value& other, const clpq::Rational& factor) {
    if (!other.real.is_zero()) real += other.real * factor;
    if (!other.delta.is_zero()) delta += other.delta * factor;
  }
  bool operator<(const Value& other) const {
    return real < other.real || (real == other.real && delta < other.delta);
  }
};

using Index = std::uint32_t;

struct Entry {
  Index variable;
  clpq::Rational coefficient;
};

// Sorted by variable, with no zero coefficient.
using Sum = std::vector<Entry>;

enum Side : std::uint8_t { lower, upper };

// Each basic variable equals a sum of non-basic ones. The values satisfy those equations, and every
// non-basic variable is within its bounds. Undo restores only bounds, so the basis lasts.
class Simplex {
 public:
  explicit Simplex(std::size_t variables) : variables_(variables) {}

  // A new variable that equals `form` from now on.
  Index add_slack(const Sum& form);
  // False if `bound` contradicts the opposite bound. It must live until it is undone.
  bool tighten(Index index, Side side, const Value& bound);
  // Pivots until every variable is within its bounds. False if a row shows that this cannot be.
  bool check();

  std::size_t mark() const { return trail_.size(); }
  void undo(std::size_t mark);

 private:
  struct Variable {
    Value value;
    std::array<const Value*, 2> bounds{};  // by Side; null for none
    bool is_basic = false;
    Sum row;                    // if basic
    std::vector<Index> column;  // if not: the basic variables whose rows hold this one
  };
  struct OldBound {
    Index variable;
    Side side;
    const Value* bound;
  };

  const Entry* choose_entering(const Sum& row, Side violated, bool by_blands_rule) const;
  void shift(Index non_basic, const Value& amount);
  void pivot(Index leaving, Index entering, const clpq::Rational& reciprocal);
  void add_to_row(Index basic, const Sum& sum, const clpq::Rational& factor);
  void remove_from_column(Index non_basic, Index basic);

  std::vector<Variable> variables_;
  std::set<Index> suspects_;  // holds every basic variable that is out of its bounds
  std::vector<OldBound> trail_;
  Sum spare_;  // empty; its memory serves the next row that is rewritten
};

}  // namespace textbook
