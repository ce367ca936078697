#include "lattice.hpp"

#include <algorithm>
#include <map>

#include "../number/fmpz.hpp"
#include "../projection/eliminator.hpp"
#include "../projection/parts.hpp"

#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>

namespace clpq::detail {
namespace {

using Vector = Substitution::Vector;

// FLINT's LLL cannot be interrupted, and takes some tens of milliseconds on this many vectors.
constexpr std::size_t most_vectors_to_reduce = 100;

Integer nearest_quotient(const Integer& a, const Integer& b) {
  return floor_div(2 * a * b.sign() + abs(b), 2 * abs(b));
}

void subtract_multiple(Vector& vector, const Integer& factor, const Vector& other,
                       Monitor& monitor) {
  monitor.step(1 + vector.size() / 8);
  const Integer minus = -factor;
  for (std::size_t i = 0; i < vector.size(); ++i) add_product(vector[i], minus, other[i]);
  check_numbers(monitor, vector);
}

Integer product_of(const Vector& a, const Vector& b) {
  Integer sum;
  for (std::size_t i = 0; i < a.size(); ++i) add_product(sum, a[i], b[i]);
  return sum;
}

std::size_t place_of(const Cols& cols, Col col) {
  return static_cast<std::size_t>(std::ranges::lower_bound(cols, col) - cols.begin());
}

// Lends the vectors to `change` as the rows of a matrix of FLINT's.
template <class Change>
void change_as_matrix(std::span<Vector> vectors, Change change) {
  open_pool();
  fmpz_mat_t matrix;
  fmpz_mat_init(matrix, std::ssize(vectors), std::ssize(vectors[0]));
  const auto swap_all = [&] {
    for (std::size_t i = 0; i < vectors.size(); ++i) {
      for (std::size_t j = 0; j < vectors[i].size(); ++j)
        fmpz_swap(fmpz_mat_entry(matrix, static_cast<slong>(i), static_cast<slong>(j)),
                  out(vectors[i][j]));
    }
  };
  swap_all();
  change(matrix);
  swap_all();
  fmpz_mat_clear(matrix);
}

void reduce_basis(std::span<Vector> vectors) {
  if (vectors.size() < 2 || vectors.size() > most_vectors_to_reduce) return;
  change_as_matrix(vectors, [](fmpz_mat_t matrix) {
    fmpz_lll_t settings;
    fmpz_lll_context_init_default(settings);
    fmpz_lll(matrix, nullptr, settings);
  });
}

// Subtracts multiples of the basis while that shortens the vector by much.
void shorten(Vector& vector, std::span<const Vector> basis, Monitor& monitor) {
  for (Integer length = product_of(vector, vector);;) {
    for (std::size_t i = basis.size(); i-- > 0;) {
      const Integer factor =
          nearest_quotient(product_of(vector, basis[i]), product_of(basis[i], basis[i]));
      if (!factor.is_zero()) subtract_multiple(vector, factor, basis[i], monitor);
    }
    if (const Integer before = std::exchange(length, product_of(vector, vector));
        16 * length >= 15 * before)
      return;
  }
}

// Brings the equations to Hermite's triangular form, by Euclid's algorithm on the vectors: equation
// i then has no slope along the vectors after the i-th.
Substitution triangular_basis(std::span<const Row> equations, Monitor& monitor) {
  Substitution basis;
  for (const Row& row : equations) {
    for (const Entry& entry : row.entries) basis.cols.push_back(entry.col);
  }
  sort_by(basis.cols, std::identity());
  basis.cols.truncate(
      static_cast<std::size_t>(std::ranges::unique(basis.cols).begin() - basis.cols.begin()));
  const std::size_t count = basis.cols.size();
  basis.origin.resize(count);
  auto& vectors = basis.vectors;
  for (std::size_t i = 0; i < count; ++i) vectors.emplace_back(count)[i] = 1;

  for (const Row& row : equations) {
    const std::size_t first = basis.first_free++;
    Vector slopes(count);
    for (std::size_t i = first; i < count; ++i)
      slopes[i] = slope_along(row, basis.cols, vectors[i]);
    for (bool is_done = false; !std::exchange(is_done, true);) {
      for (std::size_t i = first + 1; i < count; ++i) {
        if (slopes[i].is_zero() ||
            (!slopes[first].is_zero() && abs(slopes[first]) <= abs(slopes[i])))
          continue;
        std::swap(slopes[first], slopes[i]);
        std::swap(vectors[first], vectors[i]);
      }
      for (std::size_t i = first + 1; i < count; ++i) {
        if (slopes[i].is_zero()) continue;
        const Integer factor = nearest_quotient(slopes[i], slopes[first]);
        subtract_multiple(vectors[i], factor, vectors[first], monitor);
        slopes[i] -= factor * slopes[first];
        is_done = is_done && slopes[i].is_zero();
      }
    }
    const auto is_long = [](const Vector& vector) {
      return std::ranges::any_of(vector, Word::is_big);
    };
    const auto rest = std::span(vectors).subspan(basis.first_free);
    if (basis.first_free == equations.size() || std::ranges::any_of(rest, is_long))
      reduce_basis(rest);
  }
  return basis;
}

}  // namespace

Integer slope_along(const Row& row, const Cols& cols, const Vector& vector) {
  Integer sum;
  for (const auto& [coefficient, col] : row.entries)
    add_product(sum, coefficient, vector[place_of(cols, col)]);
  return sum;
}

bool Substitution::apply(Problem& problem, Monitor& monitor) const {
  const auto substitute = [&](Row& row) {
    Row replaced;
    row.entries.erase_if([&](const Entry& entry) {
      if (!std::ranges::binary_search(cols, entry.col)) return false;
      replaced.entries.push_back(entry);
      return true;
    });
    if (replaced.entries.empty()) return;
    monitor.step(vectors.size() * replaced.entries.size());
    row.constant += slope_along(replaced, cols, origin);
    for (std::size_t k = 0; k < vectors.size(); ++k)
      row.entries.emplace_back(slope_along(replaced, cols, vectors[k]), cols[k]);
    sort_and_merge(row.entries);
  };
  substitute(problem.objective);
  for (Row& row : problem.rows) {
    substitute(row);
    if (row.entries.empty() && !holds(row.constant.sign(), row.sense)) return false;
    normalise(row);
  }
  std::erase_if(problem.rows, [](const Row& row) { return row.entries.empty(); });
  for (std::size_t k = vectors.size(); k < cols.size(); ++k)
    problem.is_integer[index(cols[k])] = false;
  return true;
}

void Substitution::restore(std::vector<Rational>& vertex) const {
  Vector point = origin;
  for (std::size_t k = 0; k < vectors.size(); ++k) {
    for (std::size_t i = 0; i < point.size(); ++i)
      add_product(point[i], vertex[index(cols[k])].numerator(), vectors[k][i]);
  }
  for (std::size_t i = 0; i < point.size(); ++i) vertex[index(cols[i])] = std::move(point[i]);
}

Rows equations_on_integers(const Problem& problem, Monitor& monitor) {
  Cols origins = problem.integers();
  System system{{}, problem.width(), origins.size()};
  for (std::size_t i = 0; i < problem.width(); ++i) {
    if (!problem.is_integer[i]) origins.push_back(col_at(i));
  }
  Cols images(problem.width());
  for (std::size_t i = 0; i < origins.size(); ++i) images[index(origins[i])] = col_at(i);
  for (const Row& row : problem.rows) {
    if (row.sense == Sense::zero) system.rows.push_back(row);
  }
  renumber(system.rows, images);
  Eliminator(system, monitor).use_equations();
  Rows solved;
  solve_equations(system, solved, monitor);
  renumber(solved, origins);
  return solved;
}

std::vector<std::vector<Row>> independent_groups(Rows equations, std::size_t width) {
  Parts parts(equations, width);
  std::map<std::uint32_t, std::vector<Row>> by_part;
  for (Row& row : equations) {
    const std::uint32_t part = parts.of(row);
    by_part[part].push_back(std::move(row));
  }
  std::vector<std::vector<Row>> groups;
  groups.reserve(by_part.size());
  for (auto& [part, rows] : by_part) groups.push_back(std::move(rows));
  return groups;
}

std::optional<Substitution> solve_in_integers(std::span<const Row> equations, Monitor& monitor) {
  Substitution basis = triangular_basis(equations, monitor);
  for (std::size_t i = 0; i < equations.size(); ++i) {
    const Rational steps(
        equations[i].constant + slope_along(equations[i], basis.cols, basis.origin),
        slope_along(equations[i], basis.cols, basis.vectors[i]));
    if (!steps.is_integer()) return std::nullopt;
    subtract_multiple(basis.origin, steps.numerator(), basis.vectors[i], monitor);
  }
  basis.vectors.erase(basis.vectors.begin(), basis.vectors.begin() + std::ssize(equations));
  basis.first_free = 0;
  shorten(basis.origin, basis.vectors, monitor);
  return basis;
}

Substitution basis_along(std::span<const Row> equations, Monitor& monitor) {
  Substitution basis = triangular_basis(equations, monitor);
  for (std::size_t i = 0; i < basis.first_free; ++i)
    shorten(basis.vectors[i], std::span(basis.vectors).subspan(basis.first_free), monitor);
  return basis;
}

// Each vector holds a form's coefficients, and then its slopes along the chords. The basis is dual
// to the reduced forms.
Substitution basis_across(const Cols& cols, std::span<const Vector> chords) {
  Substitution basis{cols, Vector(cols.size())};
  if (cols.empty()) return basis;
  for (std::size_t i = 0; i < cols.size(); ++i) {
    Vector& form = basis.vectors.emplace_back(cols.size());
    form[i] = 1;
    for (const Vector& chord : chords) form.push_back(chord[i]);
  }
  reduce_basis(basis.vectors);
  for (Vector& form : basis.vectors) form.resize(cols.size());
  change_as_matrix(basis.vectors, [](fmpz_mat_t matrix) {
    Integer sign;  // The matrix is unimodular, so the denominator of its inverse is 1 or -1.
    fmpz_mat_inv(matrix, out(sign), matrix);
    fmpz_mat_transpose(matrix, matrix);
  });
  return basis;
}

}  // namespace clpq::detail
