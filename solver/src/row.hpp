#pragma once

// Sparse linear forms with integer coefficients.

#include <span>

#include <clpq/detail/small_vector.hpp>

#include "arithmetic.hpp"
#include "monitor.hpp"

namespace clpq::detail {

/// A variable, as the solver knows it.
enum class Col : std::uint32_t {};

constexpr std::uint32_t index(Col col) noexcept { return static_cast<std::uint32_t>(col); }
constexpr Col col_at(std::size_t position) noexcept { return static_cast<Col>(position); }

using Cols = SmallVector<Col, 32>;

struct Entry {
  Integer coefficient;
  Col col;
};

/// In ascending order of column, with no zero coefficient.
using Entries = SmallVector<Entry, 4>;

/// What a row says of its form.
enum class Sense : std::uint8_t { zero, nonzero, nonnegative, positive };

/// The constraint that constant + entries is zero, nonzero, nonnegative or positive.
struct Row {
  Entries entries;
  Integer constant{};
  Sense sense = Sense::nonnegative;
};

using Rows = SmallVector<Row, 16>;

/// Rows over columns of their own. To a projection, the first `targets` columns are the ones to
/// keep, and the others are hidden.
struct System {
  Rows rows;
  std::size_t width = 0;
  std::size_t targets = 0;

  [[nodiscard]] bool is_hidden(Col col) const noexcept { return index(col) >= targets; }
  [[nodiscard]] bool has_hidden(const Row& row) const noexcept {
    return !row.entries.empty() && is_hidden(row.entries.back().col);
  }
};

constexpr bool holds(int sign, Sense sense) noexcept {
  switch (sense) {
    case Sense::zero: return sign == 0;
    case Sense::nonzero: return sign != 0;
    case Sense::nonnegative: return sign >= 0;
    case Sense::positive: break;
  }
  return sign > 0;
}

/// The coefficient of `col`, or null.
inline const Integer* find(const Entries& entries, Col col) noexcept {
  const Entry* first = entries.begin();
  std::size_t count = entries.size();
  while (count > 1) {
    const std::size_t half = count / 2;
    first += first[half].col <= col ? half : 0;
    count -= half;
  }
  return count != 0 && first->col == col ? &first->coefficient : nullptr;
}

/// Sorts the entries, adds up those of one column, and drops zeros.
void sort_and_merge(Entries& entries);

/// Replaces each column by its image. The images are distinct.
void renumber(std::span<Row> rows, std::span<const Col> images);

/// The smallest multipliers with which keep*target + add*source is zero; `keep` is positive.
struct Multipliers {
  Multipliers(const Integer& target, const Integer& source) : keep(source), add(target) {
    cancel(keep, add);
    negate(keep.sign() < 0 ? keep : add);
  }

  Integer keep;
  Integer add;
};

/// Appends a*x + b*y to `result`. Neither multiplier may be zero.
void combine(const Integer& a, const Entries& x, const Integer& b, const Entries& y,
             Entries& result);

inline Integer& number_in(Integer& number) noexcept { return number; }
inline Integer& number_in(Entry& entry) noexcept { return entry.coefficient; }

/// Divides the numbers of a range, and the scalars, by the greatest divisor that all share.
/// It is quickest when the first scalar is small.
template <class Range, class... Scalars>
void divide_content(Range&& range, Scalars&... scalars) {
  Integer content;
  const auto becomes_one = [&content](const Integer& number) {
    content = fast_gcd(number, content);
    return content.is_one();
  };
  if ((becomes_one(scalars) || ...)) return;
  for (auto& element : range) {
    if (becomes_one(number_in(element))) return;
  }
  if (content.is_zero()) return;
  for (auto& element : range) divide_exactly(number_in(element), content);
  (divide_exactly(scalars, content), ...);
}

inline void negate_form(Row& row) noexcept {
  for (Entry& entry : row.entries) negate(entry.coefficient);
  negate(row.constant);
}

inline void normalise(Row& row) { divide_content(row.entries, row.constant); }

inline void check_numbers(const Row& row, const Monitor& monitor) {
  monitor.check_number(row.constant);
  for (const Entry& entry : row.entries) monitor.check_number(entry.coefficient);
}

/// The normalised sum of a positive multiple of `target` and a multiple of `source` in which `col`
/// cancels. It is strict if either is.
Row eliminate(Col col, const Row& target, const Row& source, Monitor& monitor);

/// col = value
inline Row equation(Col col, const Rational& value) {
  return {{{value.denominator(), col}}, -value.numerator(), Sense::zero};
}

inline Row with_sense(Row row, Sense sense) noexcept {
  row.sense = sense;
  return row;
}

/// The row that holds exactly where `row` does not.
Row complement(Row row);

}  // namespace clpq::detail
