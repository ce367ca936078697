#pragma once

#include "../linear/vectors.hpp"

namespace clpq::detail {

/// Calls visit(i) for each element of a bit set, in ascending order.
template <class Visit>
void for_each_bit(std::span<const std::uint64_t> set, Visit visit) {
  std::size_t first = 0;
  for (std::uint64_t word : set) {
    for (; word != 0; word &= word - 1) visit(first + std::size_t(std::countr_zero(word)));
    first += 64;
  }
}

using RowList = SmallVector<const Row*, 64>;

/// The extreme rays of a cone. Each has its coordinates and its tight set, which is the bit set of
/// the cone's inequalities that are zero on it.
class RayTable {
 public:
  using Bits = std::uint64_t;
  using Positions = SmallVector<std::uint32_t, 64>;

  explicit RayTable(std::size_t dimension) noexcept : dimension_(dimension) {}
  /// Makes a vector of each row, with room for tight sets of `inequalities`.
  RayTable(std::span<const Row* const> rows, std::size_t dimension, std::size_t inequalities);

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t dimension() const noexcept { return dimension_; }
  [[nodiscard]] std::span<Integer> operator[](std::size_t ray) noexcept {
    return {coordinates_.data() + ray * dimension_, dimension_};
  }
  [[nodiscard]] std::span<const Integer> operator[](std::size_t ray) const noexcept {
    return {coordinates_.data() + ray * dimension_, dimension_};
  }

  /// The tight sets lie one after another, each this many words long.
  [[nodiscard]] std::size_t words() const noexcept { return words_; }
  [[nodiscard]] std::span<const Bits> tight(std::size_t ray) const noexcept {
    return {bits_.data() + ray * words_, words_};
  }
  [[nodiscard]] std::span<const Bits> all_tight() const noexcept { return bits_; }
  template <class Visit>
  void for_each_tight(std::size_t ray, Visit visit) const {
    for_each_bit(tight(ray), visit);
  }
  [[nodiscard]] bool is_tight(std::size_t ray, std::size_t inequality) const noexcept {
    return (bits_[ray * words_ + inequality / 64] >> inequality % 64 & 1) != 0;
  }
  void set_tight(std::size_t ray, std::size_t inequality) noexcept {
    bits_[ray * words_ + inequality / 64] |= Bits{1} << inequality % 64;
  }
  void set_tight_below(std::size_t ray, std::size_t end) noexcept {
    Bits* word = &bits_[ray * words_];
    for (; end >= 64; end -= 64) *word++ = ~Bits{0};
    if (end != 0) *word |= (Bits{1} << end) - 1;
  }
  /// Makes room in the tight sets for this many inequalities.
  void reserve_inequalities(std::size_t count) {
    if (count > 64 * words_) widen((count + 63) / 64);
  }

  /// Adds zero vectors, tight on nothing, and returns the position of the first.
  std::size_t add(std::size_t count = 1);
  void swap(std::size_t a, std::size_t b) noexcept;
  /// Fills the gaps with the last rays. The positions must ascend, and `magnitudes` covers all
  /// rays.
  void remove(std::span<const std::uint32_t> rays, MagnitudeBound magnitudes) noexcept;

  /// Makes an inequality tight on every ray.
  void set_tight_on_all(std::size_t inequality) noexcept;

  /// Makes `ray` tight on the inequalities that are tight on both `a` and `b`.
  void set_tight_on_shared(std::size_t ray, std::size_t a, std::size_t b) noexcept {
    Bits* const bits = bits_.data();
    for (std::size_t w = 0, words = words_; w < words; ++w)
      bits[ray * words + w] = bits[a * words + w] & bits[b * words + w];
  }

 private:
  void widen(std::size_t words);

  std::size_t dimension_;
  std::size_t words_ = 1;
  std::size_t size_ = 0;
  SmallVector<Integer, 256> coordinates_;
  SmallVector<Bits, 64> bits_;
};

}  // namespace clpq::detail
