#pragma once

#include <unordered_map>

#include "../../support/max_heap.hpp"
#include "rational_form.hpp"
#include "simplex.hpp"

namespace clpq::detail {

/// Stands between a solver's variables and those of a Simplex, and keeps out of the simplex the
/// equations that only give a name to an expression (Jaffar, Michaylov, Stuckey and Yap, 1992).
///
/// An equation with a variable that is new here defines that variable. The definition is dormant:
/// it has no row in the tableau, so no pivot rewrites it. After b = a + x and c = b + y, the
/// simplex has only a, x and y. A later row that mentions a short definition gets its right side
/// instead. One that mentions a long definition wakes it, which makes it a basic variable of the
/// simplex.
///
/// Each dormant definition watches a variable that proves it is not ground. That is one of these:
///
/// - Its only variable that is not ground. The definition is ground exactly when that one is.
/// - A free parameter: a variable that is not defined, that no other equality depends on, and that
///   the definition depends on. Such a variable can move alone, and it moves the definition.
///
/// A definition that finds neither wakes.
class Definitions {
 public:
  [[nodiscard]] bool is_dormant(Col col) const noexcept {
    return cols_.contains(col) && node(col).is_dormant();
  }
  /// Whether `col` was in any row so far.
  [[nodiscard]] bool knows(Col col) const noexcept { return cols_.contains(col); }
  /// The variable of the simplex that stands for `col`, or Simplex::none.
  [[nodiscard]] Col variable(Col col) const noexcept {
    return knows(col) ? node(col).variable : Simplex::none;
  }
  /// The value at the point of the simplex.
  [[nodiscard]] Rational value(Col col, const Simplex& simplex) const;
  /// The values of all variables, in one pass.
  [[nodiscard]] std::unordered_map<Col, Rational> point(const Simplex& simplex) const;

  /// Returns the variable that the equation can define, if it has one.
  [[nodiscard]] std::optional<Col> definable(const Row& equation,
                                             const Numbering<Col>& observed) const noexcept;
  void define(Col col, const Row& equation, Simplex& simplex, const Attempt& attempt);
  /// Returns the row over the variables of the simplex, with its form multiplied by `scale`, which
  /// this sets. The result is valid until the next call.
  const Row& translate(const Row& row, Integer& scale, Simplex& simplex, Monitor& monitor);
  /// Makes a dormant variable one of the simplex.
  void wake(Col col, Simplex& simplex, Monitor& monitor);

  /// Learns that a row which is no definition holds with equality.
  void note_equality(const Row& row);
  /// Learns that a variable of the simplex has become ground, and returns whether that is news.
  bool note_ground(Col col);
  /// Grounds, wakes or watches each definition that is new or has lost its proof.
  [[nodiscard]] Decision review(Simplex& simplex, const Attempt& attempt);

  // Backtracking, as for Trailed

  struct Point {
    TrailPoint nodes;
    std::uint32_t definitions = 0;
    std::uint32_t values = 0;
  };
  Point checkpoint() noexcept {
    return {nodes_.checkpoint(), static_cast<std::uint32_t>(definitions_.size()),
            static_cast<std::uint32_t>(values_.size())};
  }
  void set_floor(const Point& floor) noexcept { nodes_.set_floor(floor.nodes); }
  void undo(const Point& target) noexcept;

  void check(const Simplex& simplex) const;
  void print(std::ostream& out) const;

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  // divisor * col = constant + its entries, which mention only older variables.
  struct Definition {
    Integer constant;
    Integer divisor;  // Positive.
    Col col;
    std::uint32_t end;  // Of its entries in entries_.
  };
  // Definitions are named by their positions, which are their ages.
  struct Node {
    Col variable = Simplex::none;
    std::uint32_t definition = none;
    std::uint32_t value = none;      // Its position in values_, if it was ground while dormant.
    std::uint32_t first_use = none;  // The oldest definition that mentions it.
    // The first definitions of two lists, which wait until this variable is ground, and until it
    // is tied. Each definition is in one list, and names the next.
    std::uint32_t until_ground = none;
    std::uint32_t until_tied = none;
    std::uint32_t next_watcher = none;
    bool is_tied = false;  // An equality that is no definition depends on it.
    bool is_ground = false;

    [[nodiscard]] bool is_dormant() const noexcept {
      return definition != none && variable == Simplex::none && !is_ground;
    }
  };

  [[nodiscard]] const Node& node(Col col) const noexcept { return nodes_[cols_.number_of(col)]; }
  Node& edit(Col col) { return nodes_.edit(cols_.number_of(col)); }
  [[nodiscard]] std::span<const Entry> entries(std::uint32_t definition) const noexcept {
    const std::uint32_t start = definition == 0 ? 0 : definitions_[definition - 1].end;
    return {entries_.data() + start, entries_.data() + definitions_[definition].end};
  }
  [[nodiscard]] std::uint32_t next_watcher(std::uint32_t definition) const noexcept {
    return node(definitions_[definition].col).next_watcher;
  }
  Node& add_node(Col col);
  Col variable_for(Col col, Simplex& simplex, Monitor& monitor);
  bool substitute_short(const Row& row, Row& result, Integer& scale, Monitor& monitor) const;
  const Row& shortened(const Row& row, Integer& scale, Monitor& monitor);
  void expand(Col col, RationalForm& form, Rational& constant, Monitor* monitor) const;
  void ground(Col col, Rational value, const Attempt& attempt);
  void evaluate(std::uint32_t definition, const Simplex& simplex, const Attempt& attempt);
  void examine(std::uint32_t definition, Simplex& simplex, const Attempt& attempt);

  Numbering<Col> cols_;
  Trailed<Node> nodes_;
  SmallVector<Definition, 16> definitions_;
  SmallVector<Entry, 32> entries_;
  SmallVector<Rational, 16> values_;

  MaxHeap<std::uint32_t> due_;  // The complements of the definitions that review must examine.
  SmallVector<std::uint32_t, 32> determined_;  // Those whose variables have all become ground.
  std::array<Row, 2> shortened_;
  Row translated_;
  RationalForm form_;
};

}  // namespace clpq::detail
