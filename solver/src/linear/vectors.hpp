#pragma once

// Arithmetic on dense vectors, in the same tiers as on rows. A row over n columns is a vector of
// n + 1 coordinates, with the constant first.

#include "row.hpp"

namespace clpq::detail {

/// A bound on the numbers of some vectors. With it, one test shows that a whole loop may compute on
/// bare words.
class Reach {
 public:
  void note(const Integer& number) noexcept { bits_ |= magnitude(Word::of(number)); }
  void note(std::span<const Integer> vector) noexcept {
    std::uint64_t bits = bits_;
    for (const Integer& number : vector) bits |= magnitude(Word::of(number));
    bits_ = bits;
  }
  /// The length of the longest number that was noted, which is 63 for any that is not one word.
  [[nodiscard]] int length() const noexcept { return 64 - std::countl_zero(bits_ | 1); }

 private:
  std::uint64_t bits_ = 0;
};

/// The value of the row's form on a vector, in any tier.
Integer dot(const Row& row, std::span<const Integer> vector);

/// A row's form, to be evaluated on vectors that are within one Reach.
class Evaluator {
 public:
  Evaluator(const Row& row, Reach vectors) noexcept
      : row_(&row), entries_(row.entries), constant_(Word::of(row.constant)) {
    Reach own;
    own.note(row.constant);
    for (const Entry& entry : entries_) own.note(entry.coefficient);
    has_word_values_ =
        own.length() + vectors.length() + static_cast<int>(std::bit_width(entries_.size())) <= 62;
  }

  [[nodiscard]] bool has_word_values() const noexcept { return has_word_values_; }
  /// Needs has_word_values().
  [[nodiscard]] std::int64_t word_at(const Integer* vector) const noexcept {
    std::int64_t sum = constant_ * Word::of(vector[0]);
    for (const auto& [coefficient, col] : entries_)
      sum += Word::of(coefficient) * Word::of((vector + 1)[index(col)]);
    return sum;
  }
  [[nodiscard]] Integer operator()(std::span<const Integer> vector) const {
    return has_word_values_ ? Word::small(word_at(vector.data())) : dot(*row_, vector);
  }

 private:
  const Row* row_;
  std::span<const Entry> entries_;
  std::int64_t constant_;
  bool has_word_values_;
};

/// Sets `result` to the combination of `x` and `y` on which a linear function is zero, given its
/// values there. The multiple of `x` is positive, and the result is divided by its content.
/// `result` is either `x` or all zeros. `reach` covers `x` and `y`, and takes note of the result.
void cancel_between(const Integer& at_x, const Integer* x, const Integer& at_y, const Integer* y,
                    std::span<Integer> result, Reach& reach, Monitor& monitor);

/// Fills a row without entries from a vector.
void fill_from(Row& row, std::span<const Integer> vector);

inline Row to_row(std::span<const Integer> vector) {
  Row row;
  fill_from(row, vector);
  return row;
}

}  // namespace clpq::detail
