#include "ray_table.hpp"

#include <algorithm>

namespace clpq::detail {
namespace {

using Bits = RayTable::Bits;

std::size_t count_shared(const Bits* a, const Bits* b, std::size_t words) noexcept {
  std::size_t count = 0;
  for (std::size_t i = 0; i < words; ++i) {
    count += static_cast<std::size_t>(std::popcount(a[i] & b[i]));
  }
  return count;
}

// Whether all that `a` and `b` share is in `c`.
bool covers(const Bits* c, const Bits* a, const Bits* b, std::size_t words) noexcept {
  for (std::size_t i = 0; i < words; ++i) {
    if ((a[i] & b[i] & ~c[i]) != 0) return false;
  }
  return true;
}

}  // namespace

void RayTable::reserve_inequalities(std::size_t count) {
  const std::size_t words = (count + 63) / 64;
  if (words <= words_) return;
  SmallVector<Bits, 64> wider(size_ * words);
  for (std::size_t ray = 0; ray < size_; ++ray) std::ranges::copy(tight(ray), &wider[ray * words]);
  bits_ = std::move(wider);
  words_ = words;
}

std::size_t RayTable::add() {
  coordinates_.resize((size_ + 1) * dimension_);
  bits_.resize((size_ + 1) * words_);
  flags_.push_back(false);
  return size_++;
}

void RayTable::remove(const Positions& rays) noexcept {
  for (std::size_t i = rays.size(); i-- > 0;) {
    const std::size_t gap = rays[i];
    if (gap == --size_) continue;
    std::ranges::swap_ranges((*this)[gap], (*this)[size_]);
    std::ranges::copy(tight(size_), &bits_[gap * words_]);
    flags_[gap] = flags_[size_];
  }
  coordinates_.truncate(size_ * dimension_);
  bits_.truncate(size_ * words_);
  flags_.truncate(size_);
}

void RayTable::remove_inner(Monitor& monitor) {
  Positions inner;
  for (std::uint32_t ray = 0; ray < size_; ++ray) {
    monitor.step();
    const Bits* const own = tight(ray).data();
    for (std::size_t other = 0; other < size_; ++other) {
      if (other == ray || !covers(tight(other).data(), own, own, words_)) continue;
      inner.push_back(ray);
      break;
    }
  }
  remove(inner);
}

// Two rays span an edge when no third is tight on all that both are tight on. They then share at
// least rank - 2 inequalities, and that is also enough if either has no more than it must have.
// `Words` is words_ where that is known at compile time, and 0 elsewhere.
template <std::size_t Words>
bool RayTable::find_edges(const Positions& few, const Positions& many, std::size_t rank,
                          std::size_t budget, Edges& edges, Monitor& monitor) const {
  const std::size_t words = Words == 0 ? words_ : Words;
  const Bits* const bits = bits_.data();
  const auto shared = [&](std::size_t a, std::size_t b) {
    return count_shared(bits + a * words, bits + b * words, words);
  };
  Positions near;  // The rays that share enough with `from`, once they are needed.
  for (const std::uint32_t from : few) {
    monitor.step();
    const bool is_simple = shared(from, from) + 1 == rank;
    near.clear();
    for (const std::uint32_t to : many) {
      if (shared(from, to) + 2 < rank) continue;
      if (!is_simple && shared(to, to) + 1 != rank) {
        if (near.empty()) {
          for (std::uint32_t ray = 0; ray < size_; ++ray) {
            if (ray != from && shared(from, ray) + 2 >= rank) near.push_back(ray);
          }
        }
        const auto lies_between = [&](std::size_t ray) {
          return covers(bits + ray * words, bits + from * words, bits + to * words, words) &&
                 ray != to;
        };
        if (std::ranges::any_of(near, lies_between)) continue;
      }
      edges.emplace_back(from, to);
    }
    if (size_ + edges.size() > budget) return false;
    monitor.check_projection_size(size_ + edges.size());
  }
  return true;
}

bool RayTable::cut(std::span<const Integer> values, const Positions& positive,
                   const Positions& negative, std::size_t rank, std::size_t budget,
                   Monitor& monitor) {
  const bool fewer_positive = positive.size() < negative.size();
  const Positions& few = fewer_positive ? positive : negative;
  const Positions& many = fewer_positive ? negative : positive;
  Edges edges;
  if (!(words_ == 1 ? find_edges<1>(few, many, rank, budget, edges, monitor)
                    : find_edges<0>(few, many, rank, budget, edges, monitor))) {
    return false;
  }
  for (const auto [from, to] : edges) {
    monitor.step();
    const std::size_t ray = add();
    const Multipliers by(values[from], values[to]);
    combine(by.keep, (*this)[from], by.add, (*this)[to], (*this)[ray]);
    for (const Integer& coordinate : (*this)[ray]) monitor.check_number(coordinate);
    for (std::size_t i = 0; i < words_; ++i)
      bits_[ray * words_ + i] = tight(from)[i] & tight(to)[i];
  }
  return true;
}

void combine(const Integer& a, std::span<const Integer> x, const Integer& b,
             std::span<const Integer> y, std::span<Integer> result) {
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = mul_add(a, x[i], b, y[i]);
  divide_content(result);
}

Integer dot(const Row& row, std::span<const Integer> vector) {
  Integer sum = row.constant * vector[0];
  for (const Entry& entry : row.entries) sum += entry.coefficient * vector[1 + index(entry.col)];
  return sum;
}

Row to_row(std::span<const Integer> vector) {
  Row row;
  row.constant = vector[0];
  for (std::size_t i = 1; i < vector.size(); ++i) {
    if (!vector[i].is_zero()) row.entries.emplace_back(vector[i], col_at(i - 1));
  }
  return row;
}

}  // namespace clpq::detail
