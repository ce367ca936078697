#include "model.hpp"

#include <algorithm>
#include <map>

#include "../number/fmpz.hpp"

namespace clpq::detail {
namespace {

Integer content_of(const Entries& entries) {
  Integer content;
  for (const Entry& entry : entries) content = fast_gcd(content, entry.coefficient);
  return content;
}

// The sum of one end of each term's range.
struct Activity {
  Rational finite;
  std::size_t infinite = 0;
};

class Presolver {
 public:
  Presolver(Model& model, Monitor& monitor) : model_(model), monitor_(monitor) {}

  // Returns false if the model is found to have no whole solution.
  bool run(std::size_t passes) {
    for (Row& row : model_.rows) tidy(row);
    for (; passes > 0 && std::exchange(has_changed_, false); --passes) {
      for (Row& row : model_.rows) {
        tidy(row);
        if (!is_feasible_) return false;
        if (row.entries.empty()) continue;
        propagate(row, 1);
        if (row.sense != Sense::zero) {
          tighten(row);
          continue;
        }
        propagate(row, -1);
        if (model_.is_whole(row.entries)) use_divisibility(row);
      }
    }
    for (Row& row : model_.rows) tidy(row);
    return is_feasible_;
  }

 private:
  void require(bool holds) noexcept { is_feasible_ = is_feasible_ && holds; }

  // Rounds the row, and empties it if it is constant or a bound.
  void tidy(Row& row) {
    monitor_.step(1 + row.entries.size() / 4);
    row.entries.erase_if([&](const Entry& entry) {
      const auto& [lower, upper] = model_.ranges[index(entry.col)];
      if (!lower || lower != upper || !lower->is_integer()) return false;
      add_product(row.constant, entry.coefficient, lower->numerator());
      return true;
    });
    if (row.entries.empty()) return require(holds(row.constant.sign(), row.sense));
    if (model_.is_whole(row.entries)) {
      const Integer content = content_of(row.entries);
      const Integer constant =
          floor_div(row.constant - (row.sense == Sense::positive ? 1 : 0), content);
      require(row.sense != Sense::zero || constant * content == row.constant);
      row.constant = constant;
      for (Entry& entry : row.entries) divide_exactly(entry.coefficient, content);
    }
    if (row.sense == Sense::positive) row.sense = Sense::nonnegative;
    if (row.entries.size() > 1) return;
    const auto& [coefficient, col] = row.entries[0];
    const Rational limit(-row.constant, coefficient);
    restrict(col, coefficient.sign(), limit);
    if (row.sense == Sense::zero) restrict(col, -coefficient.sign(), limit);
    empty(row);
  }

  static void empty(Row& row) { row = {}; }

  // The end of a column's range at which `sign` times it is greatest.
  [[nodiscard]] const std::optional<Rational>& top(Col col, int sign) const noexcept {
    const Range& range = model_.ranges[index(col)];
    return sign > 0 ? range.upper : range.lower;
  }

  // Takes sign * col >= sign * limit.
  void restrict(Col col, int sign, Rational limit) {
    auto& [lower, upper] = model_.ranges[index(col)];
    if (model_.is_integer[index(col)]) limit = sign > 0 ? ceil(limit) : floor(limit);
    std::optional<Rational>& end = sign > 0 ? lower : upper;
    if (end && (limit - *end).sign() != sign) return;
    end = std::move(limit);
    count(monitor_, &Counters::presolve_bounds);
    has_changed_ = true;
    require(!lower || !upper || *lower <= *upper);
  }

  // The most that `sign` times the form can be.
  [[nodiscard]] Activity greatest(const Row& row, int sign) const {
    Activity most{sign * row.constant};
    for (const auto& [coefficient, col] : row.entries) {
      if (const auto& end = top(col, sign * coefficient.sign())) {
        most.finite += sign * coefficient * *end;
      } else {
        ++most.infinite;
      }
    }
    return most;
  }

  // A continuous column takes only a first bound, or one that fixes it. Others would lengthen the
  // numbers, and add nothing to the linear program.
  void propagate(const Row& row, int sign) {
    monitor_.step(4 * row.entries.size());
    const Activity most = greatest(row, sign);
    require(most.infinite > 0 || most.finite.sign() >= 0);
    if (most.infinite > 1) return;
    for (const auto& [coefficient, col] : row.entries) {
      const int side = sign * coefficient.sign();
      const std::optional<Rational>& end = top(col, side);
      if (most.infinite == 1 && end) continue;
      const bool is_integer = model_.is_integer[index(col)];
      const bool fixes = most.infinite == 0 && most.finite.is_zero();
      if (!is_integer && !fixes && top(col, -side)) continue;
      const Rational limit = end.value_or(0) - most.finite / (sign * coefficient);
      check_number(monitor_, limit);
      restrict(col, side,
               is_integer || fixes ? limit : Rational(side > 0 ? floor(limit) : ceil(limit)));
    }
  }

  // Coefficient tightening. On 0-1 columns, 5*x + y >= 1 holds once x is 1, whatever y is. So does
  // x + y >= 1, which has the same whole solutions and fewer fractional ones.
  void tighten(Row& row) {
    const Activity worst = greatest(row, -1);
    if (worst.infinite > 0) return;
    if (worst.finite.sign() <= 0) return empty(row);
    const Integer enough = ceil(worst.finite);
    for (auto& [coefficient, col] : row.entries) {
      if (!model_.is_integer[index(col)] || abs(coefficient) <= enough) continue;
      const Integer shrunk = coefficient.sign() * enough;
      row.constant += (coefficient - shrunk) * top(col, -coefficient.sign())->numerator();
      coefficient = shrunk;
      count(monitor_, &Counters::presolve_coefficients);
      has_changed_ = true;
    }
  }

  // If all the other coefficients of an equation share a factor, it fixes a column's remainder.
  void use_divisibility(const Row& row) {
    std::vector<Integer> after(row.entries.size() + 1);
    for (std::size_t i = row.entries.size(); i-- > 0;)
      after[i] = fast_gcd(after[i + 1], row.entries[i].coefficient);
    Integer before;
    for (std::size_t i = 0; i < row.entries.size(); ++i) {
      const auto& [coefficient, col] = row.entries[i];
      const Integer modulus =
          fast_gcd(std::exchange(before, fast_gcd(before, coefficient)), after[i + 1]);
      if (modulus.is_one()) continue;
      Integer residue;
      fmpz_invmod(out(residue), in(coefficient), in(modulus));
      residue *= -row.constant;
      const auto [lower, upper] = model_.ranges[index(col)];
      if (lower) restrict(col, 1, residue + modulus * ceil((*lower - residue) / modulus));
      if (upper) restrict(col, -1, residue + modulus * floor((*upper - residue) / modulus));
    }
  }

  Model& model_;
  Monitor& monitor_;
  bool has_changed_ = true;
  bool is_feasible_ = true;
};

// Turns each disequation on integers into a hole, and leaves out the others.
void take_disequations(Model& model) {
  std::map<std::vector<Integer>, Col> columns;
  for (Row& row : std::exchange(model.rows, {})) {
    if (row.sense != Sense::nonzero) {
      model.rows.push_back(std::move(row));
      continue;
    }
    if (!model.is_whole(row.entries)) continue;
    const Integer unit = content_of(row.entries) * row.entries[0].coefficient.sign();
    const Rational value(-row.constant, unit);
    if (!value.is_integer()) continue;
    std::vector<Integer> key;
    for (auto& [coefficient, col] : row.entries) {
      divide_exactly(coefficient, unit);
      key.insert(key.end(), {index(col), coefficient});
    }
    const bool is_bound = row.entries.size() == 1;
    const auto [place, is_new] =
        columns.try_emplace(std::move(key), is_bound ? row.entries[0].col : col_at(model.width()));
    model.holes.push_back({place->second, value.numerator()});
    if (!is_new || is_bound) continue;
    model.is_integer.push_back(true);
    row.entries.emplace_back(-1, place->second);
    model.rows.push_back({std::move(row.entries), 0, Sense::zero});
  }
}

}  // namespace

std::optional<Model> model_of(const Problem& problem, std::size_t passes, Monitor& monitor) {
  Model model{problem};
  take_disequations(model);
  model.ranges.resize(model.width());
  if (!Presolver(model, monitor).run(passes)) return std::nullopt;
  std::erase_if(model.rows, [](const Row& row) { return row.entries.empty(); });
  return model;
}

void append_bounds(Col col, const Range& range, Rows& rows) {
  if (range.lower) rows.push_back(with_sense(equation(col, *range.lower), Sense::nonnegative));
  if (range.upper)
    negate_form(rows.emplace_back(with_sense(equation(col, *range.upper), Sense::nonnegative)));
}

ExactProgram exact_program(const Model& model, std::vector<Range> ranges) {
  ExactProgram program{{}, std::vector<Integer>(model.width()), std::move(ranges)};
  for (const auto& [coefficient, col] : model.objective.entries)
    program.costs[index(col)] = coefficient;
  for (const Row& row : model.rows) {
    for (const auto& [coefficient, col] : row.entries) program.rows.add(index(col), coefficient);
    program.rows.end_line();
    Range& range = program.ranges.emplace_back(Range{-row.constant});
    if (row.sense == Sense::zero) range.upper = range.lower;
  }
  return program;
}

}  // namespace clpq::detail
