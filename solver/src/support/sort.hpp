#pragma once

#include <algorithm>
#include <array>
#include <cstring>

namespace clpq::detail {

/// Swaps two objects that, as in a SmallVector, may move by memcpy.
template <class T>
void swap_bytes(T& a, T& b) noexcept {
  std::array<std::byte, sizeof(T)> held;
  std::memcpy(held.data(), static_cast<void*>(&a), held.size());
  std::memcpy(static_cast<void*>(&a), static_cast<void*>(&b), held.size());
  std::memcpy(static_cast<void*>(&b), held.data(), held.size());
}

/// Up to about this length, insertion sort beats std::sort.
inline constexpr std::size_t longest_insertion_sort = 24;

/// Sorts by an integer key. As in a SmallVector, elements move by memcpy.
template <class Range, class Key>
void sort_by(Range& range, Key key) {
  auto* const first = range.data();
  auto* const last = first + range.size();
  if (range.size() > longest_insertion_sort) {
    if (!std::ranges::is_sorted(first, last, {}, key)) std::ranges::sort(first, last, {}, key);
    return;
  }
  for (auto* next = first + 1; next < last; ++next) {
    const auto rank = key(*next);
    if (!(rank < key(next[-1]))) continue;
    std::array<std::byte, sizeof(*first)> held;
    std::memcpy(held.data(), static_cast<void*>(next), held.size());
    auto* hole = next;
    do {
      std::memcpy(static_cast<void*>(hole), static_cast<void*>(hole - 1), held.size());
      --hole;
    } while (hole != first && rank < key(hole[-1]));
    std::memcpy(static_cast<void*>(hole), held.data(), held.size());
  }
}

/// Sorts terms by an integer key, adds up the coefficients of equal keys, and drops zeros.
template <class Terms, class Key>
void sort_and_merge(Terms& terms, Key key) {
  sort_by(terms, key);
  auto* const first = terms.begin();
  auto* const last = terms.end();
  auto* kept = first;
  for (auto* term = first; term != last; ++term) {
    if (kept != first && key(kept[-1]) == key(*term)) {
      kept[-1].coefficient += term->coefficient;
    } else if (kept++ != term) {
      kept[-1] = std::move(*term);
    }
    if (kept[-1].coefficient.is_zero()) --kept;
  }
  terms.truncate(static_cast<std::size_t>(kept - first));
}

}  // namespace clpq::detail
