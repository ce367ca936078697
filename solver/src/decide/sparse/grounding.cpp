// The direction is a random vector of the equations' null space, modulo a prime. A form that is not
// zero on it is certainly not constant. A form that is zero on it almost certainly is, and only
// such a form gets an exact proof. If the proof fails, the prime or the direction was unlucky, and
// the work is done again with others.

#include "grounding.hpp"

#include <algorithm>

#include "../../policy/policy.hpp"

namespace clpq::detail {
namespace {

using Residue = PrimeField::Number;
using Role = Witness::Role;

struct Unlucky {};

class Grounder {
 public:
  Grounder(Witness& witness, Neighbourhood& near, Cols& grounded, Monitor& monitor)
      : witness_(witness), near_(near), grounded_(grounded), monitor_(monitor) {}

  std::optional<std::vector<RowId>> run() {
    std::vector<RowId> equations = witness_.take_new_equations();
    // Values go first: they shorten the other equations, or make them needless.
    std::ranges::stable_partition(equations,
                                  [&](RowId row) { return witness_.free_count(row) == 1; });
    for (const RowId row : equations) absorb(row);
    for (const RowId row : witness_.take_doubtful()) {
      const Entries& entries = witness_.row(row).entries;
      if (!witness_.activity(row).is_zero() || witness_.slope(entries) != 0) continue;
      std::vector<RowId> conflict = prove_constant(entries);
      conflict.push_back(row);
      return conflict;
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] const PrimeField& field() const noexcept { return witness_.field(); }

  void absorb(RowId row) {
    monitor_.step();
    const Entries& entries = witness_.row(row).entries;
    const Residue slope = witness_.slope(entries);
    if (slope == 0) {
      prove_constant(entries);
      return witness_.set_role(row, Role::absent);
    }
    std::vector<Col> stilled = turn_direction(row, field().difference(0, slope));
    witness_.set_role(row, Role::equation);
    if (stilled.empty()) return;
    singletons_.assign(1, row);
    for (const Col col : stilled) note_singletons_on(col);
    ground_singletons();
    std::erase_if(stilled, [&](Col col) { return witness_.is_ground(col); });
    if (stilled.empty()) return;
    const Witness::SharedProof proof = witness_.make_proof(prove_ground(stilled));
    for (const Col col : stilled) ground(col, proof);
    singletons_.clear();
  }

  // Changes the direction so that the slope of `row` grows by `change`, and that of each old
  // equation stays zero. Returns the variables at which the direction has become zero.
  std::vector<Col> turn_direction(RowId row, Residue change) {
    std::vector<Col> stilled;
    const auto turn = [&](Col col, Residue by) {
      witness_.turn(col, by);
      if (witness_.direction(col) == 0) stilled.push_back(col);
    };
    for (const auto& [coefficient, col] : witness_.row(row).entries) {
      if (witness_.is_ground(col) || witness_.equations_on(col) != 0 ||
          field().of(coefficient) == 0)
        continue;
      turn(col, field().product(change, field().inverse(field().of(coefficient))));
      return stilled;
    }
    near_.start(Neighbourhood::Through::old_equations);
    near_.add(row);
    SparseVector<Residue> steps;
    for (near_.widen(witness_, policy_of(monitor_).first_equation_neighbourhood, monitor_);;
         near_.widen_further(witness_, monitor_)) {
      const IntegerMatrix& matrix = near_.matrix();
      steps.reset(std::max(matrix.size(), near_.cols().size()));
      steps.at(0) = change;
      factor_modulo(matrix, near_.cols().size(), field(), monitor_).solve(steps);
      bool is_solution = true;
      for (std::uint32_t i = 0; i < matrix.size() && is_solution; ++i) {
        Residue sum = 0;
        for (const auto& [value, column] : matrix[i])
          sum = field().sum(sum, field().product(field().of(value), steps[column]));
        is_solution = sum == (i == 0 ? change : 0);
      }
      if (is_solution) break;
      ensure(!near_.is_complete(), "an independent equation has a solution");
    }
    steps.for_each([&](std::uint32_t column, Residue step) { turn(near_.cols()[column], step); });
    return stilled;
  }

  void note_singletons_on(Col col) {
    for (const Witness::Use use : witness_.uses(col)) {
      if (witness_.role(use.row) == Role::equation && witness_.free_count(use.row) == 1)
        singletons_.push_back(use.row);
    }
  }
  void ground(Col col, Witness::SharedProof proof) {
    monitor_.step();
    witness_.ground(col, std::move(proof));
    grounded_.push_back(col);
    note_singletons_on(col);
  }
  // An equation with one free variable is the whole proof that this variable is ground.
  void ground_singletons() {
    while (!singletons_.empty()) {
      const RowId row = singletons_.back();
      singletons_.pop_back();
      if (witness_.free_count(row) != 1) continue;
      const Col col = std::ranges::find_if(witness_.row(row).entries, [&](const Entry& entry) {
                        return !witness_.is_ground(entry.col);
                      })->col;
      ground(col, witness_.make_proof({row}));
    }
  }

  // Finds independent old equations of which `form` is a combination modulo the prime. Returns them
  // as rows of near_.
  std::vector<std::uint32_t> find_support(const Entries& form) {
    near_.start(Neighbourhood::Through::old_equations);
    for (const Entry& entry : form) near_.add(witness_, entry.col);
    for (near_.widen(witness_, policy_of(monitor_).first_equation_neighbourhood * form.size(),
                     monitor_);
         ; near_.widen_further(witness_, monitor_)) {
      if (auto support = support_inside(form)) return std::move(*support);
      if (near_.is_complete()) throw Unlucky();
    }
  }
  std::optional<std::vector<std::uint32_t>> support_inside(const Entries& form) {
    IntegerMatrix uncut;
    for (std::uint32_t row = 0; row < near_.rows().size(); ++row) {
      if (!near_.is_cut(witness_, row)) {
        for (const auto& [value, column] : near_.matrix()[row]) uncut.add(column, value);
      }
      uncut.end_line();
    }
    std::vector<Residue> rest(near_.cols().size());
    SparseVector<Residue> multipliers;
    multipliers.reset(std::max(uncut.size(), near_.cols().size()));
    for (const auto& [coefficient, col] : form) {
      if (witness_.is_ground(col)) continue;
      const std::uint32_t column = near_.cols().number_of(col);
      rest[column] = multipliers.at(column) = field().of(coefficient);
    }
    factor_modulo(uncut, near_.cols().size(), field(), monitor_).solve_transposed(multipliers);
    std::vector<std::uint32_t> support;
    multipliers.for_each([&](std::uint32_t row, Residue multiplier) {
      support.push_back(row);
      for (const auto& [value, column] : uncut[row])
        rest[column] =
            field().difference(rest[column], field().product(multiplier, field().of(value)));
    });
    return std::ranges::all_of(rest, PrimeField::is_zero) ? std::optional(std::move(support))
                                                          : std::nullopt;
  }

  // Copies rows of near_, without the columns before `first_column`, and returns their ids.
  std::vector<RowId> copy_rows(std::span<const std::uint32_t> rows, std::uint32_t first_column,
                               IntegerMatrix& copy) const {
    std::vector<RowId> ids;
    for (const std::uint32_t row : rows) {
      ids.push_back(near_.rows()[row]);
      for (const auto& [value, column] : near_.matrix()[row]) {
        if (column >= first_column) copy.add(column, value);
      }
      copy.end_line();
    }
    return ids;
  }

  // Returns equations that make `form` constant: adding it to them does not raise their rank.
  std::vector<RowId> prove_constant(const Entries& form) {
    if (std::ranges::all_of(form,
                            [&](const Entry& entry) { return witness_.is_ground(entry.col); }))
      return {};
    IntegerMatrix matrix;
    std::vector<RowId> proof = copy_rows(find_support(form), 0, matrix);
    for (const auto& [coefficient, col] : form) {
      if (!witness_.is_ground(col)) matrix.add(near_.cols().number_of(col), coefficient);
    }
    matrix.end_line();
    if (exact_rank(matrix, near_.cols().size(), field(), monitor_) != proof.size()) throw Unlucky();
    return proof;
  }

  // Returns equations that ground all of `cols`: dropping those columns lowers their rank by one
  // for each. The equations that give a random sum of the variables also give each one.
  std::vector<RowId> prove_ground(std::span<const Col> cols) {
    Entries sum;
    for (const Col col : cols) sum.emplace_back(witness_.random_residue(col, 1), col);
    IntegerMatrix matrix;
    std::vector<RowId> proof =
        copy_rows(find_support(sum), static_cast<std::uint32_t>(cols.size()), matrix);
    const auto rank = exact_rank(matrix, near_.cols().size(), field(), monitor_);
    if (!rank || *rank + cols.size() != proof.size()) throw Unlucky();
    return proof;
  }

  Witness& witness_;
  Neighbourhood& near_;
  Cols& grounded_;
  Monitor& monitor_;
  std::vector<RowId> singletons_;
};

}  // namespace

std::optional<std::vector<RowId>> absorb_equations(Witness& witness, Neighbourhood& near,
                                                   Cols& grounded, Monitor& monitor) {
  while (true) {
    try {
      return Grounder(witness, near, grounded, monitor).run();
    } catch (const Unlucky&) {
      choose(monitor, &Counters::unlucky_primes, "an exact proof refuted what the prime suggested");
      witness.change_prime();
    }
  }
}

}  // namespace clpq::detail
