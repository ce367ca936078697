#pragma once

#include "row.hpp"

namespace clpq::detail {

/// The wide tier of row arithmetic: a form whose coefficients each take the same few words of one
/// buffer, where products are added up in place.
///
/// For numbers of a few words, FLINT spends more on each call and each intermediate result than on
/// the arithmetic. Here only the final numbers become Integers.
class WideForm {
 public:
  /// For numbers of more words than this, GMP's own loops are faster.
  static constexpr std::size_t max_width = 40;

  /// The number of words in the longest magnitude, which is at least 1.
  static std::size_t width_of(const Integer& a) noexcept;
  static std::size_t width_of(const Entries& entries) noexcept;
  static std::size_t width_of(std::span<const Integer> vector) noexcept;

  /// `width` must exceed that of any scalar, and of any product's two factors together.
  explicit WideForm(std::size_t width) noexcept : width_(width) {}

  [[nodiscard]] const Cols& cols() const noexcept { return cols_; }
  /// Adds an entry that is zero so far, and returns its position.
  std::uint32_t add_entry(Col col) {
    cols_.push_back(col);
    if (limbs_.size() < cols_.size() * width_) limbs_.resize(limbs_.size() + 16 * width_);
    return static_cast<std::uint32_t>(cols_.size() - 1);
  }
  /// Adds factor * entries[i].coefficient to the entry at positions[i], for each i.
  void add_multiple(const Integer& factor, std::span<const Entry> entries,
                    const std::uint32_t* positions) noexcept;

  /// Divides the entries and the scalars by their content, and appends the entries that are not
  /// zero to `result`, in the order in which they were added.
  void finish(Entries& result, Scalars scalars) &&;

  /// Sets `result` to a*x + b*y, divided by its content. The form must have no entries yet.
  void combine(const Integer& a, std::span<const Integer> x, const Integer& b,
               std::span<const Integer> y, std::span<Integer> result) &&;

 private:
  using Limb = unsigned long;  // GMP's, on a 64-bit platform.
  using Sizes = SmallVector<int, 128>;

  /// Turns the first `count` numbers into magnitudes, and divides them by their content. Returns
  /// where the results lie, and fills `sizes` as to_magnitude does.
  const Limb* divide_content(std::size_t count, Sizes& sizes);

  std::size_t width_;
  Cols cols_;
  SmallVector<Limb, 512> limbs_;  // In two's complement, until the content is divided out.
};

}  // namespace clpq::detail
