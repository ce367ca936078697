#pragma once

// Arithmetic on dense vectors, in the same tiers as on rows. A row over n columns is a vector of
// n + 1 coordinates, with the constant first.

#include "row.hpp"

namespace clpq::detail {

/// A vector whose numbers are all at most this may keep a common factor, which would cost more to
/// find than it saves. Any other vector is divided by its content.
inline constexpr std::uint64_t least_divided = 1 << 11;

/// A bound on the numbers of some vectors. With it, one test shows that a whole loop may compute on
/// bare words.
class MagnitudeBound {
 public:
  void note(const Integer& number) noexcept { bits_ |= magnitude(Word::of(number)); }
  void note(std::span<const Integer> vector) noexcept {
    std::uint64_t bits = bits_;
    for (const Integer& number : vector) bits |= magnitude(Word::of(number));
    bits_ = bits;
  }
  /// At least the length of each number that was noted. It is 63 if any is more than one word.
  [[nodiscard]] int length() const noexcept { return 64 - std::countl_zero(bits_); }

 private:
  std::uint64_t bits_ = least_divided;  // So that short vectors need not be noted.
};

/// The value of the row's form on a vector, in any tier.
Integer dot(const Row& row, std::span<const Integer> vector);

/// A row's form, to be evaluated on vectors with a known bound.
class Evaluator {
 public:
  Evaluator(const Row& row, MagnitudeBound vectors) noexcept
      : row_(&row), entries_(row.entries), constant_(Word::of(row.constant)) {
    std::uint64_t own = magnitude(constant_) | 1;
    for (const Entry& entry : entries_) own |= magnitude(Word::of(entry.coefficient));
    const auto length = static_cast<int>(std::bit_width(own) + std::bit_width(entries_.size()));
    has_word_values_ = length + vectors.length() <= 62;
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

// The slow paths of cancel_between.
void divide_words(std::span<Integer> vector, MagnitudeBound& magnitudes) noexcept;
void cancel_long(const Integer& at_x, std::span<const Integer> x, const Integer& at_y,
                 std::span<const Integer> y, std::span<Integer> result, MagnitudeBound& magnitudes,
                 Monitor& monitor);

/// Sets `result` to a*x + b*y, divided as `least_divided` says. All these sums must fit words.
inline void combine_words(std::int64_t a, const Integer* x, std::int64_t b, const Integer* y,
                          std::span<Integer> result, MagnitudeBound& magnitudes) noexcept {
  std::uint64_t biased = 0;
  for (std::size_t i = 0; i < result.size(); ++i) {
    const std::int64_t sum = Word::of(result[i]) = a * Word::of(x[i]) + b * Word::of(y[i]);
    biased |= static_cast<std::uint64_t>(sum) + least_divided;
  }
  if (biased >= 2 * least_divided) divide_words(result, magnitudes);
}

/// Sets `result` to the combination of `x` and `y` on which a linear function is zero, given its
/// values there. The multiple of `x` is positive, and the result is divided by its content, as
/// `least_divided` says.
/// `result` is either `x` or all zeros. `magnitudes` covers `x` and `y`, and takes note of the
/// result.
inline void cancel_between(const Integer& at_x, const Integer* x, const Integer& at_y,
                           const Integer* y, std::span<Integer> result, MagnitudeBound& magnitudes,
                           Monitor& monitor) {
  const std::int64_t p = Word::of(at_x);
  const std::int64_t q = Word::of(at_y);
  if (64 - std::countl_zero(magnitude(p) | magnitude(q) | 1) + magnitudes.length() >= 62)
    return cancel_long(at_x, {x, result.size()}, at_y, {y, result.size()}, result, magnitudes,
                       monitor);
  combine_words(std::abs(q), x, q > 0 ? -p : p, y, result, magnitudes);
}

/// Fills a row without entries from a vector. The row is normalised if the vector was divided as
/// `least_divided` says.
void fill_from(Row& row, std::span<const Integer> vector);

inline Row to_row(std::span<const Integer> vector) {
  Row row;
  fill_from(row, vector);
  return row;
}

}  // namespace clpq::detail
