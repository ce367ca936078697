#pragma once

// All arithmetic on whole rows, sparse or dense.
//
// Each operation uses the narrowest tier that its numbers allow: bare 64-bit words, 128-bit
// products, a buffer of a few words for each entry (wide_form.hpp), or FLINT. Callers need not
// know which.

#include <tuple>

#include "row.hpp"

namespace clpq::detail {

/// The smallest multipliers with which keep*target + add*source is zero; `keep` is positive.
struct Multipliers {
  Multipliers(const Integer& target, const Integer& source) {
    CLPQ_ASSERT(!source.is_zero());
    if (!all_small(target, source)) {
      set_big(target, source);
      return;
    }
    std::tie(Word::of(keep), Word::of(add)) = word_multipliers(Word::of(target), Word::of(source));
  }
  void set_big(const Integer& target, const Integer& source);

  Integer keep;
  Integer add;
};

// Sparse rows

/// Fills the empty `result` with a*x + b*y, and divides it and the scalars by their content.
/// Neither multiplier may be zero, and there is at least one scalar.
void combine(const Integer& a, const Entries& x, const Integer& b, const Entries& y,
             Entries& result, Scalars scalars);

/// weight * entries, or weight * col if `entries` is null.
struct Multiple {
  Integer weight;
  const Entries* entries;
  Col col;
};

/// Fills the empty `result` with the sum of the multiples, and divides it and the scalars by their
/// content. `scratch` has one element for each column; its values do not matter.
void add_multiples(std::span<const Multiple> multiples, std::uint32_t* scratch, Entries& result,
                   Scalars scalars);

/// Cancels `col`: returns the normalised sum of a positive multiple of `target` and a multiple of
/// `source`. The result is strict if either row is.
Row eliminate(Col col, const Row& target, const Row& source, Monitor& monitor);

// Dense vectors. A row over n columns is a vector of n + 1 coordinates, with the constant first.

/// Sets `result` to a*x + b*y, divided by its content. `result` is either `x` or all zeros.
void combine(const Integer& a, std::span<const Integer> x, const Integer& b,
             std::span<const Integer> y, std::span<Integer> result, Monitor& monitor);

/// The same for the combination on which a linear function is zero, given its values at `x` and
/// `y`. The multiple of `x` is positive.
inline void cancel_between(const Integer& at_x, std::span<const Integer> x, const Integer& at_y,
                           std::span<const Integer> y, std::span<Integer> result,
                           Monitor& monitor) {
  if (all_small(at_x, at_y)) {
    const Multipliers by(at_x, at_y);
    return combine(by.keep, x, by.add, y, result, monitor);
  }
  // A common factor of long values goes with the content, which saves finding it.
  combine(abs(at_y), x, at_y.sign() > 0 ? -at_x : at_x, y, result, monitor);
}

/// dot(), for numbers that need more than a word.
Integer long_dot(const Row& row, const Integer* vector);

inline Integer dot(const Row& row, std::span<const Integer> vector) {
  ShortWords word;
  std::uint64_t sum = word(row.constant) * word(vector[0]);
  for (const auto& [coefficient, col] : row.entries) {
    sum += word(coefficient) * word(vector[1 + index(col)]);
  }
  if (word.all_short() && row.entries.size() < ShortWords::max_products) return word.result(sum);
  return long_dot(row, vector.data());
}

Row to_row(std::span<const Integer> vector);

}  // namespace clpq::detail
