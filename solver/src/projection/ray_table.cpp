#include "ray_table.hpp"

#include <algorithm>

#include "../linear/row_arithmetic.hpp"

namespace clpq::detail {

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

void RayTable::remove(std::span<const std::uint32_t> rays) noexcept {
  for (std::size_t i = rays.size(); i-- > 0;) {
    const std::size_t gap = rays[i];
    if (gap == --size_) continue;
    std::ranges::move((*this)[size_], (*this)[gap].begin());
    for (std::size_t w = 0; w < words_; ++w) bits_[gap * words_ + w] = bits_[size_ * words_ + w];
  }
  coordinates_.truncate(size_ * dimension_);
  bits_.truncate(size_ * words_);
}

void RayTable::cut(const Values& values, const Edges& edges, Monitor& monitor) {
  std::size_t ray = add(edges.size());
  for (const auto [from, to] : edges) {
    monitor.step(1 + dimension_ / 4);
    cancel_between(values.all[from], (*this)[from], values.all[to], (*this)[to], (*this)[ray],
                   monitor);
    Bits* const bits = bits_.data();
    for (std::size_t w = 0; w < words_; ++w) {
      bits[ray * words_ + w] = bits[from * words_ + w] & bits[to * words_ + w];
    }
    ++ray;
  }
}

}  // namespace clpq::detail
