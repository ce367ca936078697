#include "support/oracle.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

namespace model {
namespace {

// Decides a system without disequations by the criss-cross method with the least-index rule,
// which cannot cycle. Row i states that basic_[i] equals a combination of the nonbasic variables,
// a constant, and an infinitesimal. The unknowns are free; each constraint has a slack >= 0.
class Dictionary {
 public:
  explicit Dictionary(const System& system) : unknowns_(width(system)), nonbasic_(unknowns_) {
    std::iota(nonbasic_.begin(), nonbasic_.end(), std::size_t{0});
    for (const Row& row : system) {
      add_slack(-row.form, row.sign == Sign::negative);
      if (row.sign == Sign::zero) add_slack(row.form, false);
    }
  }

  bool feasible() {
    while (const auto row = violated_row()) {
      const auto column = helpful_column(*row);
      if (!column) return false;
      pivot(*row, *column);
    }
    return true;
  }

 private:
  void add_slack(const Form& form, bool strict) {
    basic_.push_back(unknowns_ + rows_.size());
    std::vector<mpq_class>& row = rows_.emplace_back(unknowns_);
    for (const auto& [index, value] : form.terms) row[index] = value;
    row.push_back(form.constant);
    row.emplace_back(strict ? -1 : 0);
  }

  std::optional<std::size_t> violated_row() const {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const mpq_class& constant = rows_[i][unknowns_];
      const bool negative = (constant != 0 ? constant : rows_[i].back()) < 0;
      if (negative && basic_[i] >= unknowns_ && (!best || basic_[i] < basic_[*best])) best = i;
    }
    return best;
  }

  std::optional<std::size_t> helpful_column(std::size_t row) const {
    std::optional<std::size_t> best;
    for (std::size_t j = 0; j < unknowns_; ++j) {
      const bool helps = nonbasic_[j] < unknowns_ ? rows_[row][j] != 0 : rows_[row][j] > 0;
      if (helps && (!best || nonbasic_[j] < nonbasic_[*best])) best = j;
    }
    return best;
  }

  void pivot(std::size_t row, std::size_t column) {
    std::vector<mpq_class>& solved = rows_[row];
    const mpq_class divisor = -std::exchange(solved[column], -1);
    for (mpq_class& entry : solved) entry /= divisor;
    for (std::vector<mpq_class>& other : rows_) {
      if (&other == &solved || other[column] == 0) continue;
      const mpq_class factor = std::exchange(other[column], 0);
      for (std::size_t j = 0; j < solved.size(); ++j) {
        if (solved[j] != 0) other[j] += factor * solved[j];
      }
    }
    std::swap(basic_[row], nonbasic_[column]);
  }

  std::size_t unknowns_;
  std::vector<std::size_t> nonbasic_;
  std::vector<std::size_t> basic_;
  std::vector<std::vector<mpq_class>> rows_;
};

bool feasible(const System& system) { return Dictionary(system).feasible(); }

System eliminate(System system, std::size_t hidden) {
  const auto equation = std::ranges::find_if(system, [&](const Row& row) {
    return row.sign == Sign::zero && row.form.terms.contains(hidden);
  });
  if (equation != system.end()) {
    const Form definition = equation->form;
    for (Row& row : system) {
      row.form.add(definition, -row.form.coefficient(hidden) / definition.coefficient(hidden));
    }
    return system;
  }
  System result;
  for (const Row& upper : system) {
    const mpq_class above = upper.form.coefficient(hidden);
    if (above == 0) result.push_back(upper);
    for (const Row& lower : system) {
      const mpq_class below = lower.form.coefficient(hidden);
      if (above <= 0 || below >= 0) continue;
      result.push_back({integral(above * lower.form - below * upper.form),
                        upper.sign == Sign::negative ? Sign::negative : lower.sign});
    }
  }
  return result;
}

// The projection as a union of convex pieces, two for each disequation with a hidden variable.
std::vector<System> shadow_pieces(System system, std::size_t dimension) {
  if (!BruteForce().satisfiable(system)) return {};
  const auto hole = std::ranges::find_if(system, [&](const Row& row) {
    return row.sign == Sign::nonzero && width({row}) > dimension;
  });
  if (hole == system.end()) return {project(system, dimension)};
  hole->sign = Sign::negative;
  std::vector<System> pieces = shadow_pieces(system, dimension);
  hole->form = -hole->form;
  for (System& piece : shadow_pieces(system, dimension)) pieces.push_back(std::move(piece));
  return pieces;
}

bool covered(System system, std::span<const System> pieces) {
  if (!BruteForce().satisfiable(system)) return true;
  if (pieces.empty()) return false;
  if (!BruteForce().satisfiable(system + pieces.front())) return covered(system, pieces.subspan(1));
  for (const Row& row : pieces.front()) {
    if (!covered(system + System{negation(row)}, pieces.subspan(1))) return false;
    system.push_back(row);
  }
  return true;
}

}  // namespace

bool Oracle::entails(const System& system, const Row& row) const {
  return !satisfiable(system + System{negation(row)});
}

bool Oracle::entails_all(const System& system, const System& rows) const {
  return std::ranges::all_of(rows, [&](const Row& row) { return entails(system, row); });
}

bool Oracle::equivalent(const System& left, const System& right) const {
  return entails_all(left, right) && entails_all(right, left);
}

std::optional<std::size_t> Oracle::redundant_row(const System& system) const {
  for (std::size_t i = 0; i < system.size(); ++i) {
    if (entails(without(system, i), system[i])) return i;
  }
  return std::nullopt;
}

// Finitely many hyperplanes cover a convex set only if one of them holds it, so each disequation
// can be judged alone.
bool BruteForce::satisfiable(const System& system) const {
  System convex = system;
  std::erase_if(convex, [](const Row& row) { return row.sign == Sign::nonzero; });
  return feasible(convex) && std::ranges::all_of(system, [&](const Row& row) {
           return row.sign != Sign::nonzero ||
                  feasible(convex + System{{row.form, Sign::negative}}) ||
                  feasible(convex + System{{-row.form, Sign::negative}});
         });
}

bool BruteForce::same_shadow(const System& left, const System& right, std::size_t dimension) const {
  const std::vector<System> lefts = shadow_pieces(left, dimension);
  const std::vector<System> rights = shadow_pieces(right, dimension);
  return std::ranges::all_of(lefts, [&](const System& piece) { return covered(piece, rights); }) &&
         std::ranges::all_of(rights, [&](const System& piece) { return covered(piece, lefts); });
}

System project(System system, std::size_t dimension) {
  for (std::size_t hidden = width(system); hidden-- > dimension;) {
    system = eliminate(std::move(system), hidden);
    for (std::size_t i = system.size(); i-- > 0;) {
      System others = without(system, i);
      if (BruteForce().entails(others, system[i])) system = std::move(others);
    }
  }
  return system;
}

}  // namespace model
