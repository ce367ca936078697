#pragma once

// Sparse rows with integer coefficients. A row's form is its linear expression, the entries plus
// the constant. The content of some numbers is their greatest common divisor, and a row is
// normalised when the content of its form is 1.

#include <span>

#include <clpq/detail/small_vector.hpp>

#include "../number/arithmetic.hpp"
#include "../support/check.hpp"
#include "../support/monitor.hpp"
#include "../support/sort.hpp"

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

constexpr auto column_of = [](const Entry& entry) { return entry.col; };

/// The terms of a form. Their columns ascend, and no coefficient is zero.
using Entries = SmallVector<Entry, 4>;

/// Checks the invariant of Entries, and that every column is below `width`.
void check(const Entries& entries, std::size_t width);

/// The relation between a row's form and zero.
enum class Sense : std::uint8_t { zero, nonzero, nonnegative, positive };

constexpr bool is_inequality(Sense sense) noexcept {
  return sense == Sense::nonnegative || sense == Sense::positive;
}

/// The constraint that constant + entries is zero, nonzero, nonnegative or positive.
struct Row {
  Entries entries;
  Integer constant{};
  Sense sense = Sense::nonnegative;
};

using Rows = SmallVector<Row, 16>;

/// A list of rows over the columns 0 to width - 1. A projection keeps the first `targets` columns,
/// and eliminates the others, which are called hidden.
struct System {
  Rows rows;
  std::size_t width = 0;
  std::size_t targets = 0;

  void check() const;
  [[nodiscard]] std::size_t hidden() const noexcept { return width - targets; }
  [[nodiscard]] std::size_t entries() const noexcept {
    std::size_t count = 0;
    for (const Row& row : rows) count += row.entries.size();
    return count;
  }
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

/// Returns the coefficient of `col`, or null if the entries do not mention it.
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

/// The numbers that are scaled together with some entries, such as a constant or a denominator.
using Scalars = std::initializer_list<Integer*>;

template <class Element>
auto& number_in(Element& element) noexcept {
  if constexpr (std::same_as<std::remove_const_t<Element>, Entry>) {
    return element.coefficient;
  } else {
    return element;
  }
}

template <class Range>
[[gnu::noinline]] void divide_big_content(Range& range, Scalars scalars) {
  SmallVector<Integer*, 64> numbers;
  const auto note = [&](Integer& number) {
    number.is_zero() ? void() : numbers.push_back(&number);
  };
  for (Integer* const scalar : scalars) note(*scalar);
  for (auto& element : range) note(number_in(element));
  big_divide_content(numbers);
}

/// Divides the numbers of a range, and the scalars, by the greatest divisor that all share.
/// It is quickest when the first scalar is small.
template <class Range>
void divide_content(Range&& range, Scalars scalars = {}) {
  std::uint64_t content = 0;
  const auto ends_search = [&content](const Integer& number) {
    if (Word::is_big(number)) return true;
    content = word_gcd(magnitude(Word::of(number)), content);
    return content == 1;
  };
  bool ended = false;
  for (const auto* at = scalars.begin(); !ended && at != scalars.end(); ++at) {
    ended = ends_search(**at);
  }
  for (auto at = range.begin(); !ended && at != range.end(); ++at) {
    ended = ends_search(number_in(*at));
  }
  if (ended) return content == 1 ? void() : divide_big_content(range, scalars);
  if (content == 0) return;
  const ExactDivisor divisor(content);
  for (auto& element : range) divisor.divide(number_in(element));
  for (Integer* const scalar : scalars) divisor.divide(*scalar);
}

/// Applies Limits::number_bits to the numbers of a range, and to the scalars.
template <class Range, class... Numbers>
void check_numbers(Monitor& monitor, const Range& range, const Numbers&... scalars) {
  for (const auto& element : range) check_number(monitor, number_in(element));
  (check_number(monitor, scalars), ...);
}

inline void negate_form(Row& row) noexcept {
  for (Entry& entry : row.entries) negate(entry.coefficient);
  negate(row.constant);
}

inline void normalise(Row& row) {
  const auto is_unit = [](const Entry& entry) {
    return magnitude(Word::of(entry.coefficient)) == 1;
  };
  if (row.entries.empty() || !is_unit(row.entries[0])) divide_content(row.entries, {&row.constant});
}

/// Returns the row for col = value.
inline Row equation(Col col, const Rational& value) {
  return {{{value.denominator(), col}}, -value.numerator(), Sense::zero};
}

inline Row with_sense(Row row, Sense sense) noexcept {
  row.sense = sense;
  return row;
}

/// Steps that drop rows leave them without entries, so that positions stay valid until this call.
inline void drop_empty_rows(Rows& rows) {
  rows.erase_if([](const Row& row) { return row.entries.empty(); });
}

/// Returns the coefficients over a positive denominator, each in lowest terms, in the entries'
/// order.
SmallVector<Rational, 16> fractions_of(const Entries& entries, const Integer& denominator);

/// The row that holds exactly where `row` does not.
Row complement(Row row);

}  // namespace clpq::detail
