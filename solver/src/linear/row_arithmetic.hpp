#pragma once

// Dense integer vectors. A row over n columns is one of n + 1 coordinates, with the constant first.

#include "row.hpp"

namespace clpq::detail {

/// result = a*x + b*y, divided by its content. `result` may be `x`.
void combine(const Integer& a, std::span<const Integer> x, const Integer& b,
             std::span<const Integer> y, std::span<Integer> result, const Monitor& monitor);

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
