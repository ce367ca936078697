#pragma once

#include <bit>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace clpq::detail {

/// A vector that is stored densely, with a bit set of the positions that may be nonzero. A loop
/// over those costs their number, plus one step for each 64 positions.
template <class Number>
class SparseVector {
 public:
  /// Makes this the zero vector of `size` positions.
  void reset(std::size_t size) {
    clear();
    values_.resize(size);
    bits_.resize((size + 63) / 64);
  }
  void clear() noexcept {
    drain([](std::uint32_t, Number) {});
  }

  Number operator[](std::uint32_t i) const noexcept { return values_[i]; }
  /// Returns position `i` for writing.
  Number& at(std::uint32_t i) noexcept {
    bits_[i / 64] |= std::uint64_t{1} << i % 64;
    return values_[i];
  }
  void erase(std::uint32_t i) noexcept {
    bits_[i / 64] &= ~(std::uint64_t{1} << i % 64);
    values_[i] = {};
  }

  /// Calls visit(i, value) in ascending order. `visit` may erase position i.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::uint32_t word = 0; word < bits_.size(); ++word) {
      for (std::uint64_t rest = bits_[word]; rest != 0; rest &= rest - 1) {
        const std::uint32_t i = word * 64 + static_cast<std::uint32_t>(std::countr_zero(rest));
        visit(i, values_[i]);
      }
    }
  }
  /// Removes each entry and calls visit(i, value), in ascending order. `visit` may write to later
  /// positions, which are then visited too.
  template <class Visit>
  void drain(Visit visit) {
    for (std::uint32_t word = 0; word < bits_.size(); ++word) {
      while (bits_[word] != 0) {
        const std::uint32_t i =
            word * 64 + static_cast<std::uint32_t>(std::countr_zero(bits_[word]));
        bits_[word] &= bits_[word] - 1;
        visit(i, std::exchange(values_[i], {}));
      }
    }
  }
  /// The same in descending order. `visit` may write to earlier positions.
  template <class Visit>
  void drain_backward(Visit visit) {
    for (auto word = static_cast<std::uint32_t>(bits_.size()); word-- > 0;) {
      while (bits_[word] != 0) {
        const auto bit = static_cast<std::uint32_t>(63 - std::countl_zero(bits_[word]));
        bits_[word] ^= std::uint64_t{1} << bit;
        visit(word * 64 + bit, std::exchange(values_[word * 64 + bit], {}));
      }
    }
  }

 private:
  std::vector<Number> values_;
  std::vector<std::uint64_t> bits_;
};

/// A sparse matrix, stored as a list of lines. The user decides whether lines are rows or columns.
template <class Number>
class SparseMatrix {
 public:
  struct Element {
    Number value;
    std::uint32_t index;
  };

  [[nodiscard]] std::uint32_t size() const noexcept {
    return static_cast<std::uint32_t>(ends_.size());
  }
  [[nodiscard]] std::size_t elements() const noexcept { return elements_.size(); }
  std::span<const Element> operator[](std::uint32_t line) const noexcept {
    return {elements_.data() + start(line), elements_.data() + ends_[line]};
  }
  std::span<Element> operator[](std::uint32_t line) noexcept {
    return {elements_.data() + start(line), elements_.data() + ends_[line]};
  }

  /// Adds an element to the line that the next end_line() closes.
  void add(std::uint32_t index, Number value) { elements_.push_back({std::move(value), index}); }
  void end_line() { ends_.push_back(static_cast<std::uint32_t>(elements_.size())); }
  void clear() noexcept {
    elements_.clear();
    ends_.clear();
  }

  /// Replaces each index by its image, and drops the elements whose image is `end` or more.
  void renumber(std::span<const std::uint32_t> images, std::uint32_t end) noexcept {
    std::uint32_t kept = 0;
    std::uint32_t next = 0;
    for (std::uint32_t& line_end : ends_) {
      for (; next < line_end; ++next) {
        const std::uint32_t image = images[elements_[next].index];
        if (image < end) elements_[kept++] = {elements_[next].value, image};
      }
      line_end = kept;
    }
    elements_.resize(kept);
  }
  /// Makes this the transpose of `other`, whose indices are below `lines`.
  void transpose(const SparseMatrix& other, std::size_t lines) {
    ends_.assign(lines, 0);
    for (const Element& element : other.elements_) ++ends_[element.index];
    std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), 0U);
    elements_.resize(other.elements());
    for (std::uint32_t line = 0; line < other.size(); ++line) {
      for (const auto& [value, index] : other[line]) elements_[ends_[index]++] = {value, line};
    }
  }

 private:
  [[nodiscard]] std::uint32_t start(std::uint32_t line) const noexcept {
    return line == 0 ? 0 : ends_[line - 1];
  }

  std::vector<Element> elements_;
  std::vector<std::uint32_t> ends_;
};

}  // namespace clpq::detail
