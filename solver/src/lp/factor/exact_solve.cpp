// Singleton rows and columns are solved by substitution. What is left, the kernel, is solved by
// p-adic lifting (Dixon, 1982): one factorisation modulo a prime gives the solution's digits in
// that base, one solve for each, and the fractions are reconstructed from the digits. No
// intermediate number is much longer than the result.

#include "exact_solve.hpp"

#include <algorithm>

#include "../../number/fmpz.hpp"
#include "../../number/rational_sum.hpp"

#include <flint/fmpq.h>

namespace clpq::detail {
namespace {

using IntegerLine = std::span<const IntegerMatrix::Element>;

// Fractions over one denominator.
struct CommonFractions {
  std::vector<Integer> numerators;
  Integer denominator = 1;
};

// Finds the short fractions that have these residues, if there are any. Most share the denominator
// of the ones before them, which a product shows without Euclid's algorithm.
std::optional<CommonFractions> reconstruct(std::span<const Integer> residues,
                                           const Integer& modulus, Monitor& monitor) {
  constexpr std::size_t safety_bits = 16;  // They make a false fraction rare; the caller verifies.
  const std::size_t short_bits = modulus.bits() / 2 - safety_bits / 2;
  CommonFractions result;
  result.numerators.reserve(residues.size());
  for (const Integer& residue : residues) {
    count_operations(monitor, 3 * cost_of_product(residue, result.denominator));
    Integer scaled = residue * result.denominator;
    fmpz_smod(out(scaled), in(scaled), in(modulus));
    if (scaled.bits() > short_bits) {
      if (scaled.sign() < 0) scaled += modulus;
      count_operations(monitor, cost_of_gcd(scaled, modulus));
      Integer numerator;
      Integer factor;
      if (_fmpq_reconstruct_fmpz(out(numerator), out(factor), in(scaled), in(modulus)) == 0)
        return std::nullopt;
      result.denominator *= factor;
      if (std::max(numerator.bits(), result.denominator.bits()) > short_bits) return std::nullopt;
      for (Integer& earlier : result.numerators) earlier *= factor;
      scaled = std::move(numerator);
    }
    result.numerators.push_back(std::move(scaled));
  }
  return result;
}

// residual -= line * digits
void subtract_products(Integer& residual, IntegerLine line, std::span<const std::uint64_t> digits) {
  constexpr std::uint64_t short_limit = std::uint64_t{1} << 32;  // 2^32 such products fit 128 bits.
  Int128 sum = 0;
  for (const auto& [value, column] : line) {
    if (!Word::is_big(value) && magnitude(Word::of(value)) < short_limit) {
      sum += Int128{Word::of(value)} * digits[column];
    } else {
      fmpz_submul_ui(out(residual), in(value), digits[column]);
    }
  }
  residual -= from_int128(sum);
}

std::optional<CommonFractions> solve_by_lifting(const IntegerMatrix& rows, std::uint32_t unknowns,
                                                const std::vector<Integer>& right,
                                                const PrimeField& field, Monitor& monitor) {
  count(monitor, &Counters::liftings);
  SparseLu<PrimeField> lu = factor_modulo(rows, unknowns, field, monitor);
  const auto is_solution = [&](const CommonFractions& x) {
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
      Integer sum;
      count_operations(monitor, rows[row].size() * cost_of_product(x.denominator, 1));
      for (const auto& [value, column] : rows[row]) add_product(sum, value, x.numerators[column]);
      if (sum != right[row] * x.denominator) return false;
    }
    return true;
  };
  const Integer prime = field.prime();
  std::vector<Integer> residuals = right;
  std::vector<Integer> sums(unknowns);
  std::vector<std::uint64_t> digits(unknowns);
  SparseVector<std::uint64_t> vector;
  vector.reset(std::max(rows.size(), unknowns));
  Integer modulus = 1;
  Integer remainder;
  for (std::size_t count = 1, next_try = 1;; ++count) {
    for (std::uint32_t row = 0; row < rows.size(); ++row) vector.at(row) = field.of(residuals[row]);
    count_operations(monitor, lu.solve(vector) + unknowns * cost_of_product(modulus, 1));
    std::ranges::fill(digits, 0);
    vector.drain([&](std::uint32_t column, std::uint64_t digit) {
      digits[column] = field.residue(digit);
      fmpz_addmul_ui(out(sums[column]), in(modulus), digits[column]);
    });
    modulus *= prime;
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
      Integer& residual = residuals[row];
      count_operations(monitor, 16 + rows[row].size() * cost_of_product(residual, 1) / 2);
      subtract_products(residual, rows[row], digits);
      fmpz_tdiv_qr(out(residual), out(remainder), in(residual), in(prime));
      if (!remainder.is_zero()) return std::nullopt;  // Only a row that is not pivotal can fail.
    }
    if (count < next_try) continue;
    next_try += 1 + count / 4;  // So at most a quarter of the digits are needless.
    if (auto x = reconstruct(sums, modulus, monitor); x && is_solution(*x)) return x;
    if (modulus.bits() / 4 > monitor.limits().number_bits)
      throw LimitExceeded(Limit::number_bits, monitor.limits().number_bits);
  }
}

class ExactSolver {
 public:
  ExactSolver(const IntegerMatrix& rows, std::uint32_t unknowns, std::span<const Rational> right,
              Monitor& monitor)
      : rows_(rows),
        right_(right),
        monitor_(monitor),
        x_(unknowns),
        row_counts_(rows.size()),
        column_counts_(unknowns) {
    count_operations(monitor, 200 + 8 * unknowns + 8 * rows.elements());
    columns_.transpose(rows, unknowns);
    for (std::uint32_t i = 0; i < rows.size(); ++i)
      row_counts_[i] = static_cast<std::uint32_t>(rows[i].size());
    for (std::uint32_t j = 0; j < unknowns; ++j)
      column_counts_[j] = static_cast<std::uint32_t>(columns_[j].size());
  }

  std::optional<std::vector<Rational>> solve(const PrimeField& field) && {
    for (const auto& [row, column] : peel(rows_, row_counts_, columns_, column_counts_))
      substitute(row, column);
    for (std::uint32_t row = 0; row < rows_.size(); ++row) {
      if (row_counts_[row] == 0 && residual(row).sign() != 0) return std::nullopt;
    }
    const auto last = peel(columns_, column_counts_, rows_, row_counts_);
    if (!solve_kernel(field)) return std::nullopt;
    for (std::size_t i = last.size(); i-- > 0;) substitute(last[i].second, last[i].first);
    return std::move(x_);
  }

 private:
  using Counts = std::vector<std::uint32_t>;
  static constexpr std::uint32_t gone = UINT32_MAX;  // The count of a line that was peeled.

  // Removes each line that has one element left, together with the line that crosses it there, and
  // returns those pairs in order.
  static std::vector<std::pair<std::uint32_t, std::uint32_t>> peel(const IntegerMatrix& lines,
                                                                   Counts& counts,
                                                                   const IntegerMatrix& crossing,
                                                                   Counts& crossing_counts) {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
    std::vector<std::uint32_t> singletons;
    for (std::uint32_t line = 0; line < lines.size(); ++line) {
      if (counts[line] == 1) singletons.push_back(line);
    }
    const auto is_left = [&](const auto& element) {
      return crossing_counts[element.index] != gone;
    };
    for (std::size_t next = 0; next < singletons.size(); ++next) {
      const std::uint32_t line = singletons[next];
      if (counts[line] != 1) continue;
      const std::uint32_t across = std::ranges::find_if(lines[line], is_left)->index;
      counts[line] = crossing_counts[across] = gone;
      pairs.emplace_back(line, across);
      for (const auto& [value, other] : crossing[across]) {
        if (counts[other] == gone) continue;
        if (--counts[other] == 1) singletons.push_back(other);
      }
    }
    return pairs;
  }

  // The row's form minus its right side. Unknowns that are not solved yet count as zero.
  [[nodiscard]] RationalSum residual(std::uint32_t row) const {
    RationalSum sum(-right_[row]);
    for (const auto& [value, column] : rows_[row]) sum.add(value, x_[column]);
    count_operations(monitor_, sum.operations());
    return sum;
  }
  void substitute(std::uint32_t row, std::uint32_t column) {
    x_[column] = residual(row).divided_by(
        -std::ranges::find(rows_[row], column, &IntegerMatrix::Element::index)->value);
    check_number(monitor_, x_[column]);
  }

  bool solve_kernel(const PrimeField& field) {
    const auto is_in_kernel = [](std::uint32_t count) { return count != gone && count != 0; };
    std::vector<std::uint32_t> origins;
    std::vector<std::uint32_t> local(x_.size(), gone);
    IntegerMatrix kernel;
    std::vector<Rational> rests;
    Integer scale = 1;
    for (std::uint32_t row = 0; row < rows_.size(); ++row) {
      if (!is_in_kernel(row_counts_[row])) continue;
      for (const auto& [value, column] : rows_[row]) {
        if (!is_in_kernel(column_counts_[column])) continue;
        if (local[column] == gone) {
          local[column] = static_cast<std::uint32_t>(origins.size());
          origins.push_back(column);
        }
        kernel.add(local[column], value);
      }
      kernel.end_line();
      scale = lcm(scale, rests.emplace_back(residual(row).total()).denominator());
    }
    if (std::ranges::all_of(rests, &Rational::is_zero)) return true;
    std::vector<Integer> right;
    right.reserve(rests.size());
    for (const Rational& rest : rests)
      right.push_back(-rest.numerator() * exact_quotient(scale, rest.denominator()));
    auto solution = solve_by_lifting(kernel, static_cast<std::uint32_t>(origins.size()), right,
                                     field, monitor_);
    if (!solution) return false;
    scale *= solution->denominator;
    for (std::size_t i = 0; i < origins.size(); ++i) {
      count_operations(monitor_, cost_of_gcd(solution->numerators[i], scale));
      check_number(monitor_, x_[origins[i]] = {std::move(solution->numerators[i]), scale});
    }
    return true;
  }

  const IntegerMatrix& rows_;
  IntegerMatrix columns_;
  std::span<const Rational> right_;
  Monitor& monitor_;
  std::vector<Rational> x_;
  Counts row_counts_;
  Counts column_counts_;
};

// Whether each of the `lines` that is not pivotal is a rational combination of those that are.
template <class IsPivotal>
bool pivotal_lines_span_all(const IntegerMatrix& lines, std::uint32_t length, IsPivotal is_pivotal,
                            const PrimeField& field, Monitor& monitor) {
  IntegerMatrix pivotal;
  for (std::uint32_t line = 0; line < lines.size(); ++line) {
    if (!is_pivotal(line)) continue;
    for (const auto& [value, index] : lines[line]) pivotal.add(index, value);
    pivotal.end_line();
  }
  IntegerMatrix equations;
  equations.transpose(pivotal, length);
  for (std::uint32_t line = 0; line < lines.size(); ++line) {
    if (is_pivotal(line) || lines[line].empty()) continue;
    std::vector<Rational> right(length);
    for (const auto& [value, index] : lines[line]) right[index] = value;
    if (!solve_exactly(equations, pivotal.size(), right, field, monitor)) return false;
  }
  return true;
}

}  // namespace

std::optional<std::vector<Rational>> solve_exactly(const IntegerMatrix& rows,
                                                   std::uint32_t unknowns,
                                                   std::span<const Rational> right,
                                                   const PrimeField& field, Monitor& monitor) {
  if (std::ranges::all_of(right, &Rational::is_zero)) return std::vector<Rational>(unknowns);
  return ExactSolver(rows, unknowns, right, monitor).solve(field);
}

SparseLu<PrimeField> factor_modulo(const IntegerMatrix& rows, std::uint32_t columns,
                                   const PrimeField& field, Monitor& monitor) {
  SparseMatrix<std::uint64_t> by_row;
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    for (const auto& [value, column] : rows[row]) by_row.add(column, field.of(value));
    by_row.end_line();
  }
  SparseMatrix<std::uint64_t> by_column;
  by_column.transpose(by_row, columns);
  count_operations(monitor, 200 + 4 * rows.elements());
  SparseLu<PrimeField> lu(field);
  lu.factor(by_column, rows.size(), monitor);
  return lu;
}

// The rank modulo the prime is a lower bound. It is the rank if the other rows depend on the
// pivotal ones, or the other columns do; this tests whichever are fewer.
std::optional<std::uint32_t> exact_rank(const IntegerMatrix& rows, std::uint32_t columns,
                                        const PrimeField& field, Monitor& monitor) {
  const SparseLu<PrimeField> lu = factor_modulo(rows, columns, field, monitor);
  IntegerMatrix transposed;
  transposed.transpose(rows, columns);
  const auto nonempty = [](const IntegerMatrix& lines) {
    std::uint32_t count = 0;
    for (std::uint32_t line = 0; line < lines.size(); ++line)
      count += lines[line].empty() ? 0U : 1U;
    return count;
  };
  const bool is_exact =
      nonempty(rows) <= nonempty(transposed)
          ? pivotal_lines_span_all(
                rows, columns, [&](std::uint32_t i) { return lu.is_pivotal_row(i); }, field,
                monitor)
          : pivotal_lines_span_all(
                transposed, rows.size(), [&](std::uint32_t j) { return lu.is_pivotal_column(j); },
                field, monitor);
  return is_exact ? std::optional(lu.rank()) : std::nullopt;
}

}  // namespace clpq::detail
