#include "ray_table.hpp"

#include <algorithm>

namespace clpq::detail {

RayTable::RayTable(std::span<const Row* const> rows, std::size_t dimension,
                   std::size_t inequalities)
    : dimension_(dimension) {
  reserve_inequalities(inequalities);
  add(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::span<Integer> vector = (*this)[i];
    vector[0] = rows[i]->constant;
    for (const auto& [coefficient, col] : rows[i]->entries) vector[1 + index(col)] = coefficient;
  }
}

void RayTable::widen(std::size_t words) {
  SmallVector<Bits, 64> wider(size_ * words);
  for (std::size_t ray = 0; ray < size_; ++ray) std::ranges::copy(tight(ray), &wider[ray * words]);
  bits_ = std::move(wider);
  words_ = words;
}

std::size_t RayTable::add(std::size_t count) {
  coordinates_.resize((size_ + count) * dimension_);
  bits_.resize((size_ + count) * words_);
  return std::exchange(size_, size_ + count);
}

void RayTable::swap(std::size_t a, std::size_t b) noexcept {
  if (a == b) return;
  std::ranges::swap_ranges((*this)[a], (*this)[b]);
  std::swap_ranges(&bits_[a * words_], &bits_[a * words_] + words_, &bits_[b * words_]);
}

void RayTable::set_tight_on_all(std::size_t inequality) noexcept {
  const std::span<Bits> bits = bits_;
  for (std::size_t at = inequality / 64, step = words_; at < bits.size(); at += step)
    bits[at] |= Bits{1} << inequality % 64;
}

// Numbers of one word own no memory, so they can be copied over each other.
void RayTable::remove(std::span<const std::uint32_t> rays, MagnitudeBound magnitudes) noexcept {
  Integer* const coordinates = coordinates_.data();
  Bits* const bits = bits_.data();
  const std::size_t dimension = dimension_;
  const std::size_t words = words_;
  std::size_t size = size_;
  for (std::size_t i = rays.size(); i-- > 0;) {
    if (rays[i] == --size) continue;
    Integer* const gap = coordinates + rays[i] * dimension;
    Integer* const last = coordinates + size * dimension;
    if (magnitudes.length() < 63) {
      std::memcpy(static_cast<void*>(gap), static_cast<const void*>(last),
                  dimension * sizeof(Integer));
    } else {
      std::move(last, last + dimension, gap);
    }
    for (std::size_t w = 0; w < words; ++w) bits[rays[i] * words + w] = bits[size * words + w];
  }
  size_ = size;
  coordinates_.truncate(size * dimension);
  bits_.truncate(size * words);
}

}  // namespace clpq::detail
